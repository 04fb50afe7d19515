package bohm.solver;

import bohm.geometry.Interval;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.Composition;
import bohm.model.IonBoundary;
import bohm.model.Relativity;
import bohm.plasma.Plasma;
import bohm.results.Figure;
import bohm.results.InflowErrors;
import bohm.results.InflowSheath;
import bohm.results.OpenSideSheath;
import bohm.results.PlasmaCheck;
import bohm.results.PocketCheck;
import java.util.List;
import java.util.Map;

/**
 * Watches the sheaths during a run in time. Its totals and means cover many states, so a fault that
 * has passed by the last one still spoils them.
 */
final class SheathWatch {
  /** In so many steps the fastest ions cross about three cells. */
  private static final int STEPS_A_LOOK = 8;

  /** The ions that are on their way when a sheath deepens lack as much as those that enter. */
  private static final double SAFETY = 2;

  /** From this share of the ions on, a sheath that has reached an inflow gets a warning. */
  private static final double NOTABLE = 0.01;

  /** Pockets take longer to find, and so are looked for less often. */
  private static final int STEPS_A_SEARCH = 64;

  /** The share of a run for which electrons may neutralise a pocket. */
  private static final double BRIEF = 0.05;

  /** The share of the ions that a sheath at an open side may cut off. */
  private static final double MOST_CUT_OFF = 0.1;

  private static final String SAVED = "inflow_sheath";

  private final Plasma plasma;
  private final InflowSheath whole;

  private OpenSideSheath open = new OpenSideSheath(0, 0, 0);

  /** The share of the ions that open sides cut off at the last look. */
  private double lastMissing;

  private double lastLook;
  private double timeInPocket;

  SheathWatch(Plasma plasma) {
    this.plasma = plasma;
    whole = new InflowSheath(plasma);
  }

  /**
   * Collective. Looks at the state after some steps, before the next.
   *
   * @throws ProblemException if a surface has become the anode of a plasma that cannot rise, or the
   *     grid does not resolve an inflow's virtual cathode
   */
  void requireSound(IonModel ions, long steps) {
    Composition composition = plasma.problem.composition();
    if (steps % STEPS_A_LOOK == 0) {
      PlasmaCheck.requireRoomAtInflows(plasma);
    }
    // Without ionisation, the case has been checked for that before the run.
    if (looksAt(steps)
        && composition.ionisation().isPresent()
        && !composition.electrons().canFloat()) {
      PlasmaCheck.requireNoAnode(plasma, ions::density);
    }
  }

  /** Collective. Adds the state that a step has led to. */
  void add(IonModel ions, StepReport step) {
    if (step.step() % STEPS_A_SEARCH == 0
        && PocketCheck.find(plasma, ions::density, true).isPresent()) {
      timeInPocket += STEPS_A_SEARCH * step.dt();
    }
    if (!looksAt(step.step())) {
      return;
    }
    if (plasma.problem.hasInflow()) {
      whole.add(InflowSheath.of(plasma, step.currents(), ions::density), step.time() - lastLook);
    }
    if (plasma.problem.sides().stream().anyMatch(side -> side.ions() instanceof IonBoundary.Open)) {
      OpenSideSheath now = OpenSideSheath.of(plasma, step.currents());
      open = open.plus(now, step.time() - lastLook);
      lastMissing = now.share();
    }
    lastLook = step.time();
  }

  private boolean looksAt(long steps) {
    return steps > 0 && steps % STEPS_A_LOOK == 0 && plasma.problem.composition().hasPlasma();
  }

  /**
   * The results, with what the sheaths of earlier states have done to them.
   *
   * @throws ProblemException if an inflow or an open side has lain within one, or electrons in a
   *     pocket, for a notable part of the run
   */
  Results widen(Results results, IonModel ions) {
    PocketCheck.requireEmpty(plasma, ions::density, true);
    if (timeInPocket > BRIEF * plasma.time()) {
      throw PocketCheck.refusal(
          plasma,
          ", for %s of the run".formatted(Warning.percent(timeInPocket / plasma.time())),
          null);
    }
    // A sheath with more room would have swept up more ions, and given them its whole fall.
    InflowErrors lacking =
        whole
            .requireShallow()
            .errors(
                SAFETY,
                Relativity.highestVoltage(plasma.problem, Interval.between(0, plasma.time())));
    List<Figure> figures =
        plasma.problem.measurement().period().isPresent()
            ? lacking.over(lastLook).widen(results.figures())
            : lacking.widen(results.figures(), "collected", Figure::isOfWholeRun);
    // A deep sheath has drawn too few ions, and the plasma takes long to recover.
    double deep = whole.deepShare();
    Results widened = results.with(figures).widenedBy(deep + SAFETY * cutOffShare());
    return deep > NOTABLE
        ? widened.with(
            new Warning(
                "the ± are large, since a sheath reached back to an inflow while %s of the ions entered"
                    .formatted(Warning.percent(deep)),
                "move that side back into the plasma"))
        : widened;
  }

  private double cutOffShare() {
    double share = Math.max(open.share(), lastMissing);
    if (share > MOST_CUT_OFF) {
      String name = plasma.problem.sides().get(open.side()).name();
      throw new ProblemException(
          "boundary." + name,
          "the sheath has covered " + name + ", and so has cut off the plasma beyond that side",
          null,
          "move that side back into the plasma, or if the plasma ends there, make it a wall or absorbing");
    }
    return share;
  }

  void save(Map<String, Double> scalars) {
    scalars.put(SAVED + "_time", lastLook);
    scalars.put("time_in_pocket", timeInPocket);
    Scalars.put(
        scalars,
        "open_sheath",
        new double[] {open.missing(), open.collected(), open.side(), lastMissing});
    Scalars.put(scalars, SAVED, whole.sums);
  }

  /** An earlier release has saved none of it, and the watch then starts at the checkpoint. */
  void restore(Map<String, Double> scalars) {
    lastLook = scalars.getOrDefault(SAVED + "_time", Scalars.get(scalars, "time"));
    Scalars.fill(scalars, SAVED, whole.sums);
    timeInPocket = scalars.getOrDefault("time_in_pocket", 0.0);
    double[] saved = new double[4];
    Scalars.fill(scalars, "open_sheath", saved);
    open = new OpenSideSheath(saved[0], saved[1], (int) saved[2]);
    lastMissing = saved[3];
  }
}
