package bohm.steady;

import bohm.elliptic.Newton;

/** The iterations of one grid's potential solver since the last row of the history. */
final class UnreportedSolves {
  private final Newton solver;

  /** The solver's counts that have been reported. */
  private long newton;

  private long cg;

  UnreportedSolves(Newton solver) {
    this.solver = solver;
  }

  int newton() {
    return (int) (solver.iterations() - newton);
  }

  int cg() {
    return (int) (solver.cgIterations() - cg);
  }

  /** Sets both counts, from which the solver's further iterations go on. */
  void set(int newtonCount, int cgCount) {
    newton = solver.iterations() - newtonCount;
    cg = solver.cgIterations() - cgCount;
  }
}
