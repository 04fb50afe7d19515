package bohm.steady;

import bohm.beam.CellLandings;
import bohm.beam.RayObserver;
import bohm.elliptic.Elementary;
import bohm.elliptic.Scratch;
import bohm.field.Dielectrics;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Field;
import bohm.model.Problem;
import bohm.model.Steady;
import bohm.parallel.Reduction;
import bohm.plasma.Backgrounds;
import bohm.plasma.Plasma;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Charges the dielectrics of a steady run in a plasma, each spot by itself. In every iteration a
 * spot that ions strike gains a step of their charge, and the electrons that reach it in the time
 * which that takes. So it comes to rest at its floating potential. One that they miss loses a step
 * of its charge, until it has none but what keeps the electrons off.
 *
 * <p>The first step is so large that a spot floats at once. But far from the plasma, a spot may
 * repel the ions before any electrons reach it. Its step is halved whenever they begin or cease to
 * strike it, which finds the least charge that turns them away.
 *
 * <p>Such a charge can also draw the plasma after it, and so keep itself up. A stray ray of an
 * early iteration or a coarse grid must not start that. So on each grid the spots beyond the
 * electrons' reach stay uncharged, until the iterations have settled with ions on them. Every
 * method is collective.
 */
final class FloatingSpots {
  /** The longest time that a step stands for, in the ions' inverse plasma frequency. */
  private static final double LONGEST = 1e8;

  /** The factor on a step while the ions go on striking its spot, or missing it. */
  private static final double GROWTH = 1.2;

  private final Plasma plasma;
  private final Domain domain;
  private final Dielectrics dielectrics;
  private final CellLandings landings;

  /** The owned cells with spots. */
  private final int[] cells;

  private final double longest;

  /** The current density that counts as none. */
  private final double none;

  /** In each of those cells, the ions' current density in the last iteration. */
  private final double[] current;

  /** One over the step there, by area; zero until the ions have ceased to strike the cell. */
  private final double[] inverseStep;

  /**
   * Once those beyond the electrons' reach may charge, a one in each cell that had no current then.
   */
  private final double[] late;

  /** The lowest potential that the electrons reach. */
  private final double lowest;

  /** Whether the last step left ions out on this rank. */
  private boolean withheld;

  /** The charge by area before the present step. */
  private final double[] charge;

  /** A one in each of those cells, whose interpolation tells a finer grid their weight. */
  private final double[] marks;

  /** The values of the {@link #fields} in those cells, as the iteration began. */
  private List<double[]> before = List.of();

  private FloatingSpots(Plasma plasma, Dielectrics dielectrics, double density) {
    this.plasma = plasma;
    this.dielectrics = dielectrics;
    domain = plasma.domain;
    landings = new CellLandings(domain, dielectrics);
    cells = dielectrics.faces.stream().mapToInt(face -> face.cell).distinct().toArray();
    longest = LONGEST * plasma.problem.debyeLength() / Math.sqrt(density);
    none = Steady.NO_CURRENT * density;
    current = domain.block.doubles();
    inverseStep = domain.block.doubles();
    charge = domain.block.doubles();
    marks = domain.block.doubles();
    late = domain.block.doubles();
    lowest = Elementary.log(density) - Backgrounds.BARRIER;
  }

  /** Those of a plasma of about a given density, if it has any. */
  static Optional<FloatingSpots> of(Plasma plasma, double density) {
    return plasma
        .field
        .dielectrics
        .filter(any -> existIn(plasma.problem))
        .map(dielectrics -> new FloatingSpots(plasma, dielectrics, density));
  }

  /** The number of a problem's {@link #fields}. */
  static int fieldCount(Problem problem) {
    return existIn(problem) ? 3 : 0;
  }

  private static boolean existIn(Problem problem) {
    return problem.hasDielectrics() && problem.composition().hasPlasma();
  }

  List<Field> fields() {
    return List.of(
        Field.onCells("spot_current", current),
        Field.onCells("spot_inverse_step", inverseStep),
        Field.onCells("spot_late", late));
  }

  /** What must watch the next tracing. */
  RayObserver observer() {
    landings.clear();
    return landings;
  }

  /**
   * The arrays that pass from a grid to the next finer one, which then calls {@link #startWarm}.
   */
  List<double[]> prolonged() {
    dielectrics.chargeByArea(charge);
    Arrays.stream(cells).forEach(c -> marks[c] = 1);
    return List.of(current, inverseStep, charge, marks, late);
  }

  /** Lets the next solve start from the coarser grid's charge. */
  void startWarm() {
    for (double[] values : List.of(current, inverseStep, charge)) {
      domain.cells.forEach(
          c ->
              values[c] =
                  dielectrics.area[c] > 0 && marks[c] > 0 && late[c] == 0
                      ? values[c] / marks[c]
                      : 0);
    }
    Arrays.fill(marks, 0);
    Arrays.fill(late, 0);
    expose(electronsReach(), c -> 0, c -> charge[c] + gain(c, charge[c]));
  }

