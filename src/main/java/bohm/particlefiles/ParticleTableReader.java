package bohm.particlefiles;

import bohm.data.Heading;
import bohm.data.NumberTable;
import bohm.data.TableReader;
import bohm.geometry.BeamFrame;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.particlefiles.ParticleFile.Recorded;
import bohm.text.Numbers;
import bohm.text.Spelling;
import bohm.text.TextDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads particles from a text table whose heading names its columns, such as the CSV that Bohm
 * exports.
 */
final class ParticleTableReader {
  /** A heading has so many known labels, and stands within so many lines. */
  private static final int LEAST_LABELS = 3;

  private static final int HEAD = 200;

  /** If a larger share of the angles is beyond a right angle, they are not in radians. */
  private static final double MOST_STEEP = 0.05;

  /** The energies of the velocities and those of their own column may differ by this share. */
  private static final double SAME_ENERGY = 0.03;

  /** The golden angle, which spreads the rows of a round beam evenly about its axis. */
  private static final double TURN = 2.399_963_229_728_653;

  private final ParticleColumns columns;
  private final NumberTable table;
  private final ParticleKind species;
  private final boolean lenient;

  /** The rows of the species' particles that are not lost. */
  private final int[] rows;

  private final boolean round;
  private final boolean byVelocity;

  /** The file's names for the beam's axis, and for the two across it. */
  private final String x;

  private final String y;
  private final String z;

  /** Negative if the last of those must be reversed to keep the axes right-handed. */
  private final double signOfZ;

  private ParticleTableReader(ParticleColumns columns, ParticleKind species, boolean lenient) {
    this.lenient = lenient;
    this.columns = columns;
    this.species = species;
    table = columns.table;
    rows = ofSpecies(ofName(IntStream.range(0, table.rows()).filter(this::isAlive).toArray()));
    round = columns.has("r") && !columns.has("y");
    byVelocity =
        Stream.of("vx", "vz").anyMatch(columns::has)
            && !(columns.has("energy")
                && Stream.of("x_angle", "y_angle", "r_angle").anyMatch(columns::has));
    boolean alongY =
        !byVelocity
            && Stream.of("y", "x_angle", "z_angle").allMatch(columns::has)
            && !columns.has("y_angle");
    int axis = alongY ? 1 : runsAlongZ() ? 2 : 0;
    x = Grid.CARTESIAN.get(axis);
    y = round ? "r" : Grid.CARTESIAN.get(Grid.axisAcross(axis, 0));
    z = round ? "azimuth" : Grid.CARTESIAN.get(Grid.axisAcross(axis, 1));
    signOfZ = BeamFrame.ofAxis(axis).second().coordinate(Grid.axisAcross(axis, 1));
  }

  static ParticleFile read(String file, byte[] bytes, ParticleKind species, boolean lenient) {
    List<String> head = TextDecoder.lines(bytes).limit(HEAD).toList();
    // A comment above the heading may name the columns too, so the last such line counts.
    int line =
        head.stream()
            .filter(text -> !text.matches("[-+0-9.,;eE\\s]*"))
            .filter(text -> Heading.count(text, ParticleColumns::isKnown) >= LEAST_LABELS)
            .reduce((above, below) -> below)
            .map(text -> head.indexOf(text) + 1)
            .orElse(0);
    NumberTable table = TableReader.read(file, TextDecoder.lines(bytes), line);
    Heading heading = Heading.of(table, ParticleColumns::isKnown, LEAST_LABELS);
    if (line == 0) {
      throw heading.fault(
          "no line names the columns; start the table with a line such as "
              + ParticleColumns.EXAMPLE);
    } else if (heading.line() != line) {
      throw table.at(
          line,
          "the heading does not name the %s columns of the rows; name each once, and part them by commas or semicolons"
              .formatted(table.columns()));
    }
    double mass = species.restEnergy() / ParticleKind.ATOMIC_MASS;
    return new ParticleTableReader(
            new ParticleColumns(lenient ? heading.withoutProse() : heading, mass, lenient),
            species,
            lenient)
        .particles();
  }

  private boolean isAlive(int row) {
    return Stream.of("loss", "alive", "status")
        .filter(columns::has)
        .allMatch(name -> isAlive(row, name));
  }

