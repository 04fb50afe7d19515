package bohm.config;

import bohm.geometry.Shape;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.BeamDirection;
import bohm.model.InjectedBeam;
import bohm.model.PotentialBoundary;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.Source;
import bohm.model.Surface;
import bohm.text.Numbers;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Reads {@code [beam]} and {@code [[plane]]}. Either of them, a magnetic field or sputtering asks
 * for rays.
 */
record BeamReader(Section root, Units units, Problem problem, Grid grid) {

  /** Whether a case in scaled units will have rays, as told before its surfaces are read. */
  static boolean asksForRays(Section root, SpeciesReader species) {
    return root.wants("beam")
        || Arrays.stream(species.charges).anyMatch(charge -> charge < 0)
        || root.lists("plane")
        || (root.reading.steady && root.lists("distribution"))
        || root.lists("emitter")
        || root.sections("electrode").stream()
            .anyMatch(electrode -> electrode.has("emission") || electrode.has("secondary"))
        || (root.has("magnetic") && (root.reading.steady || SpeciesReader.isFed(root)));
  }

  Optional<Beam> read(List<EmitterReader> emitters) {
    List<Beam.Plane> planes = planes();
    boolean asked =
        root.wants("beam")
            || (root.reading.steady && root.lists("distribution"))
            || !problem.hasFluid()
            || (root.reading.steady && problem.composition().isWarm())
            || !emitters.isEmpty()
            || problem.electrodes().stream().anyMatch(electrode -> !electrode.sources().isEmpty());
    if (!problem.composition().hasPlasma()) {
      requireGivenPotential();
    }
    boolean empty = problem.density() instanceof Profile.Constant constant && constant.value() == 0;
    if (!empty
        && (!problem.composition().hasPlasma() || problem.composition().supplied().isEmpty())) {
      root.refuse(
          "initial",
          "a case without [plasma], or with emitters alone, has no fluid to start from; remove it");
    }
    boolean sputters =
        problem.electrodes().stream().anyMatch(electrode -> electrode.sputter().isPresent());
    boolean fed =
        !problem.sources().stream().allMatch(Source::isSecondary)
            || !emitters.isEmpty()
            || problem.hasInflow();
    if (!asked && planes.isEmpty() && !root.has("magnetic") && !sputters) {
      return Optional.empty();
    } else if (!root.reading.steady
        && root.has("magnetic")
        && planes.isEmpty()
        && !sputters
        && !fed) {
      // The fluid alone feels the field, so no rays need start.
    } else if (!fed) {
      root.refuse(
          asked ? "beam" : !planes.isEmpty() ? "plane" : sputters ? "electrode" : "magnetic",
          "rays start at an inflow, and the case has none; make a side one, add [ionisation], an [[emitter]] or an electrode's emission, or remove this");
    } else if (problem.debyeLength() == 0) {
      root.refuseAt(
          "plasma.debye_length",
          "rays need a sheath to leave the plasma by; make it larger than 0, or remove what asks for rays");
    }
    Section beam = root.section("beam").allow(Schema.keys("beam"));
    OptionalDouble rays = beam.optionalNumber("rays", Range.whole(1, Limits.RAYS));
    List<InjectedBeam> injected =
        emitters.stream().map(emitter -> emitter.read(units, grid)).toList();
    BeamDirection direction = direction(beam, injected, planes);
    return Optional.of(
        new Beam(
            rays.isPresent() ? OptionalInt.of((int) rays.getAsDouble()) : OptionalInt.empty(),
            beam.numberOrZero("temperature", Range.NOT_NEGATIVE) / units.ionEnergy(),
            beam.numberOrZero("parallel_temperature", Range.NOT_NEGATIVE) / units.ionEnergy(),
            beam.withDefault("compensation", 0L)
                .field(
                    "compensation",
                    root.reading.names(grid.axisNames()),
                    Range.between(0, 1, "a share from 0 to 1"))
                .profile(),
            planes,
            new MagneticReader(units, grid, direction.axis()).read(root, problem.composition()),
            beam.has("mirrors") ? Optional.of(mirrors(beam, direction.axis())) : Optional.empty(),
            units.si() ? Units.LIGHT_SPEED / units.speed() : Double.NaN,
            Beam.Handover.USUAL,
            beam.has("plasma") ? carrier(beam) : Beam.Carrier.AUTO,
            injected,
            direction));
  }

