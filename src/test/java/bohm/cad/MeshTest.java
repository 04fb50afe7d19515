package bohm.cad;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import bohm.geometry.Extent;
import bohm.geometry.Point;
import bohm.grid.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MeshTest {
  private static final Point ORIGIN = new Point(0, 0, 0);
  private static final String CUBE = Meshes.text(Meshes.cube(1));

  private static ImportedShape read(byte[] file) {
    return TriangleMesh.read(file).placed(Affine.IDENTITY);
  }

  private static ImportedShape read(List<Point> corners) {
    return read(Meshes.binary(corners));
  }

  static String refusal(Runnable reading) {
    try {
      reading.run();
      return "accepted";
    } catch (CadException refused) {
      return refused.in("f");
    }
  }

  @Test
  void aBallIsABallToWithinItsFacets() {
    // No facet spans more than the diagonal of 0.1 by 0.1, so none lies deeper than 0.02 / 8.
    Shapes.assertIs(read(Meshes.ball(20)), p -> 1 - Math.sqrt(p.dot(p)), 0.0025);
  }

  @Test
  void aTurnedPlateOfSliversHasItsHoles() {
    Affine turn =
        Affine.scaling(new Point(4, 2, 2))
            .then(Affine.rotation(2, 30))
            .then(Affine.rotation(0, 50));
    Affine back = turn.inverse();
    Shapes.assertIs(
        TriangleMesh.read(Meshes.binary(Meshes.plate(2, 400))).placed(turn),
        point -> {
          Point p = back.of(point);
          return Math.min(
              Shapes.cube(p.with(0, 10 * p.x())),
              Math.hypot(Math.abs(p.y()) - 0.5, Math.abs(p.z()) - 0.5) - 0.35);
        },
        0.35 * (1 - Math.cos(Math.PI / 400)) + 1e-6);
  }

  @Test
  void linesThroughEdgesAndCornersAreCountedOnce() {
    ImportedShape cube = read(Meshes.cube(4));
    ImportedShape diamond =
        read(
            Meshes.cube(2).stream()
                .map(p -> ORIGIN.plus(1 / (Math.abs(p.x()) + Math.abs(p.y()) + Math.abs(p.z())), p))
                .toList());
    new Box(-10, -10, -10, 11, 11, 11)
        .forEach(
            (i, j, k) -> {
              Point point = new Point(i / 8.0, j / 8.0, k / 8.0);
              assertThat(cube.contains(point))
                  .isEqualTo(new Box(-8, -8, -8, 8, 8, 8).contains(i, j, k));
              int steps = Math.abs(i) + Math.abs(j) + Math.abs(k);
              assertThat(steps == 8 || diamond.contains(point) == (steps < 8)).isTrue();
            });
    assertThat(cube.entry(new Point(-2, -2, -2), ORIGIN)).isEqualTo(0.5);
    assertThat(cube.entry(new Point(-3, -1, 0), new Point(5, -1, 0))).isEqualTo(0.25);
    assertThat(cube.entry(new Point(-3, 1, 0), new Point(5, 1, 0))).isInfinite();
  }

  @Test
  void aLineEntersAFoilHoweverThin() {
    ImportedShape foil =
        TriangleMesh.read(Meshes.binary(Meshes.cube(2)))
            .placed(Affine.scaling(new Point(0x1p-40, 1, 1)));
    assertThat(foil.entry(new Point(-0.25, 0, 0), new Point(0.75, 0, 0))).isEqualTo(0.25 - 0x1p-40);
  }

  @Test
  void filesAreReadAsProgramsWriteThem() {
    byte[] binary = Meshes.binary(Meshes.cube(1));
    byte[] uncounted = binary.clone();
    uncounted[80] = 0;
    for (byte[] file :
        List.of(
            binary,
            uncounted,
            Arrays.copyOf(binary, 1024),
            CUBE.getBytes(UTF_8),
            CUBE.getBytes(UTF_16),
            CUBE.toUpperCase(Locale.ROOT).replace("\n", "\r\n").getBytes(UTF_8),
            CUBE.replace('\n', '\r').replace(' ', '\t').getBytes(UTF_8),
            CUBE.replace("normal 0 0 0", "normal nan -nan(ind) 1.#QNAN").getBytes(UTF_8),
            CUBE.replace("endsolid my part\n", "").getBytes(UTF_8),
            CUBE.replace(" endfacet\n", " endfacet\nendsolid\nsolid\n").getBytes(UTF_8))) {
      ImportedShape part = read(file);
      assertThat(part.notes()).containsExactly("12 triangles");
      assertThat(part.bounds()).isEqualTo(Extent.around(ORIGIN, ORIGIN, 1));
    }
  }

  @Test
  void bodiesThatOverlapOrTouchAreJoinedAndACavityStaysEmpty() {
    List<Point> cavity = new ArrayList<>(Meshes.moved(Meshes.cube(1), 0.5, new Point(2, 0, 0)));
    Collections.reverse(cavity);
    List<Point> all = new ArrayList<>(Meshes.cube(1));
    all.addAll(Meshes.moved(Meshes.cube(1), 1, new Point(2, 0, 0)));
    all.addAll(Meshes.moved(Meshes.cube(1), 1, new Point(-1, 0, 0)));
    all.addAll(cavity);
    Shapes.assertIs(
        read(all),
        p ->
            Math.min(
                Shapes.cube(p.with(0, (p.x() - 0.5) / 2.5)),
                0.5 - Shapes.cube(p.with(0, p.x() - 2))),
        1e-12);
  }

  @Test
  void cracksRepeatsAndTurnedTrianglesAreMendedAndNoted() {
    Random random = new Random(3);
    ImportedShape shaken =
        read(Meshes.cube(3).stream().map(p -> p.plus(1, Shapes.random(random, 1e-5))).toList());
    assertThat(shaken.notes().get(1)).startsWith("closed cracks under 3e-5 wide");
    Shapes.assertIs(shaken, Shapes::cube, 2e-5);

    List<Point> uneven = new ArrayList<>();
    for (int side = 0; side < 6; side++) {
      Meshes.face(uneven, side, side + 1);
    }
    uneven.addAll(List.copyOf(uneven.subList(99, 102)));
    uneven.addAll(List.of(ORIGIN, ORIGIN, new Point(0, 0, 1)));
    Collections.swap(uneven, 0, 1);
    Collections.swap(uneven, 300, 301);
    ImportedShape mended = read(uneven);
    assertThat(String.join("; ", mended.notes())).contains("left out 1 ", "cracks", "turned");
    Shapes.assertIs(mended, Shapes::cube, 1e-6);
  }

  @Test
  void aHoleOrDamageIsRefusedWithItsPlace() {
    assertThat(refusal(() -> read(Meshes.cube(1).subList(3, 36))))
        .contains("has a hole: 3 edges", "(-1, 1, -1)", "(-1, -1, 1)");
    assertThat(refusal(() -> read(Arrays.copyOf(Meshes.binary(Meshes.cube(1)), 600))))
        .contains("600 bytes", "12 triangles", "cut short");
    assertThat(refusal(() -> read(CUBE.substring(0, CUBE.indexOf("endloop")).getBytes(UTF_8))))
        .startsWith("f:7: the file ends within a triangle");
    assertThat(refusal(() -> read(CUBE.replace('.', ',').getBytes(UTF_8))))
        .startsWith("f:4: \"-1,000000000e+00\" has a decimal comma");
    assertThat(refusal(() -> read(Meshes.moved(Meshes.cube(1), Double.NaN, ORIGIN))))
        .contains("triangle 1 is not a number");
    assertThat(refusal(() -> read(new byte[0]))).contains("no triangle");
  }
}
