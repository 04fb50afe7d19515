package bohm.cad;

import java.nio.charset.StandardCharsets;

/** DXF files for tests, from entities that are written as their groups with spaces between. */
final class Dxf {
  private Dxf() {}

  static String text(String blocks, String... entities) {
    return ("0 SECTION 2 BLOCKS "
            + blocks
            + " 0 ENDSEC 0 SECTION 2 ENTITIES "
            + String.join(" ", entities)
            + " 0 ENDSEC 0 EOF ")
        .replaceAll(" +", "\n");
  }

  static byte[] of(String... entities) {
    return text("", entities).getBytes(StandardCharsets.UTF_8);
  }

  static String line(double x0, double y0, double x1, double y1) {
    return "0 LINE 8 A 10 " + x0 + " 20 " + y0 + " 11 " + x1 + " 21 " + y1;
  }

  static String circle(double x, double y, double radius) {
    return "0 CIRCLE 8 A 10 " + x + " 20 " + y + " 40 " + radius;
  }

  static String rectangle(double x0, double y0, double x1, double y1) {
    return String.join(
        " ",
        line(x0, y0, x1, y0),
        line(x1, y1, x1, y0),
        line(x0, y1, x0, y0),
        line(x1, y1, x0, y1));
  }
}
