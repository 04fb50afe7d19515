package bohm.config;

import bohm.geometry.Interval;
import bohm.model.Beam;
import bohm.model.InjectedBeam;
import bohm.model.Ions;
import bohm.model.Problem;
import bohm.model.Relativity;
import bohm.model.SchemeKind;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Reads what {@code [numerics]} says of the ions in a run in time. */
final class IonsReader {
  /** At this share of the speed of light, a beam's own magnetic field cancels 1% of its charge. */
  private static final double FASTEST = 0.1;

  private IonsReader() {}

  static Ions read(Section root, SchemeKind scheme, Units units) {
    Section numerics = root.section("numerics");
    if (!root.reading.steady) {
      // Earlier formats had the fluid alone, but for rays, whose place the particles take.
      boolean hadRays =
          Stream.of("beam", "plane", "emitter", "magnetic").anyMatch(root::has)
              || root.sections("electrode").stream()
                  .anyMatch(electrode -> electrode.has("emission"));
      numerics.withDefault("ions", root.reading.format >= 3 || hadRays ? "auto" : "fluid");
    }
    String word =
        numerics.has("ions")
            ? numerics.choice("ions", List.of("auto", "fluid", "particles"))
            : root.reading.format < 3 || root.reading.declinesRays ? "fluid" : "auto";
    boolean posesThePaper =
        !scheme.handlesDevices()
            || (!units.si() && !root.lists("electrode") && !root.lists("dielectric"));
    OptionalDouble particles =
        numerics.optionalNumber("particles", Range.whole(1, Limits.PARTICLES_A_CELL));
    return new Ions(
        word.equals("auto") && posesThePaper
            ? Ions.Method.AUTO_WITH_SHOCKS
            : Ions.Method.valueOf(word.toUpperCase(Locale.ROOT)),
        particles.stream().mapToInt(count -> (int) count).findAny(),
        (long) numerics.optionalNumber("seed", Range.whole(0, Integer.MAX_VALUE)).orElse(0));
  }

  /** Refuses what a run in time cannot give with the ions that it asks for. */
  static void requireFit(Section root, Problem problem, double end) {
    double lightSpeed = problem.beam().map(Beam::lightSpeed).orElse(Double.NaN);
    double speed = Math.sqrt(2 * Relativity.highestVoltage(problem, Interval.between(0, end)));
    for (InjectedBeam beam : problem.emitters()) {
      if (problem.composition().species().get(beam.species()).speed() * speed
          > FASTEST * lightSpeed) {
        root.refuseAt(
            "emitter." + beam.name(),
            "so fast a beam feels its own magnetic field, which only a steady run has; add [steady]");
      }
    }
    if (problem.numerics().ions().method() == Ions.Method.FLUID) {
      problem
          .beyondTheFluid()
          .ifPresent(
              what ->
                  root.section("numerics")
                      .refuse(
                          "ions",
                          "the fluid cannot do " + what + "; use \"auto\" or \"particles\""));
    }
    for (Section electrode : root.sections("electrode")) {
      if (electrode.has("sputter")) {
        electrode.refuse(
            "sputter", "only a steady run gives the wear; add [steady], or remove this");
      }
    }
  }
}
