package bohm.config;

import static java.util.Map.entry;

import bohm.expression.Expression;
import bohm.expression.ExpressionParser;
import bohm.geometry.Point;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Accuracy;
import bohm.model.Background;
import bohm.model.Electrode;
import bohm.model.Measurement;
import bohm.model.Numerics;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Quantity;
import bohm.model.Relativity;
import bohm.model.SchemeKind;
import bohm.model.Steady;
import bohm.model.Surface;
import bohm.text.Numbers;
import bohm.text.Spelling;
import bohm.text.TomlNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns the text of a case into a {@link Case}, or into the list of all that is wrong with it. */
final class CaseReader {

  private final ReadingContext reading;
  private final TomlNode.Table tree;
  private final Section root;

  private CaseReader(TomlNode.Table tree, InputFiles inputs) {
    reading = new ReadingContext(inputs);
    this.tree = tree;
    root = new Section(reading, tree, "", false);
  }

  static Case read(String text, String file, List<String> overrides, InputFiles inputs) {
    TomlNode.Table tree = TomlParser.parse(text, file);
    Set<String> declared =
        tree.entries().get("constants") instanceof TomlNode.Table constants
            ? Set.copyOf(constants.entries().keySet())
            : Set.of();
    if (tree.entries().isEmpty() && overrides.isEmpty()) {
      throw new CaseException(file + ": the case is empty; copy an example with 'bohm new'");
    }
    overrides.forEach(override -> Overrides.apply(tree, override));
    return new CaseReader(tree, inputs).read(file, declared);
  }

  private Case read(String file, Set<String> declaredConstants) {
    reading.format =
        (int)
            root.withDefault("format", (long) Schema.FORMAT)
                .number("format", Range.whole(1, 1_000_000));
    if (reading.format > Schema.FORMAT) {
      root.refuse(
          "format",
          "the case is in format %s, but this Bohm reads up to %s; use a newer Bohm"
              .formatted(reading.format, Schema.FORMAT));
      throw new CaseException(reading.problems);
    }
    root.allow(Schema.keys(""));
    reading.declinesRays = root.declines("beam");
    reading.steady = root.wants("steady");
    String title =
        root.withDefault("title", file.replaceAll("^.*[/\\\\]|\\.toml$", "")).text("title");
    Section constants = readConstants();
    Section plasma = table("plasma");
    List<Axis> axes = GridReader.read(root);
    SpeciesReader species = new SpeciesReader(root, plasma);
    BackgroundReader backgrounds = new BackgroundReader(root);
    UnitsReader scales = new UnitsReader(root, plasma, species, backgrounds);
    List<EmitterReader> emitters = EmitterReader.of(root, species);
    Units units = scales.read(axes, emitters);
    Section time = table("time");

    CircuitReader circuit = new CircuitReader(root, units);
    Problem plain = problem(plasma, species, units, scales.inflows(units, axes), circuit, axes);
    List<Background> populations =
        backgrounds.read(Optional.of(plasma).filter(any -> scales.hasPlasma), units, plain);
    Problem fluid =
        plain.with(
            new CompositionReader(root, units, plain)
                .read(species, populations, circuit.electrons(plain.surfaces())));
    Problem problem = fluid.with(new BeamReader(root, units, fluid, fluid.grid()).read(emitters));
    requireScheme(problem);
    boolean hasCurrents =
        problem.surfaces().stream().anyMatch(surface -> surface.ions().carriesCurrent());
    Section output = table("output");
    Schedule schedule = ScheduleReader.read(time, output, table("checkpoint"), units, hasCurrents);
    Optional<Steady> steady =
        reading.steady ? Optional.of(steady(problem, schedule)) : Optional.empty();
    List<Quantity> fields = fields(output, problem, hasCurrents);
    List<Case.Probe> probes = probes(problem.grid());
    Measurement measurement =
        new Measurement(
            new DistributionReader(root, units, problem).read(schedule),
            units.ionEnergy(),
            schedule.period(),
            schedule.settling().map(Schedule.Settling::tolerance).orElse(Measurement.TOLERANCE),
            fields.contains(Quantity.DOSE));
    for (String name : constants.keys()) {
      if (!declaredConstants.contains(name) && !reading.used.contains(name)) {
        constants.refuse(
            name,
            "the case has no such constant, and nothing uses it"
                + (declaredConstants.isEmpty()
                    ? ""
                    : "; " + Spelling.suggest(name, declaredConstants.stream().sorted().toList())));
      }
    }
    for (int n = 0; n < emitters.size() && reading.problems.isEmpty(); n++) {
      emitters.get(n).requireFit(problem, problem.emitters().get(n));
    }
    if (reading.problems.isEmpty() && !reading.steady) {
      IonsReader.requireFit(root, problem.with(measurement), schedule.end());
    }
    if (reading.problems.isEmpty()) {
      new IdleKeys(root, problem, reading.steady).refuse();
    }
    if (!reading.problems.isEmpty()) {
      throw new CaseException(reading.problems.stream().distinct().toList());
    }
    if (reading.steady && reading.declinesRays) {
      root.withDefault("beam", false);
    }
    return new Case(
        file,
        reading.format,
        title,
        units,
        Relativity.applyTo(
            GridReader.place(problem, reading.steady, schedule.end()).with(measurement),
            schedule.end(),
            root.reading.format >= 3),
        steady,
        schedule,
        probes,
        fields,
        tree.document(),
        Map.copyOf(reading.origins),
        reading.inputs);
  }

