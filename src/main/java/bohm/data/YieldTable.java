package bohm.data;

import bohm.model.CrossSectionCurve;
import bohm.model.Yield;
import bohm.text.Numbers;
import bohm.text.TextDecoder;

/** Reads a table of yields by the energy. */
public final class YieldTable {
  private YieldTable() {}

  /**
   * Reads a file.
   *
   * @param lenient whether a doubtful table is taken as it stands, as in the first format of cases
   * @throws bohm.text.TextException with the line and the cause
   */
  public static Yield read(String file, byte[] bytes, boolean lenient) {
    EnergyCurve curve =
        new EnergyCurve(
            TableReader.read(file, TextDecoder.lines(bytes), 0), Dimension.YIELD, lenient);
    if (curve.isPerMass() || (curve.isCentred() && !lenient)) {
      throw curve
          .heading()
          .fault(
              "a yield holds for ions of any mass; give the whole ion's energy, in the laboratory");
    }
    double[][] points = curve.points(1, 1);
    int last = points[0].length - 1;
    // No solid gives up an atom or an electron for less than an electronvolt.
    if (points[1][last] > points[0][last] && !lenient) {
      throw curve
          .heading()
          .fault(
              "%s eV cannot free %s particles; name the columns and their units, as in Energy (keV), Yield (%%)"
                  .formatted(Numbers.of(points[0][last]), Numbers.of(points[1][last])));
    }
    return new Yield.Table(points[0][0], new CrossSectionCurve(points[0], points[1]));
  }
}
