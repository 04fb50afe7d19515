package bohm.cad;

import bohm.geometry.Point;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;

/** Meshes for tests, as the corners of their triangles, and their STL files. */
public final class Meshes {
  private Meshes() {}

  /** The cube from -1 to 1, with each side in n x n squares. */
  static List<Point> cube(int n) {
    List<Point> corners = new ArrayList<>();
    for (int side = 0; side < 6; side++) {
      face(corners, side, n);
    }
    return corners;
  }

  /** Adds one side of that cube. */
  static void face(List<Point> corners, int side, int n) {
    int d = side / 2;
    int sign = 2 * (side % 2) - 1;
    squares(
        corners,
        n,
        n,
        (i, j) ->
            new Point(0, 0, 0)
                .with(d, sign)
                .with((d + 1) % 3, sign * (2.0 * i - n) / n)
                .with((d + 2) % 3, (2.0 * j - n) / n));
  }

  /** The unit ball, in 12 n² triangles. */
  public static List<Point> ball(int n) {
    return cube(n).stream().map(Point::unit).toList();
  }

  /**
   * A plate from x = -0.1 to 0.1 that reaches to 1 across, with round holes of 0.7 of their pitch.
   * As from a CAD program, its faces are fans of slivers.
   *
   * @param holes along y, and along z
   * @param sides of each hole; a multiple of four
   */
  public static List<Point> plate(int holes, int sides) {
    List<Point> corners = new ArrayList<>();
    for (int hole = 0; hole < holes * holes; hole++) {
      int row = hole / holes;
      int column = hole % holes;
      BiFunction<Integer, Integer, Point> rim =
          (face, n) ->
              new Point(
                  0.2 * face - 0.1,
                  (2 * column + 1 + 0.7 * Math.cos(2 * Math.PI * (n % sides) / sides)) / holes - 1,
                  (2 * row + 1 + 0.7 * Math.sin(2 * Math.PI * (n % sides) / sides)) / holes - 1);
      BiFunction<Integer, Integer, Point> corner =
          (face, n) ->
              new Point(
                  0.2 * face - 0.1,
                  2.0 * (column + ((n + 1) % 4 < 2 ? 1 : 0)) / holes - 1,
                  2.0 * (row + (n % 4 < 2 ? 1 : 0)) / holes - 1);
      squares(corners, 1, sides, rim);
      for (int n = 0; n < sides; n++) {
        corners.addAll(
            List.of(rim.apply(0, n), rim.apply(0, n + 1), corner.apply(0, 4 * n / sides)));
        corners.addAll(
            List.of(rim.apply(1, n + 1), rim.apply(1, n), corner.apply(1, 4 * n / sides)));
      }
      for (int n = 0; n < 4; n++) {
        int from = n + 3;
        corners.addAll(
            List.of(rim.apply(0, n * sides / 4), corner.apply(0, n), corner.apply(0, from)));
        corners.addAll(
            List.of(rim.apply(1, n * sides / 4), corner.apply(1, from), corner.apply(1, n)));
        if ((n % 2 == 0 ? column : row) == (n < 2 ? holes - 1 : 0)) {
          squares(corners, 1, 1, (i, face) -> corner.apply(face, from + i));
        }
      }
    }
    return corners;
  }

  static List<Point> moved(List<Point> corners, double scale, Point shift) {
    return corners.stream().map(corner -> shift.plus(scale, corner)).toList();
  }

  /** With a header that begins as a text file does, and normals of zero. */
  public static byte[] binary(List<Point> corners) {
    ByteBuffer file = ByteBuffer.allocate(84 + 50 * corners.size() / 3);
    file.order(ByteOrder.LITTLE_ENDIAN)
        .put("solid part".getBytes(StandardCharsets.US_ASCII))
        .putInt(80, corners.size() / 3);
    for (int n = 0; n < 3 * corners.size(); n++) {
      file.putFloat(
          84 + 50 * (n / 9) + 12 + 4 * (n % 9), (float) corners.get(n / 3).coordinate(n % 3));
    }
    return file.array();
  }

  static String text(List<Point> corners) {
    StringBuilder file = new StringBuilder("solid my part\n");
    for (int n = 0; n < corners.size(); n++) {
      Point at = corners.get(n);
      file.append(n % 3 == 0 ? " facet normal 0 0 0\n  outer loop\n" : "")
          .append(String.format(Locale.ROOT, "   vertex %.9e %.9f %s\n", at.x(), at.y(), at.z()))
          .append(n % 3 == 2 ? "  endloop\n endfacet\n" : "");
    }
    return file + "endsolid my part\n";
  }

  private static void squares(
      List<Point> corners, int columns, int rows, BiFunction<Integer, Integer, Point> at) {
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j < rows; j++) {
        corners.addAll(List.of(at.apply(i, j), at.apply(i + 1, j), at.apply(i + 1, j + 1)));
        corners.addAll(List.of(at.apply(i, j), at.apply(i + 1, j + 1), at.apply(i, j + 1)));
      }
    }
  }
}
