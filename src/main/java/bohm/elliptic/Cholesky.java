package bohm.elliptic;

import java.util.function.Supplier;
import org.jblas.NativeBlas;
import org.jblas.util.Logger;

/**
 * Dense Cholesky factors, from jblas where its native library loads and from plain loops if not.
 */
public enum Cholesky {
  JBLAS {
    /**
     * jblas's LAPACK shares work space between threads, and two runs in one JVM would spoil each
     * other's factors.
     */
    @Override
    public synchronized void factor(double[] matrix, int n) {
      if (NativeBlas.dpotrf('U', n, matrix, 0, n) != 0) {
        matrix[0] = Double.NaN;
      }
    }
  },

  PLAIN {
    @Override
    public void factor(double[] matrix, int n) {
      new SkylineCholesky(matrix, n).factor();
    }
  };

  /** The implementation that works on this machine. The first call loads jblas. */
  public static Cholesky available() {
    return Probe.RESULT;
  }

  /** Chooses an implementation on first use. A short run would not repay loading jblas. */
  public static Supplier<Cholesky> forWork(boolean shortRun) {
    return () -> shortRun ? PLAIN : available();
  }

  /**
   * Overwrites the upper triangle of a column-major matrix with U, where the matrix is U^T U. One
   * that is not positive definite gets a NaN, which the solver's next sum reports on every rank.
   */
  public abstract void factor(double[] matrix, int n);

  /** Overwrites a right-hand side with the solution, given the factor. */
  public static void solve(double[] factor, int n, double[] x) {
    new SkylineCholesky(factor, n).solve(x);
  }

  private static final class Probe {
    static final Cholesky RESULT = probe();

    private static Cholesky probe() {
      try {
        Logger.getLogger().setLevel(Logger.ERROR + 1);
        JBLAS.factor(new double[] {1}, 1);
        return JBLAS;
      } catch (LinkageError | RuntimeException unavailable) {
        return PLAIN;
      }
    }
  }
}
