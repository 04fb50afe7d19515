package bohm.solver;

import bohm.model.SurfaceCurrent;
import java.util.List;

/** What every {@link Solver} reports after it has advanced, in scaled units, alike on all ranks. */
public interface Progress {
  long step();

  double time();

  int newtonIterations();

  int cgIterations();

  /** One entry for each of the problem's current names. */
  List<SurfaceCurrent> currents();
}
