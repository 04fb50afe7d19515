package bohm.solver;

import bohm.beam.ParticleMover;
import bohm.geometry.Point;
import bohm.grid.Field;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import java.util.List;
import java.util.Map;

/**
 * What carries the ions in a run in time. A step has two halves, between which the {@link
 * TimeStepper} solves for the new potential. Every method that computes is collective.
 */
interface IonModel {
  /**
   * The ions' part of a {@link StepReport}.
   *
   * @param currents one entry for each of the problem's current names
   */
  record Totals(double mass, double inertia, double kineticEnergy, List<SurfaceCurrent> currents) {}

  /** Solves for the potential of the initial state, and may overwrite a spare array. */
  void start(double[] spare);

  /** Prepares {@link #longestStep} for the present state, in the next reduction's messages. */
  void postLongestStep();

  /** The longest step that is stable, or NaN if a velocity is. */
  double longestStep();

  /** The place that limits that step. */
  Point tightest();

  /**
   * The first half of a step, in the old field. It moves the inflows to the new time.
   *
   * @return false if a density would become negative
   */
  boolean predict(double time, double dt, double newTime);

  /** After {@link #predict}, the charge density that the new potential must see. */
  double[] source();

  /** After {@link #predict}, the step's mean current out through each surface, by its number. */
  double[] surfaceCurrents();

  /**
   * The second half, given the new potential.
   *
   * @return false if a density would become negative
   */
  boolean correct(double[] phi, double dt);

  /** Takes the field of the present state, once the potential and the surfaces are final. */
  default void feelField() {}

  /** Puts the state back after a step that was begun and not completed. False if it cannot. */
  boolean undo();

  /** The totals of the present state, with the currents of the step of a length that led to it. */
  Totals totals(double dt);

  /** The ions' charge density in an owned cell. Not collective. */
  double density(int c);

  /**
   * Whether no cell is about to fill with ions.
   *
   * @param window the time within which a cell at a front would fill
   * @param least the current into a cell below which it does not count
   */
  boolean hasNoFront(double window, double least);

  /**
   * The results of the present state.
   *
   * @param still whether the surface values have been the same for some time
   */
  Results results(boolean still);

  /** Results that hold what the run has measured, with the errors that the model gives to that. */
  Results widenMeasured(Results found);

  CellValues read();

  /** The live arrays of the state, the potential's included. Not collective. */
  List<Field> fields();

  /** What holds the particles of each species, if the ions are particles. Not collective. */
  default List<ParticleMover> movers() {
    return List.of();
  }

  /** Adds the rest of the state to a checkpoint's scalars. Not collective. */
  void save(Map<String, Double> scalars);

  /** Goes on from those, once the fields are filled. */
  void restore(Map<String, Double> scalars);
}
