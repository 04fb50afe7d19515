package bohm.particlefiles;

import bohm.geometry.BeamFrame;
import bohm.geometry.Point;
import bohm.text.TextException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the particles of an openPMD file in HDF5: a plane of Bohm's, the BeamPhysics extension, or
 * the last iteration of another program's output. The axis along which they move fastest becomes x.
 */
final class OpenPmdReader {
  private static final double ELEMENTARY_CHARGE = 1.602176634e-19;
  private static final double LIGHT_SPEED = ParticleKind.LIGHT_SPEED;
  private static final List<String> AXES = List.of("x", "y", "z");

  private final String file;
  private final Group group;
  private final int count;
  private final boolean lenient;

  private OpenPmdReader(String file, Group group, boolean lenient) {
    this.lenient = lenient;
    this.file = file;
    this.group = group;
    Node first = find(group, "momentum/x").orElseThrow(() -> missing("momentum/x"));
    count =
        (int) (first instanceof Dataset dataset ? dataset.getSize() : number(first, "shape", 0));
  }

  static ParticleFile read(String file, byte[] bytes, ParticleKind species, boolean lenient) {
    try (HdfFile hdf = HdfFile.fromBytes(bytes)) {
      Attribute units = hdf.getAttribute("bohmUnits");
      if (units != null && "scaled".equals(units.getData())) {
        throw new TextException(
            file + ": it comes from a run in scaled units; take it from an SI run");
      }
      List<OpenPmdReader> all =
          speciesGroups(hdf).stream()
              .map(group -> new OpenPmdReader(file, group, lenient))
              .toList();
      if (all.isEmpty()) {
        throw new TextException(
            file + ": it holds no openPMD particles; name a file such as a run's planes/NAME.h5");
      }
      List<OpenPmdReader> fitting =
          all.stream().filter(one -> one.count == 0 || one.own(species).length > 0).toList();
      List<OpenPmdReader> named =
          all.stream().filter(one -> one.group.getName().equals(species.name())).toList();
      List<OpenPmdReader> chosen = named.stream().anyMatch(fitting::contains) ? named : fitting;
      if (chosen.size() != 1) {
        throw new TextException(
            "%s: %s of its species (%s) is the emitter's, by its mass and charge or else its speciesType; give the emitter a species with the name, mass and charge of one"
                .formatted(
                    file,
                    chosen.isEmpty() ? "none" : "more than one",
                    all.stream()
                        .map(one -> text(one.group, "speciesType", one.group.getName()))
                        .collect(Collectors.joining(", "))));
      }
      return chosen.get(0).particles(species);
    } catch (HdfException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new TextException(
          file
              + ": this is not a whole HDF5 file that Bohm can read; write it again, without compression, or as CSV");
    }
  }

  /** The groups of the last iteration, whose number stands in place of basePath's %T. */
  private static List<Group> speciesGroups(Group root) {
    String[] base = text(root, "basePath", "/data/%T/").split("%T", 2);
    Node iteration = find(root, base[0]).orElse(root);
    if (base.length > 1 && iteration instanceof Group all) {
      iteration =
          all.getChildren().values().stream()
              .filter(node -> node.getName().matches("[0-9]{1,18}"))
              .max(Comparator.comparingLong(node -> Long.parseLong(node.getName())))
              .flatMap(node -> find(node, base[1]))
              .orElse(all);
    }
    if (!(find(iteration, text(root, "particlesPath", "particles")).orElse(iteration)
        instanceof Group particles)) {
      return List.of();
    }
    return Stream.concat(Stream.of(particles), particles.getChildren().values().stream())
        .filter(node -> find(node, "position").isPresent())
        .map(Group.class::cast)
        .toList();
  }

  /** What the group says of all its particles. An unknown speciesType has no mass. */
  private ParticleKind stated(ParticleKind species) {
    String type = text(group, "speciesType", "");
    ParticleKind named =
        ParticleKind.known(type)
            .filter(known -> !lenient)
            .orElse(
                lenient || type.isEmpty() || type.equalsIgnoreCase(species.name())
                    ? species
                    : new ParticleKind(type, Double.NaN, species.charge()));
    return new ParticleKind(
        type,
        number(group, "speciesMass", named.restEnergy()),
        number(group, "speciesCharge", named.charge()));
  }

  private double[] restEnergies(ParticleKind species) {
    return has("mass")
        ? Arrays.stream(perParticle("mass"))
            .map(mass -> mass * LIGHT_SPEED * LIGHT_SPEED / ELEMENTARY_CHARGE)
            .toArray()
        : filled(stated(species).restEnergy());
  }

  /** The particles of a species. WarpX and BeamPhysics may give each ion its own charge state. */
  private int[] own(ParticleKind species) {
    double[] restEnergies = restEnergies(species);
    double[] charges =
        first("ionizationLevel", "chargeState")
            .orElseGet(
                () ->
                    has("charge")
                        ? Arrays.stream(perParticle("charge"))
                            .map(q -> q / ELEMENTARY_CHARGE)
                            .toArray()
                        : filled(stated(species).charge()));
    return species.among(
        IntStream.range(0, count).toArray(), n -> restEnergies[n], n -> charges[n]);
  }

