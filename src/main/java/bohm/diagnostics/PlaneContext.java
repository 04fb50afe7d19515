package bohm.diagnostics;

import java.util.List;
import java.util.function.IntPredicate;

/** What a plane's figures need to know of the rest of the beam, once that has been summed. */
public interface PlaneContext {
  /** The sides that are planes of symmetry of the whole beam. */
  List<Integer> mirrors();

  /** The weight that has entered of some species, against which a transmission counts. */
  double launched(IntPredicate species);

  /** How far a current may jump between two tracings, given the largest of its rays. */
  default double noise(double largestRay, double current) {
    return 0;
  }

  /** The same for the slow ions from charge exchange. */
  default double slowNoise() {
    return 0;
  }
}
