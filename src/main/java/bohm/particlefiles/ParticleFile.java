package bohm.particlefiles;

import bohm.geometry.Point;
import bohm.model.Particle;
import bohm.model.PhaseSpace;
import bohm.text.TextException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * The particles of one species in a file, in metres and electronvolts.
 *
 * @param backward whether the file says that they run against its axis
 * @param current the magnitude of the beam's, if the file tells it
 * @param lacking the dimensions for each metre of which that current is given, if the file tells
 *     them
 */
public record ParticleFile(
    List<Particle> particles, boolean backward, OptionalDouble current, OptionalInt lacking) {
  /**
   * A particle that starts across the beam has no slope, and gets this share of its speed along it.
   */
  private static final double SIDEWAYS = 1e-9;

  /**
   * A particle as a file has it, with the axes turned to Bohm's.
   *
   * @param number its row or its place in the file, from one
   * @param direction of any length
   */
  record Recorded(int number, Point place, Point direction, double energy, double weight) {}

  /**
   * Reads a file of any of the formats.
   *
   * @param lenient whether unknown columns, speciesTypes, units in prose and steep angles are
   *     passed over, as in the first format of cases
   * @throws TextException with the cause and the cure
   */
  public static ParticleFile read(
      String file, byte[] bytes, ParticleKind species, boolean lenient) {
    String name = file.toLowerCase(Locale.ROOT);
    boolean hdf = bytes.length > 4 && bytes[1] == 'H' && bytes[2] == 'D' && bytes[3] == 'F';
    return name.endsWith(".dst")
        ? DstReader.read(file, bytes, species)
        : hdf || name.matches(".*\\.(h5|hdf5?)")
            ? OpenPmdReader.read(file, bytes, species, lenient)
            : ParticleTableReader.read(file, bytes, species, lenient);
  }

  /**
   * Checks a file's particles. Those that were recorded at one time lie at different places along
   * the beam, and keep their depth from their mean.
   *
   * @param current zero if the file does not tell it
   */
  static ParticleFile of(String file, List<Recorded> all, double current, OptionalInt lacking) {
    double sign =
        all.stream().mapToDouble(one -> one.weight * one.direction.x()).sum() < 0 ? -1 : 1;
    double mean = all.stream().mapToDouble(one -> one.place.x()).average().orElse(0);
    boolean onePlane = all.stream().allMatch(one -> one.place.x() == all.get(0).place.x());
    List<Particle> particles = new ArrayList<>();
    for (Recorded one : all) {
      double speed = one.direction.length();
      if (!(Double.isFinite(one.place.length() + speed + one.energy + one.weight)
          && one.energy > 0)) {
        throw new TextException(
            "%s: particle %s has no energy, or a value that is not finite; export the beam again without its lost particles"
                .formatted(file, one.number));
      } else if (sign * one.direction.x() < 0) {
        throw new TextException(
            "%s: particle %s does not move in the beam's direction; give each direction an emitter and a file of its own"
                .formatted(file, one.number));
      }
      double forward = Math.max(sign * one.direction.x(), SIDEWAYS * speed);
      particles.add(
          new Particle(
              one.place.y(),
              one.place.z(),
              one.direction.y() / forward,
              one.direction.z() / forward,
              one.energy,
              one.weight,
              onePlane ? 0 : sign * (one.place.x() - mean)));
    }
    if (particles.stream().noneMatch(one -> one.weight() > 0)) {
      throw new TextException(
          file
              + ": there is no particle that carries a current; take a plane that the beam reaches");
    }
    boolean told = current > 0 && Double.isFinite(current);
    return new ParticleFile(
        particles, sign < 0, told ? OptionalDouble.of(current) : OptionalDouble.empty(), lacking);
  }

  /** Its particles, with weights that add up to one and energies in a unit. */
  public PhaseSpace.Listed phaseSpace(double energyUnit) {
    double total = particles.stream().mapToDouble(Particle::weight).sum();
    return new PhaseSpace.Listed(
        particles.stream()
            .filter(one -> one.weight() > 0)
            .map(one -> one.scaled(1 / energyUnit, 1 / total))
            .toList());
  }
}
