package bohm.config;

import bohm.model.Beam;
import bohm.model.Distribution;
import bohm.model.Periods;
import bohm.model.Problem;
import bohm.model.Surface;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Reads {@code [[distribution]]}. */
record DistributionReader(Section root, Units units, Problem problem) {
  List<Distribution> read(Schedule schedule) {
    Set<String> taken = new HashSet<>();
    List<Distribution> distributions = new ArrayList<>();
    for (Section table : root.sections("distribution")) {
      String name = BeamReader.fileName(table, taken);
      if (table.has("surface") == table.has("plane")) {
        table.refuse(
            "surface", "a distribution is taken in one place; give either surface or plane");
      }
      distributions.add(
          new Distribution(
              name,
              table.has("surface") ? surface(table) : -1,
              table.has("plane") ? plane(table) : Optional.empty(),
              BeamReader.region(table, problem.grid()),
              start(table, schedule)));
    }
    return List.copyOf(distributions);
  }

  private int surface(Section table) {
    List<String> names = problem.surfaces().stream().map(Surface::name).toList();
    int surface = table.placeAmong("surface", names, "surface", "add one");
    if (surface >= 0 && !problem.surfaces().get(surface).ions().carriesCurrent()) {
      table.refuse(
          "surface",
          "no ion lands on "
              + names.get(surface)
              + "; give it ions = \"absorbing\", or name another");
    }
    return surface;
  }

  private Optional<Beam.Plane> plane(Section table) {
    List<Beam.Plane> planes = problem.planes();
    List<String> names = planes.stream().map(Beam.Plane::name).toList();
    int plane = table.placeAmong("plane", names, "plane", "add a [[plane]]");
    return plane < 0 ? Optional.empty() : Optional.of(planes.get(plane));
  }

  private OptionalDouble start(Section table, Schedule schedule) {
    OptionalDouble start =
        table.optionalNumber("start", Range.NOT_NEGATIVE).stream().map(units::scaledTime).findAny();
    if (root.reading.steady && schedule.end() == 0) {
      table.refuseIdle(
          "start", "a steady run has no time; add time.end if the case is for both kinds of run");
    } else if (!root.reading.steady && start.orElse(0) > 0) {
      Periods periods = new Periods(schedule.period());
      if (periods.firstFrom(start.getAsDouble()) >= periods.lastUpTo(schedule.end())) {
        table.refuse(
            "start",
            "the run ends before it has counted %s; start earlier, or raise time.end"
                .formatted(schedule.period().isPresent() ? "a whole period" : "an ion"));
      }
    }
    return start;
  }
}