  /** Programs number a status in different ways, so only its words are taken. */
  private boolean isAlive(int row, String name) {
    String flag = columns.text(row, name).toLowerCase(Locale.ROOT);
    boolean number = flag.matches("-?[0-9].*");
    if (flag.matches("alive|live|ok|active|lost|dead")) {
      return !flag.matches("lost|dead");
    } else if (!name.equals("status") && (number || flag.matches("true|yes|false|no"))) {
      return flag.matches(name.equals("loss") ? "0|false|no" : "1|true|yes");
    } else if (number && flag.equals(columns.text(0, name))) {
      return true;
    }
    throw table.at(
        table.line(row),
        "\"%s\" does not tell whether the particle is lost; give a column \"loss\" that is 0 for those that are not, or one \"alive\" that is 1"
            .formatted(Spelling.shorten(name + " " + flag)));
  }

  /** A file of one species may call it anything but the name of another. */
  private int[] ofName(int[] all) {
    if (!columns.has("species")) {
      return all;
    }
    List<String> found =
        Arrays.stream(all).mapToObj(row -> columns.text(row, "species")).distinct().toList();
    if (found.size() > 1 && found.contains("")) {
      throw table.at(
          table.line(those(all, row -> columns.text(row, "species").isEmpty())[0]),
          "this row names no species, and the file has several; name its own, or remove it");
    } else if (found.stream().filter(name -> plain(name).equals(plain(species.name()))).count()
        > 1) {
      throw columns.heading.fault(
          "the table spells the species %s in several ways; write it alike in every row"
              .formatted(species.name()));
    } else if (found.contains(species.name())) {
      return those(all, row -> columns.text(row, "species").equals(species.name()));
    } else if (found.size() > 1
        || found.stream()
            .anyMatch(
                name ->
                    (!lenient || ParticleKind.known(name).isPresent())
                        && IonName.rulesOut(name, species))) {
      throw columns.heading.fault(
          "the table holds %s, and not the emitter's species; name that as the file does"
              .formatted(Spelling.shorten(String.join(", ", found))));
    }
    return all;
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}0-9+-]", "");
  }

  private int[] ofSpecies(int[] all) {
    double mass = species.restEnergy() / ParticleKind.ATOMIC_MASS;
    int[] own =
        species.among(
            all,
            row -> ParticleKind.ATOMIC_MASS * columns.get(row, "mass", mass),
            row -> columns.get(row, "charge", species.charge()));
    if (own.length == 0 && all.length > 0) {
      throw table.at(
          table.line(all[0]),
          "this particle has %s u and %s e, and none has the emitter's %s u and %s e; give the emitter a species of the file's"
              .formatted(
                  Numbers.of(columns.get(all[0], "mass", mass)),
                  Numbers.of(columns.get(all[0], "charge", species.charge())),
                  Numbers.of(mass),
                  Numbers.of(species.charge())));
    }
    return own;
  }

  /** Accelerator codes have the beam along z. IBSimu gives the beam's own axis a slope of 1. */
  private boolean runsAlongZ() {
    if (round) {
      return columns.has("vz") || (columns.has("z") && !columns.has("x"));
    } else if (!byVelocity) {
      return columns.has("x_angle") && !all(row -> columns.get(row, "x_angle") == 1);
    } else if (!columns.has("x")
        || !all(
            row ->
                Math.abs(columns.get(row, "vz", 0))
                    > StrictMath.hypot(columns.get(row, "vx", 0), columns.get(row, "vy", 0)))) {
      return false;
    } else if (all(row -> columns.get(row, "x") == columns.get(rows[0], "x")) && rows.length > 0) {
      throw columns.heading.fault(
          "the particles move along z but lie on one plane across x, so either may be the beam's axis; for z give x', y' and the energy, and for x remove its column");
    }
    return true;
  }

  private ParticleFile particles() {
    boolean flat = !round && !columns.has(z) && !columns.has(z + "_angle");
    // TraceWin's z and z' are a phase and a momentum, on one plane.
    boolean deep = !(x.equals("z") && columns.has("z_angle"));
    String weight = columns.has("current") ? "current" : "weight";
    List<Recorded> particles = new ArrayList<>();
    for (int row : rows) {
      Point place =
          new Point(
              deep ? columns.get(row, x, 0) : 0,
              columns.get(row, y),
              flat || round ? 0 : columns.get(row, z));
      Point direction =
          byVelocity
              ? new Point(
                  columns.get(row, "v" + x),
                  columns.get(row, "v" + y),
                  columns.get(row, "v" + z, 0))
              : new Point(
                  1,
                  columns.get(row, y + "_angle"),
                  flat || round
                      ? columns.get(row, z + "_angle", 0)
                      : columns.get(row, z + "_angle"));
      Recorded one =
          new Recorded(
              row + 1,
              place.with(2, signOfZ * place.z()),
              direction.with(2, signOfZ * direction.z()),
              energy(row, direction),
              Math.abs(columns.get(row, weight, 1)));
      particles.addAll(round ? ring(one) : List.of(one));
    }
    if (!lenient) {
      requireABeam(weight);
    }
    double current =
        columns.has("current") ? particles.stream().mapToDouble(Recorded::weight).sum() : 0;
    return ParticleFile.of(
        table.file(),
        particles,
        current,
        lenient ? OptionalInt.empty() : columns.lackingDimensions());
  }

  private double energy(int row, Point direction) {
    double beta = byVelocity ? direction.length() / ParticleKind.LIGHT_SPEED : 0;
    double rest = species.restEnergy();
    double energy =
        byVelocity
            ? ParticleKind.energy(rest * beta / Math.sqrt(1 - beta * beta), rest)
            : columns.get(row, "energy");
    if (!(energy > 0 && beta < 1)) {
      throw table.at(
          table.line(row),
          beta < 1
              ? "this particle does not move; give it an energy above 0, or remove it"
              : "this particle is as fast as light; check the unit of its velocity");
    } else if (Math.abs(columns.get(row, "energy", energy) / energy - 1) > SAME_ENERGY) {
      throw table.at(
          table.line(row),
          "this velocity gives the emitter's species %s eV, which is not the row's energy; check the species' mass, and the units"
              .formatted(Numbers.of(energy)));
    }
    return energy;
  }

  private void requireABeam(String weight) {
    for (String angle : List.of(y + "_angle", z + "_angle")) {
      if (!byVelocity
          && columns.has(angle)
          && !columns.label(angle).toLowerCase(Locale.ROOT).contains("slope")
          && those(rows, row -> Math.abs(columns.get(row, angle)) > Math.PI / 2).length
              > MOST_STEEP * rows.length) {
        throw columns.heading.fault(
            "the column \"%s\" has angles beyond a right angle, which no beam has; give its unit, as in y_angle [mrad], or if they are slopes, call it y_slope or z_slope"
                .formatted(Spelling.shorten(columns.label(angle))));
      }
    }
    if (columns.has("current") && columns.has("weight")) {
      throw columns.heading.fault(
          "both a current and a weight tell what a row stands for; head one of them \"skip\"");
    } else if (!all(row -> columns.get(row, weight, 1) >= 0)
        && !all(row -> columns.get(row, weight, 1) <= 0)) {
      throw columns.heading.fault(
          "the column %s has both signs, as two species would; add a column species or charge"
              .formatted(weight));
    }
  }

  /** A row of a round beam is a ring. Four particles a quarter turn apart have its moments. */
  private static List<Recorded> ring(Recorded one) {
    List<Recorded> ring = new ArrayList<>();
    for (int quarter = 0; quarter < 4; quarter++) {
      double angle = TURN * (one.number() - 1) + quarter * Math.PI / 2;
      ring.add(
          new Recorded(
              one.number(),
              turned(one.place(), angle),
              turned(one.direction(), angle),
              one.energy(),
              one.weight() / 4));
    }
    return ring;
  }

  private static Point turned(Point point, double angle) {
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    return new Point(
        point.x(), cos * point.y() - sin * point.z(), sin * point.y() + cos * point.z());
  }

  private boolean all(IntPredicate test) {
    return Arrays.stream(rows).allMatch(test);
  }

  private static int[] those(int[] rows, IntPredicate test) {
    return Arrays.stream(rows).filter(test).toArray();
  }
}
