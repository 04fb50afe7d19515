package bohm.cad;

import static bohm.cad.Dxf.circle;
import static bohm.cad.Dxf.line;
import static bohm.cad.Dxf.rectangle;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import bohm.geometry.Point;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DrawingTest {
  /** How far a chord lies within a circle of radius one. */
  private static final double SAG = 1.01 * (1 - Math.cos(Math.PI / 2048));

  private static final String DISC =
      "0 BLOCK 2 Disc 10 5 20 5 0 CIRCLE 8 0 10 5 20 5 40 1 0 ENDBLK";

  private static ImportedShape read(String blocks, String... entities) {
    return DxfDrawing.read(Dxf.text(blocks, entities).getBytes(UTF_8))
        .outline("a")
        .flat(Affine.IDENTITY);
  }

  private static String refusal(String... entities) {
    return MeshTest.refusal(() -> read(DISC, entities));
  }

  /** The upper half of the unit disc about (1, 0.5), in each way that it can be drawn. */
  static List<String> halfDiscs() {
    String base = line(2, 0.5, 0, 0.5) + " ";
    String weight = " 41 " + Math.sqrt(0.5);
    return List.of(
        base + "0 ARC 8 A 10 1 20 0.5 40 1 50 360 51 180",
        base + "0 ARC 8 A 10 -1 20 0.5 40 1 50 0 51 180 210 0 220 0 230 -1",
        base + "0 ELLIPSE 8 A 10 1 20 0.5 11 0 21 1 40 1 41 4.71238898038469 42 1.5707963267949",
        base + "0 ELLIPSE 8 A 10 1 20 0.5 11 -1 21 0 230 -1 40 1 41 0 42 3.14159265358979",
        "0 LWPOLYLINE 8 A 90 2 70 1 10 0 20 0.5 10 2 20 0.5 42 1",
        "0 LWPOLYLINE 8 A 90 3 70 0 10 0 20 0.5 42 -1 10 2 20 0.5 10 0 20 0.5",
        "0 LWPOLYLINE 8 A 90 2 70 1 10 0 20 0.5 42 1 10 -2 20 0.5 230 -1",
        "0 POLYLINE 8 A 70 1 0 VERTEX 10 0 20 0.5 0 VERTEX 10 2 20 0.5 42 1 0 SEQEND",
        base
            + "0 SPLINE 8 A 71 2 40 0 40 0 40 0 40 1 40 1 40 2 40 2 40 2 41 1"
            + (weight + " 41 1" + weight + " 41 1")
            + " 10 2 20 0.5 10 2 20 1.5 10 1 20 1.5 10 0 20 1.5 10 0 20 0.5");
  }

  @ParameterizedTest
  @MethodSource("halfDiscs")
  void eachKindOfCurveLiesWhereTheFormatSays(String entities) {
    Shapes.assertIs(
        read("", entities),
        p -> Math.min(1 - Math.hypot(p.x() - 1, p.y() - 0.5), p.y() - 0.5),
        SAG);
  }

  @Test
  void anOutlineWithinAnotherIsAHole() {
    Shapes.assertIs(
        read("", circle(0, 0, 1), rectangle(-2, -2, 2, 2)),
        p ->
            Math.min(Shapes.cube(new Point(p.x() / 2, p.y() / 2, 0)), Math.hypot(p.x(), p.y()) - 1),
        SAG);
  }

  @Test
  void blocksAreScaledTurnedAndRepeated() {
    Shapes.assertIs(
        read(DISC, "0 INSERT 8 A 2 DISC 10 1 20 -1 41 0.5 42 -1 50 90 70 2 44 2"),
        p -> 1 - Math.hypot(p.x() - 1, 2 * (Math.abs(p.y()) - 1)),
        SAG);
  }

  @Test
  void aRevolvedCircleIsATorusWhereverItIsPut() {
    Outline outline = DxfDrawing.read(Dxf.of(circle(0, 11.5, 0.7))).outline("A");
    Shapes.assertIs(
        outline.revolved(
            Affine.translation(new Point(0, -10, 0)),
            Affine.rotation(1, 90).then(Affine.translation(new Point(0.5, 0, 0)))),
        p -> 0.7 - Math.hypot(p.z(), Math.hypot(p.x() - 0.5, p.y()) - 1.5),
        SAG);
    Shapes.assertIs(
        DxfDrawing.read(Dxf.of(rectangle(-1, 0, 1, 2)))
            .outline("A")
            .revolved(Affine.IDENTITY, Affine.IDENTITY),
        p -> Math.min(1 - Math.abs(p.x()), 2 - Math.hypot(p.y(), p.z())),
        1e-12);
  }

  @Test
  void whatIsMendedOrPassedOverIsNoted() {
    ImportedShape part =
        read(
            "",
            line(-1, -1, 1.0004, -1),
            line(1, 1, 1, -1),
            line(-1, 1, -1, -1),
            line(1, 1, -1, 1),
            line(-1, 1, 1, 1),
            "0 TEXT 8 A 1 steel 0 DIMENSION 8 A 0 3DSOLID 8 B 0 CIRCLE 67 1 8 A 10 0 20 0 40 9");
    assertThat(part.notes())
        .containsExactly(
            "5 LINE",
            "passed over 1 CIRCLE in paper space, 1 DIMENSION, 1 TEXT",
            "left out 1 that repeat others",
            "closed gaps of up to 4e-4");
    Shapes.assertIs(part, p -> Shapes.cube(p.with(2, 0)), 4e-4);
    assertThat(read("", halfDiscs().get(4) + " 43 0.1", circle(0, 0, 1) + " 60 1").notes())
        .containsExactly("1 LWPOLYLINE", "passed over 1 LWPOLYLINE width, 1 invisible CIRCLE");
  }

  @Test
  void outlinesMayShareABorderOrTouch() {
    for (ImportedShape square :
        List.of(
            read("", rectangle(-1, -1, 0, 1), rectangle(0, -1, 1, 1)),
            read("", rectangle(-1, -1, 1, 1), rectangle(-1, -1, 1, 1)))) {
      Shapes.assertIs(square, p -> Shapes.cube(p.with(2, 0)), 1e-12);
    }
    assertThat(refusal(rectangle(-1, -1, 1, 1), circle(0, 0, 1), circle(0, 2, 1)))
        .isEqualTo("accepted");
  }

  @Test
  void layersAreNamedInAnyCodePage() {
    String body = Dxf.text("", circle(0, 0, 1).replace(" A ", " Анод "));
    String header = "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_1251\n0\nENDSEC\n";
    for (byte[] file :
        List.of(
            body.getBytes(UTF_8),
            body.replace("А", "\\U+0410").getBytes(UTF_8),
            (header + body).replace("\n", "\r\n").getBytes(Charset.forName("windows-1251")))) {
      assertThat(DxfDrawing.read(file).layers()).containsExactly("Анод");
    }
  }

  @Test
  void whatCannotBeAnElectrodeIsRefusedWithItsPlace() {
    assertThat(refusal(line(0, 0, 4, 0), line(4, 0, 4, 3), line(4, 3, 0, 0.25)))
        .startsWith("f:32: this LINE leaves the outline on layer \"a\" open at (0, 0)")
        .contains("0.25 away at (0, 0.25)");
    assertThat(refusal(rectangle(0, 0, 2, 2), circle(2, 1, 0.5)))
        .containsPattern("crosses the .* at \\(2, [01].5\\)");
    assertThat(refusal("0 REGION 8 A")).startsWith("f:32: this REGION is not supported");
    assertThat(refusal("0 HATCH 8 A")).contains("no outline, only 1 HATCH");
    assertThat(refusal("0 SPLINE 8 A 71 3 11 0 21 0 11 1 21 1")).contains("only fit points");
    assertThat(refusal("0 POLYLINE 8 A 70 64")).contains("is a mesh");
    assertThat(refusal(circle(0, 0, 1) + " 210 1 230 1")).contains("does not lie flat");
    assertThat(refusal(line(0, 0, 1, 1) + " 31 1")).contains("does not lie flat");
    assertThat(refusal("0 INSERT 8 A 2 Other 10 0 20 0")).contains("not in the file");
    assertThat(refusal("0 CIRCLE 8 A 10 0 20 0 40 1,5")).contains("f:40:", "decimal comma");
    String whole = Dxf.text("", circle(0, 0, 1));
    assertThat(List.of(whole.substring(0, whole.length() - 20), "AC1032", "AutoCAD Binary DXF\r\n"))
        .map(text -> MeshTest.refusal(() -> DxfDrawing.read(text.getBytes(UTF_8))))
        .satisfiesExactly(
            message -> assertThat(message).contains("cut short"),
            message -> assertThat(message).contains("a DWG file"),
            message -> assertThat(message).contains("a binary DXF file"));
  }

  @Test
  void whatIsPastALimitIsRefused() {
    String insert = "0 INSERT 8 A 2 Disc 10 0 20 0";
    assertThat(MeshTest.refusal(() -> read("0 BLOCK 2 Disc 10 0 20 0 " + insert, insert)))
        .contains("32 deep");
    assertThat(refusal(insert + " 70 30000 71 30000")).contains("4 million entities");
    assertThat(
            refusal(
                IntStream.range(0, 999).mapToObj(n -> circle(n, 0, 0.1)).toArray(String[]::new)))
        .contains("limit of 2 million points");
  }
}