  private Section table(String name) {
    return root.section(name).allow(Schema.keys(name));
  }

  /** Each constant may use those above it, and in SI the common units. */
  private Section readConstants() {
    Section constants = root.section("constants");
    if (root.word("units", List.of("SI")).isPresent()) {
      Units.CONSTANTS.forEach(
          (name, value) -> reading.constants.put(name, Expression.constant(value)));
      constants.keys().forEach(reading.constants::remove);
    }
    for (String name : constants.keys()) {
      if (!ExpressionParser.NAME.matcher(name).matches() || ExpressionParser.isReserved(name)) {
        constants.refuse(
            name,
            "this name is taken by a coordinate or function, or is not a plain word; choose another");
      } else {
        reading.constants.put(name, Expression.constant(constants.number(name, Range.ANY)));
      }
    }
    return constants;
  }

  private Problem problem(
      Section plasma,
      SpeciesReader species,
      Units units,
      InflowReader inflows,
      CircuitReader circuit,
      List<Axis> open) {
    double debyeLength =
        units.si() ? units.debyeLength() : plasma.number("debye_length", Range.NOT_NEGATIVE);
    List<Axis> axes = new ArrayList<>(open);
    Section initial =
        reading.steady
                || root.wants("ionisation")
                || !inflows.hasPlasma()
                || species.areAllEmitted()
            ? table("initial").withDefault("density", 0L)
            : table("initial");
    SurfaceReader surfaces =
        new SurfaceReader(root, units, inflows, circuit, new Grid(axes), debyeLength == 0);
    List<Surface> sides =
        surfaces.sides(
            reading.format >= 2 && (units.si() || BeamReader.asksForRays(root, species)));
    List<Electrode> electrodes = surfaces.electrodes(species);
    for (int d = 0; d < axes.size(); d++) {
      if (sides.get(2 * d).potential() instanceof PotentialBoundary.Periodic) {
        axes.set(d, axes.get(d).wrapped());
      }
    }
    Grid grid = new Grid(axes);
    Map<String, Expression> names = reading.names(axes.stream().map(Axis::name).toList());
    Profile density =
        units.scaled(Quantity.ION_DENSITY, initial.field("density", names, Range.NOT_NEGATIVE));
    initial.withDefault("velocity", Collections.nCopies(axes.size(), 0L));
    List<Profile> velocity = InflowReader.velocity(initial, names, units, axes.size());
    table("numerics");
    Numerics numerics = ScheduleReader.numerics(root, units);
    return new Problem(grid, debyeLength, density, velocity, sides, electrodes, numerics);
  }

  /** The schemes that the paper compares are for one fluid in a plain box. */
  private void requireScheme(Problem problem) {
    SchemeKind scheme = problem.numerics().scheme();
    Stream.of(
            entry(reading.steady, "find a steady state"),
            entry(!problem.electrodes().isEmpty(), "do electrodes"),
            entry(problem.grid().isAxisymmetric(), "do an axisymmetric grid"),
            entry(problem.composition().species().size() > 1, "do several species"),
            entry(problem.composition().ionisation().isPresent(), "do ionisation"),
            entry(problem.composition().gas().isPresent(), "do a gas"),
            entry(root.has("magnetic") && !problem.hasRays(), "feel a magnetic field"),
            entry(!reading.steady && problem.startsWithParticles(), "do particles"))
        .filter(need -> need.getKey() && !scheme.handlesDevices())
        .map(need -> "the " + scheme.label() + " scheme cannot " + need.getValue())
        .forEach(why -> root.refuseAt("numerics.scheme", why + "; use \"upwind\" or \"muscl\""));
  }

