package bohm.simulation;

import bohm.cad.ImportedShape;
import bohm.config.Case;
import bohm.config.Units;
import bohm.data.Collision;
import bohm.data.CrossSectionTable;
import bohm.emission.Injection;
import bohm.geometry.Warning;
import bohm.grid.Axis;
import bohm.grid.Box;
import bohm.grid.Grid;
import bohm.grid.Partition;
import bohm.model.CaseExtremes;
import bohm.model.Electrode;
import bohm.model.InjectedBeam;
import bohm.model.Numerics;
import bohm.model.PhaseSpace;
import bohm.model.Problem;
import bohm.model.SchemeKind;
import bohm.model.Species;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.results.Figure;
import bohm.solver.Results;
import bohm.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a run says before its first step: the grid, the plasma's scales, and how well the one
 * resolves the other.
 *
 * @param steps a rough count, from the speed of an ion that falls through the whole bias
 * @param sheathCells across the deepest sheath; infinite if there is none
 */
public record Overview(
    List<String> lines, List<String> warnings, double steps, double sheathCells) {
  /** A parallel beam has a smaller rms angle than this, only so that its Twiss parameters exist. */
  private static final double COLD = 1e-20;

  /** With fewer cells across a sheath, a current is off by up to one part in their number. */
  private static final double LEAST_SHEATH_CELLS = 5;

  /** A drop of fewer electron temperatures makes no Child-Langmuir sheath. */
  private static final double LEAST_DROP = 5;

  /** An impact energy is off by up to this share of what a current is, on such a grid. */
  private static final double ENERGY_SHARE = 0.4;

  public static Overview of(Case input, Footprint footprint, String transport) {
    Problem problem = input.problem();
    Grid grid = problem.grid();
    Units units = input.units();
    CaseExtremes extremes = input.extremes();
    Partition partition = footprint.partition();
    List<String> lines = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    lines.add(input.title());
    boolean steady = input.steady().isPresent();
    boolean hasPlasma = problem.composition().hasPlasma();
    String kind =
        (grid.isAxisymmetric() ? ", axisymmetric" : "")
            + (hasPlasma && (steady || !problem.startsWithParticles())
                ? ", scheme " + problem.numerics().scheme().label()
                : "")
            + (steady ? ", steady" + (problem.hasRays() ? ", with rays" : "") : "");
    lines.add(row("grid", "%s cells%s", Footprint.shape(grid.box(), grid), kind));
    describeAccuracy(input, lines);
    ParticleFootprint.describe(input).ifPresent(lines::add);
    String split =
        "%s, split %s into blocks of up to %s%s"
            .formatted(
                transport.isEmpty() ? "" : " over " + transport,
                Footprint.shape(Box.of(d -> 0, partition::parts), grid),
                Footprint.shape(partition.largestBox(), grid),
                steady ? ", until its work is counted" : "");
    lines.add(row("ranks", "%s%s", footprint.ranks(), footprint.ranks() == 1 ? "" : split));
    for (Electrode electrode : problem.electrodes()) {
      if (electrode.shape() instanceof ImportedShape part) {
        String notes = String.join("; ", part.notes());
        lines.add(row("drawing", "%s: %s", electrode.surface().name(), notes));
      }
    }
    if (hasPlasma && extremes.density > 0) {
      String length = units.format(extremes.debyeLength(), "m");
      String density = units.format(extremes.density * units.ionDensity(), "m^-3");
      lines.add(row("Debye length", "%s at the peak density of %s", length, density));
    }
    if (hasPlasma) {
      lines.add(row("Bohm speed", "%s", units.format(units.speed(), "m/s")));
    }
    double sheathCells =
        hasPlasma && extremes.density > 0
            ? describeSheath(input, extremes, lines, warnings)
            : Double.POSITIVE_INFINITY;
    describeEmitters(input, lines, warnings);
    describeTables(input, lines);
    FieldMapCheck.describe(input, lines, warnings);
    return new Overview(
        List.copyOf(lines),
        warnings.stream().distinct().toList(),
        steps(input, extremes),
        sheathCells);
  }

  /**
   * Gives the figures of a run in time at least the error of a sheath that the grid does not
   * resolve, since a coarser grid does not show it.
   */
  Results widen(Results found) {
    if (sheathCells >= LEAST_SHEATH_CELLS || !found.gridErrors().isEmpty()) {
      return found;
    }
    double share = Math.min(1, 1 / sheathCells);
    return found.withAtLeast(
        figure ->
            figure.isOfArrivals() && figure.value() != 0
                ? figure.share(figure.kind() == Figure.Kind.ENERGY ? ENERGY_SHARE * share : share)
                : 0);
  }

  /** Describes the deepest sheath, and returns the cells across it. */
  private static double describeSheath(
      Case input, CaseExtremes extremes, List<String> lines, List<String> warnings) {
    double drop = extremes.deepestFall();
    if (!(drop > LEAST_DROP)) {
      return Double.POSITIVE_INFINITY;
    }
    int surface =
        Collections.min(
                extremes.potentials.entrySet(),
                Map.Entry.comparingByValue(
                    Comparator.comparingDouble(DoubleSummaryStatistics::getMin)
                        .thenComparingDouble(DoubleSummaryStatistics::getMax)))
            .getKey();
    double width = extremes.sheathWidth(drop);
    double cells = cellsAcross(input.problem(), surface, width);
    String name = input.problem().surfaces().get(surface).name();
    String across = input.units().format(width, "m");
    lines.add(
        row(
            "sheath",
            "about %s at %s by Child-Langmuir, which is %.1f cells",
            across,
            name,
            cells));
    if (cells < LEAST_SHEATH_CELLS && input.steady().flatMap(Steady::accuracy).isEmpty()) {
      warnings.add(
          "the grid does not resolve the sheath at %s; for a smaller ±, make the cells there at most %s wide, with more cells or with spacing"
              .formatted(name, input.units().format(width / LEAST_SHEATH_CELLS, "m")));
    }
    return cells;
  }

  private static void describeAccuracy(Case input, List<String> lines) {
    for (Axis axis : input.problem().grid().axes()) {
      if (axis.isPlaced()) {
        String finest = input.units().format(axis.smallestWidth(), "m");
        String widest = input.units().format(axis.largestWidth(), "m");
        lines.add(row("", "%s: placed by Bohm, from %s to %s wide", axis.name(), finest, widest));
      }
    }
    String text = "%s, for which the run refines this first grid and adds rays";
    input
        .steady()
        .flatMap(Steady::accuracy)
        .ifPresent(wanted -> lines.add(row("accuracy", text, Warning.percent(wanted.share()))));
  }

  private static void describeEmitters(Case input, List<String> lines, List<String> warnings) {
    Units units = input.units();
    Problem problem = input.problem();
    if (problem.hasRays() && !problem.grid().isAxisymmetric()) {
      Surface exit = problem.sides().get(problem.beamDirection().exit());
      lines.add(row("beam", "towards %s", exit.name()));
    }
    for (InjectedBeam beam : problem.emitters()) {
      PhaseSpace space = beam.phaseSpace();
      String current = units.format(beam.current() * units.current(), "A" + input.extent());
      String energy = units.format(space.energy() * units.ionEnergy(), "eV");
      String from =
          space instanceof PhaseSpace.Listed listed
              ? ", from " + Numbers.count(listed.particles().size()) + " particles"
              : "";
      lines.add(row("emitter", "%s: %s at %s%s", beam.name(), current, energy, from));
      for (int t = 0; t < problem.grid().dimensions() - 1; t++) {
        String axis = Grid.CARTESIAN.get(Grid.axisAcross(beam.frame().along().mainAxis(), t));
        String size = units.format(space.ellipse(1 + t).size(), "m");
        double rms = space.ellipse(1 + t).angle();
        String angle = units.format(rms < COLD ? 0 : rms, "rad");
        lines.add(row("", "%s: rms size %s, rms angle %s", axis, size, angle));
      }
      new Injection(problem, beam).warning().map(input::explain).ifPresent(warnings::add);
    }
  }

  private static void describeTables(Case input, List<String> lines) {
    for (Species species : input.problem().composition().species()) {
      String whose = (species.name() + " table").stripLeading();
      for (var entry : input.inputs().crossSections(species.name()).entrySet()) {
        CrossSectionTable table = entry.getValue();
        int last = table.energies().length - 1;
        String energy = input.units().format(table.energies()[last], "eV");
        String area = input.units().format(table.areas()[last], "m²");
        String kind = entry.getKey() == Collision.EXCHANGE ? "exchange" : "elastic";
        lines.add(row(kind, "%s up to %s, where it gives %s", whose, energy, area));
        lines.add(row("", "from %s", table.source()));
      }
    }
  }

  /**
   * From a side, the cells within a distance; at an electrode, as many as the finest would give.
   */
  private static double cellsAcross(Problem problem, int surface, double width) {
    if (surface >= problem.sides().size()) {
      return width
          / problem.grid().axes().stream().mapToDouble(Axis::smallestWidth).max().orElseThrow();
    }
    Axis axis = problem.grid().axis(surface / 2);
    double edge = surface % 2 == 0 ? axis.min() + width : axis.max() - width;
    int cell = axis.cellAt(edge);
    double fromBelow = cell + (edge - axis.face(cell)) / axis.width(cell);
    return surface % 2 == 0 ? fromBelow : axis.cells() - fromBelow;
  }

  private static double steps(Case input, CaseExtremes extremes) {
    Problem problem = input.problem();
    Numerics numerics = problem.numerics();
    double lowest =
        extremes.potentials.values().stream()
            .mapToDouble(DoubleSummaryStatistics::getMin)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double fall = Math.sqrt(2 * Math.max(0, extremes.plasmaPotential() - lowest));
    double rate = 0;
    double curvature = 0;
    for (int d = 0; d < problem.grid().dimensions(); d++) {
      double width = problem.grid().axis(d).smallestWidth();
      // The beam runs mainly along one axis, and the field adds about a third to its speed.
      rate += (extremes.speed[d] + 1 + fall * (d == 0 ? 1.3 : 0.3)) / width / numerics.cfl();
      curvature += 1 / (width * width);
    }
    if (numerics.scheme() == SchemeKind.UPWIND) {
      rate = Math.max(rate, 2 * Math.sqrt(curvature / 0.4));
    }
    rate *= problem.composition().highestSpeed();
    return Math.ceil(
        input.schedule().end()
            / numerics.fixedStep().orElse(Math.min(1 / rate, numerics.longestStep())));
  }

  /** A line of the overview: a label, and a text with a format's values. */
  @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
  static String row(String label, String text, Object... values) {
    return "  %-14s%s".formatted(label, String.format(Locale.ROOT, text, values));
  }
}
