package bohm.geometry;

import bohm.elliptic.Elementary;

/**
 * The logarithmic mean {@code (a - b) / (ln a - ln b)} of two positive numbers. With {@code f = (a
 * - b) / (a + b)} that is the plain mean times {@code f / atanh(f)}, whose continued fraction
 * serves close pairs in loops that vectorise. The few others take the logarithm.
 */
final class LogMean {
  /** Up to this f^2, a ratio of about 1.6, the fraction is exact to rounding. */
  static final double CLOSE = 0.06;

  // The fraction's numerator and denominator, as polynomials in f^2.
  static final double P0 = 34_459_425;
  static final double P1 = -72_972_900;
  static final double P2 = 51_081_030;
  static final double P3 = -13_097_700;
  static final double P4 = 893_025;
  static final double Q0 = 68_918_850;
  static final double Q1 = -122_972_850;
  static final double Q2 = 67_297_230;
  static final double Q3 = -11_484_990;
  static final double Q4 = 294_912;

  private LogMean() {}

  /**
   * The means of the first pairs of two arrays.
   *
   * @param squares room for {@code f^2}
   */
  static void ofRows(double[] a, double[] b, double[] means, double[] squares, int count) {
    for (int i = 0; i < count; i++) {
      double f = (a[i] - b[i]) / (a[i] + b[i]);
      squares[i] = f * f;
    }
    for (int i = 0; i < count; i++) {
      double s = squares[i];
      means[i] = (a[i] + b[i]) * (P0 + s * (P1 + s * (P2 + s * (P3 + s * P4))));
    }
    for (int i = 0; i < count; i++) {
      double s = squares[i];
      means[i] /= Q0 + s * (Q1 + s * (Q2 + s * (Q3 + s * Q4)));
    }
    for (int i = 0; i < count; i++) {
      if (squares[i] > CLOSE) {
        means[i] = ofDistant(a[i], b[i]);
      }
    }
  }

  static double ofDistant(double a, double b) {
    return (a - b) / Elementary.log(a / b);
  }
}
