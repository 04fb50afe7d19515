package bohm.io;

import bohm.beam.NumberRows;
import bohm.beam.RayId;
import bohm.config.Case;
import bohm.config.Units;
import bohm.diagnostics.PlaneCrossings;
import bohm.model.Species;
import bohm.parallel.World;
import bohm.solver.Solver;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes the ions that cross a plane as openPMD particles, one for each ray and each of its mirror
 * images. They pass through rank 0 a part at a time, in an order that no split changes.
 */
final class PlaneWriter {
  private static final int RAYS_A_PART = 1 << 16;

  /** The datasets that differ from ion to ion, and then those that do not. */
  static final List<String> DATASETS =
      List.of(
          "position/x",
          "position/y",
          "position/z",
          "momentum/x",
          "momentum/y",
          "momentum/z",
          "weighting",
          "current",
          "time",
          "mass",
          "charge",
          "positionOffset/x",
          "positionOffset/y",
          "positionOffset/z");

  private final World world;
  private final Case input;
  private final Units units;
  private final int normal;
  private final List<Integer> mirrors;
  private final Solver solver;
  private final List<Species> species;

  PlaneWriter(World world, Case input, Solver solver, int normal, List<Integer> mirrors) {
    this.normal = normal;
    this.world = world;
    this.input = input;
    this.solver = solver;
    this.mirrors = mirrors;
    units = input.units();
    species = input.problem().composition().species();
  }

  /** Collective. Takes this rank's {@link PlaneCrossings#at}. */
  void write(Path file, NumberRows own) {
    long[] count = new long[species.size()];
    IntStream.range(0, own.rows()).forEach(row -> count[RayId.species(own.get(row, 0))]++);
    world.allReduce(count, count.length);
    int parts = (int) (Arrays.stream(count).sum() / RAYS_A_PART) + 1;
    OutputException.onFirstRank(world, () -> AtomicFiles.makeFolderOf(file));
    ParallelHdf5Writer.write(
        world, file, hdf -> layOut(hdf, count), sink -> fill(sink, own, parts));
  }

  private void fill(DatasetSink sink, NumberRows own, int parts) {
    long[] written = new long[species.size()];
    for (int part : IntStream.range(0, parts).toArray()) {
      NumberRows all =
          own.filter(row -> (long) own.get(row, 0) % parts == part)
              .gather(world, Integer.MAX_VALUE);
      for (int n : IntStream.range(0, species.size()).toArray()) {
        NumberRows rays = all.filter(row -> RayId.species(all.get(row, 0)) == n);
        double[] values = new double[rays.rows() << mirrors.size()];
        for (String name : DATASETS) {
          Arrays.setAll(values, ion -> value(rays, ion >> mirrors.size(), ion, name));
          sink.write(n * DATASETS.size() + DATASETS.indexOf(name), written[n], values);
        }
        written[n] += values.length;
      }
    }
  }

  /** The name of a species' group of particles. */
  static String group(Species species) {
    return species.name().isEmpty() ? "ions" : species.name();
  }

  /** The low bits of an ion's number say in which mirrors it is an image. */
  private double value(NumberRows rays, int row, int ion, String name) {
    Species own = species.get(RayId.species(rays.get(row, 0)));
    double current = own.sign() * units.current() * rays.get(row, PlaneCrossings.CURRENT);

    int d = name.charAt(name.length() - 1) - 'x';
    return switch (name) {
      case "position/x", "position/y", "position/z" ->
          image(rays.get(row, PlaneCrossings.POSITION + d), d, ion, true);
      case "momentum/x", "momentum/y", "momentum/z" ->
          image(rays.get(row, PlaneCrossings.VELOCITY + d), d, ion, false)
              * units.speed()
              * units.mass(own);
      case "weighting" -> current / units.charge(own);
      case "current" -> current;
      case "time" -> units.time(rays.get(row, PlaneCrossings.AGE));
      case "mass" -> units.mass(own);
      case "charge" -> units.charge(own);
      default -> 0;
    };
  }

  /** A component of a ray's position or velocity, as an ion that may be its mirror image has it. */
  private double image(double value, int d, int ion, boolean isPosition) {
    for (int m = 0; m < mirrors.size(); m++) {
      int side = mirrors.get(m);
      if ((ion >> m & 1) == 1 && side / 2 == d) {
        return (isPosition ? 2 * input.problem().grid().placeOf(side) : 0) - value;
      }
    }
    return value;
  }

  private List<PreallocatedDataset> layOut(WritableHdfFile file, long[] rays) {
    OpenPmd.describe(file, units, Formats.BEAM);
    file.putAttribute(PlaneFile.NORMAL, normal);
    file.putAttribute("particlesPath", "particles/");
    file.putAttribute("iterationEncoding", "groupBased");
    file.putAttribute("iterationFormat", "/data/%T/");
    WritableGroup iteration = file.putGroup("data").putGroup(Long.toString(solver.step()));
    iteration.putAttribute("time", units.time(solver.time()));
    iteration.putAttribute("dt", 0.0);
    iteration.putAttribute("timeUnitSI", 1.0);
    WritableGroup particles = iteration.putGroup("particles");
    List<PreallocatedDataset> datasets = new ArrayList<>();
    for (int n = 0; n < rays.length; n++) {
      WritableGroup ions = particles.putGroup(group(species.get(n)));
      int count = Math.toIntExact(rays[n] << mirrors.size());
      datasets.addAll(OpenPmd.layOutParticles(ions, DATASETS, count, input, true));
    }
    return datasets;
  }
}
