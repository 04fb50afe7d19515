package bohm.steady;

import bohm.elliptic.Newton;
import java.util.function.Supplier;

/** The iterations of the potential solver since the last row of the history. */
final class UnreportedSolves {
  /** Gives the present one. Holding it would keep a coarse grid's memory. */
  private final Supplier<Newton> solver;

  /** The solver's counts that have been reported. */
  private long newton;

  private long cg;

  UnreportedSolves(Supplier<Newton> solver) {
    this.solver = solver;
  }

  /** Starts on a new grid, where none has been reported. */
  void begin() {
    newton = 0;
    cg = 0;
  }

  int newton() {
    return (int) (solver.get().iterations() - newton);
  }

  int cg() {
    return (int) (solver.get().cgIterations() - cg);
  }

  /** Sets both counts, from which the solver's further iterations go on. */
  void set(int newtonCount, int cgCount) {
    newton = solver.get().iterations() - newtonCount;
    cg = solver.get().cgIterations() - cgCount;
  }
}
