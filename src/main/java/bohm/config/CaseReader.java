package bohm.config;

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

/** Turns the text of a case into a {@link Case}, or into the list of all that is wrong with it. */
final class CaseReader {

  private final ReadingContext reading = new ReadingContext();
  private final TomlNode.Table tree;
  private final Section root;

  private CaseReader(TomlNode.Table tree) {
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
    return new CaseReader(tree).read(file, declared, inputs);
  }

  private Case read(String file, Set<String> declaredConstants, InputFiles inputs) {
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
    String title =
        root.withDefault("title", file.replaceAll("^.*[/\\\\]|\\.toml$", "")).text("title");
    Section constants = readConstants();
    Section plasma = table("plasma");
    List<Axis> axes = GridReader.read(root);
    SpeciesReader species = new SpeciesReader(root, plasma);
    BackgroundReader backgrounds = new BackgroundReader(root);
    UnitsReader scales = new UnitsReader(root, plasma, species, backgrounds);
    List<EmitterReader> emitters = EmitterReader.of(root, species, inputs);
    Units units = scales.read(axes, emitters);
    Section time = table("time");
    boolean wantsSteady = root.wants("steady");
    CircuitReader circuit = new CircuitReader(root, units, wantsSteady);
    Problem plain =
        problem(
            plasma,
            species,
            units,
            scales.inflows(units, axes),
            circuit,
            axes,
            wantsSteady,
            inputs);
    List<Background> populations =
        backgrounds.read(
            Optional.of(plasma).filter(any -> scales.hasPlasma), units, plain, wantsSteady);
    Problem fluid =
        plain.with(
            new CompositionReader(root, units, plain, inputs)
                .read(species, populations, circuit.electrons(plain.surfaces()), wantsSteady));
    Problem problem =
        fluid.with(new BeamReader(root, units, fluid, inputs).read(wantsSteady, emitters));
    boolean hasCurrents =
        problem.surfaces().stream().anyMatch(surface -> surface.ions().carriesCurrent());
    Section output = table("output");
    Schedule schedule =
        ScheduleReader.read(time, output, table("checkpoint"), units, hasCurrents, wantsSteady);
    Optional<Steady> steady =
        wantsSteady ? Optional.of(steady(problem, time, schedule)) : Optional.empty();
    List<Quantity> fields = fields(output, problem, hasCurrents, wantsSteady, time.has("end"));
    List<Case.Probe> probes = probes(problem.grid());
    Measurement measurement =
        new Measurement(
            new DistributionReader(root, units, problem).read(schedule, wantsSteady),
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
    if (reading.problems.isEmpty() && !wantsSteady) {
      IonsReader.requireFit(root, problem.with(measurement), schedule.end());
    }
    if (reading.problems.isEmpty()) {
      new IdleKeys(root, problem, wantsSteady).refuse();
    }
    if (!reading.problems.isEmpty()) {
      throw new CaseException(reading.problems.stream().distinct().toList());
    }
    if (wantsSteady && reading.declinesRays) {
      root.withDefault("beam", false);
    }
    return new Case(
        file,
        reading.format,
        title,
        units,
        Relativity.applyTo(
            GridReader.place(problem, wantsSteady, schedule.end()).with(measurement),
            schedule.end()),
        steady,
        schedule,
        probes,
        fields,
        tree.document(),
        Map.copyOf(reading.origins),
        inputs);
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
      List<Axis> open,
      boolean steady,
      InputFiles inputs) {
    double debyeLength =
        units.si() ? units.debyeLength() : plasma.number("debye_length", Range.NOT_NEGATIVE);
    List<Axis> axes = new ArrayList<>(open);
    Section initial =
        steady || root.wants("ionisation") || !inflows.hasPlasma() || species.areAllEmitted()
            ? table("initial").withDefault("density", 0L)
            : table("initial");
    SurfaceReader surfaces =
        new SurfaceReader(root, units, inflows, circuit, axes, debyeLength == 0, steady);
    List<Surface> sides =
        surfaces.sides(
            reading.format >= 2 && (units.si() || BeamReader.asksForRays(root, species, steady)));
    List<Electrode> electrodes = surfaces.electrodes(inputs, species);
    for (int d = 0; d < axes.size(); d++) {
      if (sides.get(2 * d).potential() instanceof PotentialBoundary.Periodic) {
        axes.set(d, axes.get(d).wrapped());
      }
    }
    Grid grid = new Grid(axes);
    Map<String, Expression> names = reading.names(axes.stream().map(Axis::name).toList(), false);
    Profile density =
        units.scaled(Quantity.ION_DENSITY, initial.field("density", names, Range.NOT_NEGATIVE));
    List<Profile> velocity =
        initial
            .withDefault("velocity", Collections.nCopies(axes.size(), 0L))
            .vector("velocity", names, axes.size())
            .stream()
            .map(v -> units.scaled(Quantity.VELOCITY, v))
            .toList();
    Section section = table("numerics");
    Numerics numerics = ScheduleReader.numerics(root, units, steady);
    if (steady && !numerics.scheme().handlesDevices()) {
      section.refuse(
          "scheme",
          "the "
              + numerics.scheme().label()
              + " scheme cannot find a steady state; use \"muscl\" or \"upwind\"");
    }
    if (!numerics.scheme().handlesDevices() && (grid.isAxisymmetric() || !electrodes.isEmpty())) {
      section.refuse(
          "scheme",
          "the %s scheme cannot do %s; use \"upwind\" or \"muscl\""
              .formatted(
                  numerics.scheme().label(),
                  electrodes.isEmpty() ? "an axisymmetric grid" : "electrodes"));
    }
    return new Problem(grid, debyeLength, density, velocity, sides, electrodes, numerics);
  }

  private Steady steady(Problem problem, Section time, Schedule schedule) {
    for (int s = 0; s < problem.surfaces().size() && !time.has("end"); s++) {
      Surface surface = problem.surfaces().get(s);
      if (surface.dependsOnTime()) {
        root.refuseAt(
            (s < problem.sides().size() ? "boundary." : "electrode.") + surface.name(),
            "a value here depends on t, and a steady run has no time; give time.end to take it at, or take t out");
      }
    }
    if (!time.has("end")
        && problem
            .composition()
            .ionisation()
            .filter(given -> given.rate(new double[1]).dependsOnTime())
            .isPresent()) {
      root.refuseAt(
          "ionisation.rate",
          "it depends on t, and a steady run has no time; give time.end to take it at, or take t out");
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
  private static List<Quantity> fields(
      Section output, Problem problem, boolean hasCurrents, boolean steady, boolean hasEnd) {
    boolean showsRays = steady && problem.beam().isPresent();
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
                      case DOSE -> hasCurrents && !steady && output.reading.format >= 3;
                      case SURFACE_CHARGE ->
                          problem.hasDielectrics() && problem.composition().hasPlasma();
                      default -> true;
                    })
            .map(Quantity::label)
            .toList();
    int before = output.reading.problems.size();
    List<String> chosen = output.withDefault("fields", usual).choices("fields", labels);
    if (chosen.isEmpty() && output.reading.problems.size() == before) {
      output.refuse("fields", "the list is empty; name at least one field");
    } else if (chosen.contains(Quantity.EROSION_RATE.label()) && !showsWear) {
      output.refuse(
          "fields",
          "erosion_rate needs [steady] and an electrode with sputter; add those, or take it out");
    } else if (chosen.contains(Quantity.DOSE.label()) && steady && !hasEnd) {
      output.refuse(
          "fields", "dose needs a run in time; in a steady run take surface_current_density");
    }
    return Arrays.stream(Quantity.values())
        .filter(q -> chosen.contains(q.label()) || (q == Quantity.SOLID && hasElectrodes))
        .filter(q -> q != Quantity.DOSE || !steady)
        .toList();
  }

  private List<Case.Probe> probes(Grid grid) {
    Set<String> taken = new HashSet<>();
    List<Case.Probe> probes = new ArrayList<>();
    for (Section probe : root.sections("probe", Limits.PROBES)) {
      String name = SurfaceReader.uniqueName(probe, taken);
      int before = reading.problems.size();
      Point point = probe.point("position", grid);
      for (int d = 0; d < grid.dimensions() && reading.problems.size() == before; d++) {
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