  private Steady steady(Problem problem, Schedule schedule) {
    for (int s = 0; s < problem.surfaces().size(); s++) {
      Surface surface = problem.surfaces().get(s);
      if (surface.dependsOnTime()) {
        ScheduleReader.requireTime(
            root, (s < problem.sides().size() ? "boundary." : "electrode.") + surface.name());
      }
    }
    Section table = table("steady");
    Optional<Accuracy> accuracy = GridReader.accuracy(table, problem.grid());
    double share = accuracy.map(Accuracy::share).orElse(1.0);
    double tolerance =
        table
            .withDefault("tolerance", Math.min(Steady.DEFAULT_TOLERANCE, share / 10))
            .number("tolerance", Range.between(1e-10, 0.1, "a number from 1e-10 to 0.1"));
    if (tolerance > share / 2 && reading.problems.isEmpty()) {
      table.refuse(
          "tolerance",
          "the figures could not settle to steady.accuracy; make it at most half of that");
    }
    return new Steady(tolerance, schedule.end(), accuracy);
  }

  /**
   * Solid cells are always marked where there are any, since the other fields mean nothing in them.
   */
  private List<Quantity> fields(Section output, Problem problem, boolean hasCurrents) {
    boolean showsRays = reading.steady && problem.beam().isPresent();
    boolean hasElectrodes = !problem.electrodes().isEmpty();
    boolean showsWear =
        showsRays
            && problem.electrodes().stream().anyMatch(electrode -> electrode.sputter().isPresent());
    List<String> labels = Arrays.stream(Quantity.values()).map(Quantity::label).toList();
    List<String> usual =
        Arrays.stream(Quantity.values())
            .filter(
                q ->
                    switch (q) {
                      case SOLID -> false;
                      case ELECTRON_DENSITY -> problem.composition().hasPlasma();
                      case SURFACE_CURRENT_DENSITY -> hasCurrents;
                      case EXCHANGE_CURRENT_DENSITY ->
                          showsRays && problem.composition().gas().isPresent();
                      case POWER_DENSITY -> showsRays;
                      case EROSION_RATE -> showsWear;
                      case DOSE -> hasCurrents && !reading.steady && reading.format >= 3;
                      case SURFACE_CHARGE ->
                          problem.hasDielectrics()
                              && (problem.composition().hasPlasma() || !reading.steady);
                      default -> true;
                    })
            .map(Quantity::label)
            .toList();

    List<String> chosen = output.withDefault("fields", usual).words("fields", labels);
    if (chosen.isEmpty()) {
      output.refuse("fields", "the list is empty; name at least one field");
    } else if (chosen.contains(Quantity.EROSION_RATE.label()) && !showsWear) {
      output.refuse(
          "fields",
          "erosion_rate needs [steady] and an electrode with sputter; add those, or take it out");
    } else if (chosen.contains(Quantity.DOSE.label())
        && reading.steady
        && !root.section("time").has("end")) {
      output.refuse(
          "fields", "dose needs a run in time; in a steady run take surface_current_density");
    }
    return Arrays.stream(Quantity.values())
        .filter(q -> chosen.contains(q.label()) || (q == Quantity.SOLID && hasElectrodes))
        .filter(q -> q != Quantity.DOSE || !reading.steady)
        .toList();
  }

  private List<Case.Probe> probes(Grid grid) {
    Set<String> taken = new HashSet<>();
    List<Case.Probe> probes = new ArrayList<>();
    for (Section probe : root.sections("probe")) {
      String name = SurfaceReader.uniqueName(probe, taken);

      Point point = probe.point("position", Range.ANY, grid.dimensions(), grid.dimensions());
      for (int d = 0; d < grid.dimensions(); d++) {
        Axis axis = grid.axis(d);
        if (point.coordinate(d) < axis.min() || point.coordinate(d) > axis.max()) {
          probe.refuse(
              "position",
              "it lies outside the grid; keep %s from %s to %s"
                  .formatted(axis.name(), Numbers.of(axis.min()), Numbers.of(axis.max())));
        }
      }
      probes.add(new Case.Probe(name, point));
    }
    return List.copyOf(probes);
  }
}