  private ParticleFile particles(ParticleKind species) {
    double[][] position = vector("position");
    double[][] momentum = vector("momentum");
    double[] restEnergies = restEnergies(species);
    double[] weights = first("current", "weight", "weighting").orElseGet(() -> filled(1));
    double[] status = first("particleStatus").orElseGet(() -> filled(1));
    int[] alive = Arrays.stream(own(species)).filter(n -> status[n] == 1).toArray();
    ToDoubleFunction<Integer> flow =
        d ->
            Math.abs(
                Arrays.stream(alive).mapToDouble(n -> momentum[d][n] * Math.abs(weights[n])).sum());
    // A plane of Bohm's names its axis, however its beam is bent.
    int x =
        has("current")
            ? (int) number(group.getHdfFile(), "bohmPlaneAxis", 0)
            : Stream.of(0, 1, 2).max(Comparator.comparingDouble(flow)).orElseThrow();
    int y = (x + 1) % 3;
    int z = (x + 2) % 3;
    // A beam in a plane is turned about its axis until it lies in x and y.
    boolean turned = !has("position/" + AXES.get(y)) && has("position/" + AXES.get(z));
    BeamFrame frame =
        has("current")
            ? BeamFrame.ofAxis(x)
            : turned
                ? new BeamFrame(Point.unit(x), Point.unit(z), Point.unit(y).times(-1))
                : new BeamFrame(Point.unit(x), Point.unit(y), Point.unit(z));
    BiFunction<double[][], Integer, Point> at =
        (of, n) -> frame.toOwn(new Point(of[0][n], of[1][n], of[2][n]));
    List<ParticleFile.Recorded> particles = new ArrayList<>();
    for (int n : alive) {
      Point direction = at.apply(momentum, n);
      double energy =
          ParticleKind.energy(
              direction.length() * LIGHT_SPEED / ELEMENTARY_CHARGE, restEnergies[n]);
      particles.add(
          new ParticleFile.Recorded(
              n + 1, at.apply(position, n), direction, energy, Math.abs(weights[n])));
    }
    return ParticleFile.of(
        file,
        particles,
        has("current")
            ? particles.stream().mapToDouble(ParticleFile.Recorded::weight).sum()
            : number(group, "beamCurrent", 0),
        OptionalInt.of(
            find(group, "current").map(node -> (int) -number(node, "unitDimension", 0)).orElse(0)));
  }

  /** The first of some records that the file has. */
  private Optional<double[]> first(String... paths) {
    return Stream.of(paths).filter(this::has).findFirst().map(this::values);
  }

  /**
   * A vector record with its offset. A position that the file leaves out, as one in 2D does, is
   * zero.
   */
  private double[][] vector(String record) {
    double[][] components = new double[3][];
    for (int d = 0; d < 3; d++) {
      String path = record + "/" + AXES.get(d);
      String offsetPath = record + "Offset/" + AXES.get(d);
      double[] own = record.equals("position") && !has(path) ? filled(0) : perParticle(path);
      double[] offset = has(offsetPath) ? values(offsetPath) : filled(0);
      components[d] = IntStream.range(0, count).mapToDouble(n -> own[n] + offset[n]).toArray();
    }
    return components;
  }

  /** The values for one real particle, which a file may give for a whole macroparticle. */
  private double[] perParticle(String path) {
    double[] values = values(path);
    Node record = find(group, path.replaceFirst("/.*", "")).orElseThrow();
    double power = number(record, "macroWeighted", 0) * number(record, "weightingPower", 0);
    if (power != 0 && has("weighting")) {
      double[] weighting = values("weighting");
      Arrays.setAll(values, n -> values[n] / StrictMath.pow(weighting[n], power));
    }
    return values;
  }

  /**
   * A component in SI units. One that is the same for all particles may be a group with a value.
   */
  private double[] values(String path) {
    Node node = find(group, path).orElseThrow(() -> missing(path));
    double unit = number(node, "unitSI", 1);
    if (count > 0 && node instanceof Dataset dataset) {
      Object data = dataset.getDataFlat();
      return IntStream.range(0, count).mapToDouble(n -> unit * element(data, n)).toArray();
    }
    return filled(unit * number(node, "value", Double.NaN));
  }

  private boolean has(String path) {
    return find(group, path).isPresent();
  }

  private double[] filled(double value) {
    double[] values = new double[count];
    Arrays.fill(values, value);
    return values;
  }

  private TextException missing(String path) {
    return new TextException(
        file + ": its particles have no " + path + "; write them with their positions and momenta");
  }

  private static Optional<Node> find(Node from, String path) {
    Node node = from;
    for (String name : path.split("/", -1)) {
      if (!name.isEmpty() && !name.equals(".")) {
        node = node instanceof Group parent ? parent.getChild(name) : null;
      }
    }
    return Optional.ofNullable(node);
  }

  private static String text(Node node, String name, String otherwise) {
    Attribute attribute = node.getAttribute(name);
    return attribute != null && attribute.getData() instanceof String text
        ? text.strip()
        : otherwise;
  }

  /** An attribute's number, or the first of its numbers. */
  private static double number(Node node, String name, double otherwise) {
    Attribute attribute = node.getAttribute(name);
    Object data = attribute == null ? null : attribute.getData();
    return data == null
        ? otherwise
        : data instanceof Number number ? number.doubleValue() : element(data, 0);
  }

  private static double element(Object array, int n) {
    return Array.get(array, n) instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