  /**
   * Lets the next solves take a step.
   *
   * @param traced whether rays tell what lands, and not the fluid
   */
  void step(boolean traced) {
    dielectrics.chargeByArea(charge);
    BitSet reached = electronsReach();
    boolean released = isReleased();
    withheld = false;
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] landed = loan.first();
      if (traced) {
        landings.collect(landed, loan.second());
      } else {
        plasma.ions.measure(plasma.field);
        plasma.ions.collectLandings(dielectrics.faces, landed);
      }
      dielectrics.toDensity(landed);
      for (int c : cells) {
        boolean struck = Math.abs(landed[c]) > none;
        boolean charges = released || current[c] != 0 || reached.get(c);
        withheld |= struck && !charges;
        adapt(c, struck && charges ? landed[c] : 0);
      }
    }
    expose(
        reached,
        c -> current[c] != 0 ? 1 : share(c, charge[c]),
        c -> current[c] != 0 ? gain(c, charge[c]) : 0);
  }

  /** Lets all spots charge from now on, if ions strike one that may not yet. False if none do. */
  boolean release() {
    if (domain.world.max(withheld ? 1 : 0) == 0) {
      return false;
    }
    Arrays.stream(cells).forEach(c -> late[c] = current[c] == 0 ? 1 : 0);
    return true;
  }

  private boolean isReleased() {
    return domain.world.max(Arrays.stream(cells).anyMatch(c -> late[c] > 0) ? 1 : 0) > 0;
  }

  /** The cells whose spots the electrons reach by themselves. */
  private BitSet electronsReach() {
    BitSet reached = new BitSet();
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] shadow = loan.first();
      ElectronShadow.mark(plasma, shadow);
      for (SurfaceFace face : dielectrics.faces) {
        if (admitsElectrons(face.cell)
            && shadow[face.cell] == 0
            && plasma.field.on(face) > lowest) {
          reached.set(face.cell);
        }
      }
    }
    return reached;
  }

  /** Adds the electrons to a step. They also follow the ions to a spot. */
  private void expose(BitSet reached, IntToDoubleFunction share, IntToDoubleFunction gain) {
    dielectrics.expose(
        share, gain, c -> reached.get(c) || (current[c] != 0 && admitsElectrons(c)) ? time(c) : 0);
  }

  /**
   * Keeps the charges of the last solve.
   *
   * @return the current that is not yet cancelled, summed over the spots by its magnitude
   */
  double finish() {
    dielectrics.keep();
    dielectrics.hold(plasma.field.potential());
    Reduction net = new Reduction(1, 0);
    try (Scratch.Loan loan = plasma.field.scratch.lend()) {
      double[] next = loan.first();
      dielectrics.chargeByArea(next);
      for (int c : cells) {
        net.add(
            0, current[c] == 0 ? 0 : Math.abs(next[c] - charge[c]) * dielectrics.area[c] / time(c));
      }
    }
    net.reduce(domain.world);
    return net.sum(0);
  }

  /**
   * Marks the state that {@link #cancel} goes back to, and holds the spots' potentials for the
   * sweeps. Under a given charge they would swing with every wave in the sheath.
   */
  void begin() {
    dielectrics.pin();
    before =
        fields().stream()
            .map(field -> Arrays.stream(cells).mapToDouble(c -> field.values()[c]).toArray())
            .toList();
  }

  /** Undoes an iteration, once the potential is back as it was. */
  void cancel() {
    for (int n = 0; n < cells.length; n++) {
      current[cells[n]] = before.get(0)[n];
      inverseStep[cells[n]] = before.get(1)[n];
    }
    dielectrics.hold(plasma.field.potential());
  }

  private void adapt(int c, double next) {
    if (Math.signum(next) == Math.signum(current[c])) {
      inverseStep[c] /= next == 0 && charge[c] == 0 ? 1 : GROWTH;
    } else if (current[c] != 0 && charge[c] != 0) {
      inverseStep[c] = 2 * Math.max(inverseStep[c], 1 / Math.abs(charge[c]));
    } else {
      inverseStep[c] *= 2;
    }
    current[c] = next;
    if (inverseStep[c] == 0 && next != 0 && !(next > 0 && admitsElectrons(c))) {
      // No electrons would end a large step, so it starts from one that changes little.
      double size = domain.grid.axis(0).max() - domain.grid.axis(0).min();
      inverseStep[c] =
          size / (plasma.field.stencil.permittivity * (1 + Math.abs(plasma.field.potential()[c])));
    }
  }

  /** The share of its charge that a cell keeps if the ions miss it. */
  private double share(int c, double present) {
    return Math.max(0, 1 - 1 / (inverseStep[c] * Math.abs(present)));
  }

  /** The change of a cell's charge by area, before the electrons. */
  private double gain(int c, double present) {
    return current[c] != 0 ? time(c) * current[c] : (share(c, present) - 1) * present;
  }

  /** The time that a cell's step stands for. */
  private double time(int c) {
    return Math.min(longest, 1 / (inverseStep[c] * Math.abs(current[c])));
  }

  private boolean admitsElectrons(int c) {
    return plasma.field.background.admits(0, c);
  }
}
