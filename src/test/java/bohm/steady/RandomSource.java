package bohm.steady;

import bohm.config.Case;
import bohm.grid.Axis;
import bohm.verify.VerificationRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * An ion source of two or three electrodes, drawn by a seed. Its aperture has a radius of 0.5 to 3
 * mm and its gap 2 to 6 such radii. It draws ions of mass 1 to 131 by 2 to 30 kV, at 15 to 75% of
 * Child and Langmuir's current. No surface is made to lie on a face of the grid.
 */
public final class RandomSource {
  /** The figures by which a source is judged. */
  public static final List<String> FIGURES =
      List.of(
          "planes.exit.current",
          "planes.exit.y.rms_size",
          "planes.exit.y.rms_angle",
          "planes.exit.y.emittance");

  private static final double[] MASSES = {1, 2, 4, 14, 40, 84, 131};

  /** The grid's radius, in the aperture's. */
  private static final int WIDTH = 2;

  /** The plain family, and others that each differ from it in one way. */
  public enum Kind {
    PLAIN,
    /** A slit on a planar grid. */
    SLIT,
    /** The cells are smallest at the aperture's rim. */
    STRETCHED,
    /** The rim is a half circle. */
    ROUNDED,
    /** The first electrode is a foil, a fiftieth of the aperture's radius thick. */
    FOIL
  }

  private final Kind kind;
  private final SplittableRandom random;

  private RandomSource(Kind kind, long seed) {
    this.kind = kind;
    random = new SplittableRandom(seed);
  }

  /** The source of a seed, with about so many cells on the aperture's radius. */
  public static Case of(Kind kind, long seed, int cells) {
    String text = new RandomSource(kind, seed).draw(cells);
    return Case.parse(
        kind == Kind.SLIT ? text.replaceAll("\\br\\b", "y") : text,
        "source-" + seed + ".toml",
        kind == Kind.STRETCHED
            ? List.of("grid.x.spacing=1 + 0.4 * abs(x / a)", "grid.r.spacing=1 + abs(r / a - 1)")
            : List.of());
  }

  /** The source of a seed, whose grid Bohm chooses for an accuracy. */
  public static Case to(double accuracy, Kind kind, long seed) {
    return withoutCells(of(kind, seed, 16), accuracy);
  }

  /** A case whose grid Bohm chooses for an accuracy. */
  public static Case withoutCells(Case given, double accuracy) {
    String text = given.resolved().replaceAll(", cells = [^}]*", " ");
    return Case.parse(text, given.file(), List.of("steady.accuracy=" + accuracy));
  }

  /**
   * A case on two or three times the cells an axis of the grid on which a run of it ended, with
   * 240,000 rays.
   */
  public static Case finerThan(VerificationRun run, Case input) {
    // The inflow's current is exact, so the run ends on this grid.
    List<String> overrides = new ArrayList<>(List.of("steady.figures=['surfaces.x_min.current']"));

    for (Axis axis : run.grid().refined(run.grid().cells() < 25_000 ? 3 : 2, 1).axes()) {
      overrides.add("grid." + axis.name() + ".faces=" + Arrays.toString(axis.innerFaces()));
    }
    // The results take four times the rays of an iteration, for each species.
    overrides.add("beam.rays=" + 240_000 / 4 / input.problem().composition().species().size());
    return input.with(overrides);
  }

  /** A quarter of a round source in three dimensions, whose grid Bohm chooses for an accuracy. */
  public static Case inThreeDimensions(double accuracy, Kind kind, long seed) {
    String text =
        new RandomSource(kind, seed)
            .draw(16)
            .replaceAll(", cells = \\d+", "")
            .replaceAll("(?m)^r = (.*)$", "y = $1\nz = $1")
            .replaceAll("\\br\\b", "hypot(y, z)");
    return Case.parse(text, "source-" + seed + ".toml", List.of("steady.accuracy=" + accuracy));
  }

  private String draw(int cells) {
    double radius = between(0.5e-3, 3e-3);
    double gap = between(2, 6);
    double volts = 2000 * StrictMath.pow(15, random.nextDouble());
    double mass = MASSES[random.nextInt(MASSES.length)];
    double perveance = between(0.15, 0.75);
    double electronTemperature = between(2, 8);
    double ionTemperature = between(0.1, 1);
    boolean three = random.nextBoolean();
    double rim = between(0.95, 1.05);
    double thickness = between(0.25, 0.6);
    double chamfer = random.nextInt(3) == 0 ? 0 : between(0.5, 2.4);
    double bore = between(0.8, 1.3);
    double depth = between(0.75, 1.1);
    double length = Math.ceil(2 * (depth + gap + (three ? 2.6 : 1.8))) / 2;
    double pull = three ? 1.1 * volts : volts;
    double current =
        perveance
            * 4
            / 9
            * 8.854e-12
            * Math.sqrt(2 * 1.602e-19 / (mass * 1.6605e-27))
            * StrictMath.pow(pull, 1.5)
            / (gap * radius * gap * radius);
    String text =
        """
        units = "SI"
        [constants]
        a = %.6g
        d = %.6g
        [plasma]
        electron_temperature = %.4f
        ion_mass = %.0f
        [grid]
        x = { min = "%.4f*a", max = "%.4f*a", cells = %d }
        r = { min = 0, max = "%d*a", cells = %d }
        [boundary]
        x_min = { ions = "inflow", current_density = %.6g }
        x_max = { ions = "absorbing", potential = %.1f }
        [steady]
        [beam]
        temperature = %.4f
        [[plane]]
        name = "exit"
        x = "%.4f*a"
        [[electrode]]
        name = "source"
        region = "%s"
        potential = %.3f
        [[electrode]]
        name = "puller"
        region = "x > d && x < d + a && r > %.4f*a"
        potential = %.1f
        """
            .transform(
                form ->
                    String.format(
                        Locale.ROOT,
                        form,
                        radius,
                        gap * radius,
                        electronTemperature,
                        mass,
                        -depth,
                        length - depth,
                        Math.round(length * cells),
                        WIDTH,
                        WIDTH * cells,
                        current,
                        -volts,
                        ionTemperature,
                        length - depth - 0.2,
                        aperture(thickness, rim, chamfer),
                        -between(4, 6) * electronTemperature,
                        bore,
                        -pull));
    return three ? text + ground(bore + between(0.05, 0.3), -volts) : text;
  }

  private String aperture(double thickness, double rim, double chamfer) {
    return switch (kind) {
      case ROUNDED ->
          String.format(
              Locale.ROOT,
              "hypot(x/a - %1$.4f, max(0, %2$.4f - r/a)) < %1$.4f",
              thickness / 2,
              rim + thickness / 2);
      case FOIL -> String.format(Locale.ROOT, "x > 0 && x < 0.02*a && r > %.4f*a", rim);
      default ->
          String.format(
              Locale.ROOT, "x > 0 && x < %.4f*a && r > %.4f*a + %.4f*x", thickness, rim, chamfer);
    };
  }

  private static String ground(double bore, double potential) {
    return String.format(
        Locale.ROOT,
        """
        [[electrode]]
        name = "ground"
        region = "x > d + 1.4*a && x < d + 2.2*a && r > %.4f*a"
        potential = %.1f
        """,
        bore,
        potential);
  }

  private double between(double low, double high) {
    return random.nextDouble(low, high);
  }
}