  /** Earlier formats knew only beams along x. */
  private BeamDirection direction(
      Section beam, List<InjectedBeam> emitters, List<Beam.Plane> planes) {
    if (beam.has("axis")) {
      int axis = straightAxes().indexOf(beam.choice("axis", straightAxes()));
      return BeamDirection.along(axis, problem, emitters);
    }
    return root.reading.format < 3
        ? BeamDirection.ALONG_X
        : BeamDirection.of(problem, emitters, planes);
  }

  private List<String> straightAxes() {
    return Grid.CARTESIAN.subList(0, grid.isAxisymmetric() ? 1 : grid.dimensions());
  }

  private void requireGivenPotential() {
    if (problem.surfaces().stream()
        .noneMatch(surface -> surface.potential() instanceof PotentialBoundary.Fixed)) {
      root.refuse(
          "boundary",
          "without a plasma nothing fixes the potential; give a side or an electrode one");
    }
  }

  private Beam.Carrier carrier(Section beam) {
    Beam.Carrier carrier = beam.choice("plasma", Beam.Carrier.class);
    String why = "it is for a steady run; in time, set numerics.ions";
    if (carrier == Beam.Carrier.RAYS && !root.reading.steady) {
      beam.refuse("plasma", why);
    } else if (carrier == Beam.Carrier.FLUID && !root.reading.steady) {
      beam.refuseIdle("plasma", why);
    } else if (carrier == Beam.Carrier.FLUID && !problem.hasFluid()) {
      beam.refuse(
          "plasma",
          "a fluid needs [plasma] and positive species; remove this, and rays carry them");
    }
    return carrier;
  }

  private List<Beam.Plane> planes() {
    Set<String> taken = new HashSet<>();
    List<Beam.Plane> planes = new ArrayList<>();

    for (Section plane : root.sections("plane")) {
      String name = fileName(plane, taken);
      List<String> given = Grid.CARTESIAN.stream().filter(plane::has).toList();
      String key = given.isEmpty() ? "x" : given.get(given.size() - 1);
      int axis = straightAxes().indexOf(key);
      if (given.size() > 1 || axis < 0) {
        plane.refuse(
            key,
            "a plane lies across one of the grid's straight axes; give only "
                + String.join(" or ", straightAxes()));
        continue;
      }
      double at = place(plane, key, grid.axis(axis));
      Range shares = Range.between(0.1, 1, "a share from 0.1 to 1, such as 0.95");
      double core = plane.optionalNumber("core", shares).orElse(1);
      planes.add(new Beam.Plane(name, axis, at, region(plane, grid), core));
    }
    return List.copyOf(planes);
  }

  /** A coordinate on an axis. */
  static double place(Section table, String key, Axis axis) {
    String words =
        "a place on the grid, from %s to %s"
            .formatted(Numbers.of(axis.min()), Numbers.of(axis.max()));
    Range within =
        new Range(at -> snapped(at, axis) >= axis.min() && snapped(at, axis) <= axis.max(), words);
    return snapped(table.number(key, within), axis);
  }

  /** A coordinate, which is moved onto a side if it only differs from that by rounding. */
  static double snapped(double at, Axis axis) {
    double slack = 1e-12 * axis.length();
    return (Math.abs(at - axis.min()) <= slack
            ? axis.min()
            : Math.abs(at - axis.max()) <= slack ? axis.max() : at)
        + 0.0;
  }

  /** The name of a table that has a file of its own. */
  static String fileName(Section table, Set<String> taken) {
    String name = SurfaceReader.uniqueName(table, taken);
    if (name.matches("(?s)\\..*|.*[/\\\\].*")
        || name.getBytes(StandardCharsets.UTF_8).length > 200) {
      table.refuse(
          "name", "it names a file too; keep it short, with no / or \\ and no leading dot");
    }
    return name;
  }

  /** The part of a plane or a surface that a table measures. */
  static Shape region(Section table, Grid grid) {
    return table.has("region") ? table.region(grid) : Beam.Plane.EVERYWHERE;
  }

  private List<Integer> mirrors(Section beam, int axis) {
    List<String> sides = problem.sides().stream().map(Surface::name).toList();
    List<Integer> mirrors =
        beam.words("mirrors", sides).stream().distinct().map(sides::indexOf).sorted().toList();
    if (mirrors.stream()
        .anyMatch(
            side ->
                side / 2 == axis
                    || grid.isAxisymmetric()
                    || !problem.sides().get(side).isMirror()
                    || (side % 2 == 0 && mirrors.contains(side + 1)))) {
      beam.refuse(
          "mirrors",
          "a mirror is a side along the beam that is a wall with no field across it; name at most one for each axis");
    }
    return mirrors;
  }
}
