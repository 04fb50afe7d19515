package bohm.io;

import bohm.config.Units;
import bohm.geometry.BeamFrame;
import bohm.geometry.Point;
import bohm.grid.Box;
import bohm.model.Species;
import bohm.parallel.World;
import bohm.particlefiles.ParticleKind;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a plane's ions of one species in openPMD's BeamPhysics extension, as openPMD-beamphysics
 * reads it. The file's z lies along the {@link BeamFrame}, and its x and y across. A steady beam
 * becomes the charge that passes in one period, spread evenly over that time.
 */
public final class BeamPhysicsExport {
  /**
   * A case's mass may differ by this share from that of such a species, as 1 u does from a
   * proton's.
   */
  private static final double SAME_MASS = 0.01;

  private static final List<String> DATASETS =
      List.of(
          "position/x",
          "position/y",
          "position/z",
          "momentum/x",
          "momentum/y",
          "momentum/z",
          "time",
          "weight",
          "timeOfFlight");
  private static final int IONS_A_PART = 1 << 12;

  /** The species as the file names it. */
  public final ParticleKind particle;

  private final PlaneFile plane;
  private final int copies;
  private final double period;

  /**
   * Takes a plane with one species.
   *
   * @param round whether each ray stands for a ring, which is then written as four ions a quarter
   *     turn apart, so that both projections have the run's moments
   * @param period in seconds
   */
  public BeamPhysicsExport(PlaneFile plane, Units units, boolean round, double period) {
    this.plane = plane;
    this.period = period;
    copies = round ? 4 : 1;
    Species species = plane.species.get(0);
    double mass =
        units.mass(species) * Units.LIGHT_SPEED * Units.LIGHT_SPEED / Units.ELEMENTARY_CHARGE;
    double charge = units.charge(species) / Units.ELEMENTARY_CHARGE;
    boolean usable =
        !species.name().isEmpty()
            && ParticleKind.KNOWN.stream().noneMatch(known -> known.name().equals(species.name()));
    particle =
        ParticleKind.KNOWN.stream()
            .filter(
                known ->
                    Math.abs(mass / known.restEnergy() - 1) < SAME_MASS
                        && Math.abs(charge - known.charge()) < 1e-9)
            .findFirst()
            .orElse(new ParticleKind(usable ? species.name() : "ion", mass, charge));
  }

  /** Writes the file, and returns how many ions it holds. */
  public long write(Path file) {
    DoubleSummaryStatistics currents = plane.currents();
    int count = Math.toIntExact(copies * currents.getCount());
    ParallelHdf5Writer.write(
        World.single(),
        file,
        hdf -> layOut(hdf, count, currents.getSum() * period),
        sink -> fill(sink, count));
    return count;
  }

  private void fill(DatasetSink sink, int count) {
    List<double[]> part = new ArrayList<>();
    int[] done = {0};
    plane.forEach(
        ion -> {
          for (int turns = 0; turns < copies; turns++) {
            part.add(values(ion, turns, done[0]++));
          }
          if (part.size() >= IONS_A_PART || done[0] == count) {
            for (int n = 0; n < DATASETS.size(); n++) {
              int dataset = n;
              double[] column = part.stream().mapToDouble(values -> values[dataset]).toArray();
              sink.write(dataset, done[0] - part.size(), column);
            }
            part.clear();
          }
        });
  }

  /** One value for each dataset. The momentum is the one that gives the ion its kinetic energy. */
  private double[] values(PlaneFile.Ion ion, int quarterTurns, int number) {
    BeamFrame frame = BeamFrame.ofAxis(plane.normal);
    Point own = frame.toOwn(ion.position());
    Point slopes = frame.toOwn(ion.slopes());
    Point place = new Point(own.y(), own.z(), own.x());
    Point direction = new Point(slopes.y(), slopes.z(), 1).unit();
    for (int n = 0; n < quarterTurns; n++) {
      place = new Point(-place.y(), place.x(), place.z());
      direction = new Point(-direction.y(), direction.x(), direction.z());
    }
    double momentum = Math.sqrt(ion.energy() * (ion.energy() + 2 * particle.restEnergy()));
    return new double[] {
      place.x(),
      place.y(),
      place.z(),
      momentum * direction.x(),
      momentum * direction.y(),
      momentum * direction.z(),
      period * (PlaneExport.phase(number) - 0.5),
      Math.abs(ion.current()) * period / copies,
      ion.time()
    };
  }

  private List<PreallocatedDataset> layOut(WritableHdfFile file, int count, double charge) {
    file.putAttribute("openPMD", "2.0.0");
    file.putAttribute("openPMDextension", "BeamPhysics;SpeciesType");
    file.putAttribute("dataType", "openPMD");
    file.putAttribute("basePath", "/");
    file.putAttribute("particlesPath", "particles/");
    file.putAttribute("software", "Bohm");
    file.putAttribute("softwareVersion", Formats.release());
    WritableGroup ions = file.putGroup("particles").putGroup(particle.name());
    ions.putAttribute("speciesType", particle.name());
    ions.putAttribute("numParticles", count);
    ions.putAttribute("totalCharge", charge);
    ions.putAttribute("chargeLive", charge);
    ions.putAttribute("beamCurrent", charge / period);
    ions.putAttribute("chargeUnitSI", 1.0);
    ions.putAttribute("speciesMass", particle.restEnergy());
    ions.putAttribute("speciesCharge", particle.charge());
    Map<String, WritableGroup> vectors = new HashMap<>();
    List<PreallocatedDataset> datasets = new ArrayList<>();
    for (String name : DATASETS) {
      String record = name.replaceFirst("/.*", "");
      PreallocatedDataset dataset =
          new PreallocatedDataset(
              record.equals(name) ? ions : vectors.computeIfAbsent(record, ions::putGroup),
              name.replaceFirst(".*/", ""),
              new Box(0, 0, 0, count, 1, 1),
              1);
      dataset.putAttribute(
          "unitSI", record.equals("momentum") ? Units.ELEMENTARY_CHARGE / Units.LIGHT_SPEED : 1.0);
      dataset.putAttribute("unitDimension", OpenPmd.dimension(record, 0));
      datasets.add(dataset);
    }
    return datasets;
  }
}
