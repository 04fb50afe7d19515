package bohm.config;

import bohm.expression.Expression;
import bohm.expression.Operators;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.model.Electrons;
import bohm.model.PotentialBoundary;
import bohm.model.Profile;
import bohm.model.Quantity;
import bohm.model.Surface;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads {@code plasma.potential}, and the generator and capacitor behind a floating surface. */
final class CircuitReader {
  private static final String POTENTIAL = "potential";
  private static final List<String> WORDS = List.of("auto", "floating");

  private final Section plasma;
  private final Section time;
  private final Units units;
  private final boolean steady;

  /** The plasma's potential if it changes as the case says. A constant one is in the units. */
  private final Optional<Expression> moving;

  CircuitReader(Section root, Units units) {
    this.units = units;
    steady = root.reading.steady;
    plasma = root.section("plasma");
    time = root.section("time");
    moving =
        units.si() && plasma.has(POTENTIAL)
            ? Optional.of(given(plasma, units)).filter(Expression::dependsOnTime)
            : Optional.empty();
    moving.ifPresent(any -> ScheduleReader.requireTime(root, plasma.path(POTENTIAL)));
    if (moving.isPresent() && steady && root.lists("background")) {
      plasma.refuse(
          POTENTIAL, "it depends on t, and the backgrounds need a constant one; take t out");
    }
  }

  /** The potential that is zero in scaled units. */
  static double reference(Section plasma) {
    Expression given =
        given(plasma.withDefault(POTENTIAL, plasma.reading.format < 3 ? 0L : "auto"), Units.SCALED);
    return given.isConstant() ? given.at(0, 0, 0, 0) : 0;
  }

  private static Expression given(Section plasma, Units units) {
    return plasma.word(POTENTIAL, WORDS).isPresent()
        ? Expression.constant(0)
        : plasma.field(POTENTIAL, units.withTime(plasma.reading.names(List.of())), Range.ANY);
  }

  /** A surface's potential in scaled units, which count from the plasma's. */
  Profile relative(Expression potential) {
    return units.scaled(
        Quantity.POTENTIAL,
        moving.map(own -> potential.with(Operators.MINUS, own).compiled()).orElse(potential));
  }

  PotentialBoundary.Floating floating(Section surface) {
    boolean driven = surface.has("drive");
    if (steady && driven) {
      surface.refuse("drive", "a steady run has no waveforms; remove [steady], or remove this");
    } else if (steady && !time.has("end")) {
      surface.refuseIdle("capacitance", "nothing charges in a steady run; remove [steady]");
    }
    if (steady) {
      return new PotentialBoundary.Floating(new Profile.Constant(0), 0, OptionalDouble.empty());
    }
    Profile drive =
        relative(
            driven
                ? surface.field(
                    "drive", units.withTime(surface.reading.names(List.of())), Range.ANY)
                : Expression.constant(0));
    double capacitance =
        surface.optionalNumber("capacitance", Range.NOT_NEGATIVE).stream()
            .map(farads -> farads * units.temperature() / units.charge())
            .findAny()
            .orElse(driven ? Double.POSITIVE_INFINITY : 0);
    if (driven && capacitance == 0) {
      surface.refuse(
          "capacitance", "no drive passes a capacitance of 0; raise it, or remove the drive");
    }
    double end = units.scaledTime(time.peekNumber("end"));
    OptionalDouble period = OptionalDouble.empty();
    if (capacitance > 0 && time.has("period")) {
      period = OptionalDouble.of(units.scaledTime(time.peekNumber("period")));
    } else if (Double.isInfinite(capacitance)
        && drive.over(Extent.of(Point.ZERO), new Interval(0, end)).width() == 0) {
      // A drive of no amplitude, as at the start of a sweep, leaves the surface to float by itself.
      capacitance = 0;
    } else if (Double.isInfinite(capacitance) && surface.reading.problems.isEmpty()) {
      period = DrivePeriod.of(drive, end);
      if (period.isEmpty()) {
        surface.refuse(
            "drive",
            "it does not repeat within the second half of the run, so it has no mean for the bias to follow; give time.period, or a capacitance");
      }
    }
    return new PotentialBoundary.Floating(drive, capacitance, period);
  }

  Electrons electrons(List<Surface> surfaces) {
    if (!units.si() || !plasma.has(POTENTIAL)) {
      return Electrons.FIXED;
    }
    String word = plasma.word(POTENTIAL, WORDS).orElse("");
    boolean earthed = surfaces.stream().anyMatch(Surface::isEarthed);
    boolean tied = surfaces.stream().anyMatch(Surface::tiesPlasma);
    if (word.equals("floating") && steady) {
      plasma.refuse(
          POTENTIAL,
          "the plasma can float only in a run in time; remove [steady], or give it a value");
    } else if (word.equals("floating") && !earthed) {
      plasma.refuse(
          POTENTIAL,
          "nothing joins the plasma to earth; give a surface that takes ions a potential or a capacitance");
    }
    return new Electrons(
        units.electronSpeed(),
        moving.map(own -> units.scaled(Quantity.POTENTIAL, own)).orElse(new Profile.Constant(0)),
        word.equals("floating")
            ? Electrons.Reference.FLOATING
            : word.equals("auto") && earthed && !tied
                ? steady ? Electrons.Reference.HELD : Electrons.Reference.RISING
                : Electrons.Reference.GIVEN);
  }
}
