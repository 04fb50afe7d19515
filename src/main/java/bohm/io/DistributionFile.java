package bohm.io;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.config.Units;
import bohm.diagnostics.DistributionResult;
import bohm.diagnostics.EnergyAngleTable;
import bohm.model.Distribution;
import bohm.model.Species;
import bohm.parallel.World;
import bohm.text.Spelling;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Group;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The file of one distribution: for each species, its ions by energy and angle. */
public final class DistributionFile {
  private DistributionFile() {}

  /** Collective. Writes those of a run. */
  public static void write(
      World world, RunDirectory directory, Case input, List<DistributionResult> results) {
    for (DistributionResult result : results) {
      Path file = directory.distribution(result.distribution().name());
      OutputException.onFirstRank(
          world,
          () -> {
            AtomicFiles.makeFolderOf(file);
            AtomicFiles.fill(file, draft -> fill(draft, input, result));
          });
    }
  }

  private static void fill(Path draft, Case input, DistributionResult result) {
    Units units = input.units();
    List<Species> species = input.problem().composition().species();
    double ionsATime =
        units.current() / (units.si() ? units.ionCharge() * Units.ELEMENTARY_CHARGE : 1);
    try (WritableHdfFile file = HdfFile.write(draft)) {
      file.putAttribute(Formats.ATTRIBUTE, Formats.DISTRIBUTION);
      if (input.steady().isEmpty()) {
        file.putAttribute("from", units.time(result.from()));
        file.putAttribute("to", units.time(result.to()));
      }
      for (int n = 0; n < species.size(); n++) {
        EnergyAngleTable table = result.tables().get(n);
        WritableGroup group = file.putGroup(PlaneWriter.group(species.get(n)));
        group.putDataset(
            "energy", edges(table.lowestEnergy(), table.energyStep(), table.energies()));
        group.putDataset("angle", edges(0, table.angleStep(), table.angles()));
        group.putDataset(
            "ions",
            Arrays.stream(table.ions())
                .map(row -> Arrays.stream(row).map(ions -> ions * ionsATime).toArray())
                .toArray(double[][]::new));
      }
    }
  }

  private static double[] edges(double lowest, double step, int bins) {
    return IntStream.rangeClosed(0, bins).mapToDouble(n -> lowest + n * step).toArray();
  }

  /**
   * One species' table, in the case's units.
   *
   * @throws OutputException if the file cannot be read
   */
  public static EnergyAngleTable read(Path path, Species species) {
    try (HdfFile file = new HdfFile(path)) {
      Formats.requireKnown(file, Formats.DISTRIBUTION);
      Group group = (Group) file.getByPath(PlaneWriter.group(species));
      double[] energies = (double[]) group.getDatasetByPath("energy").getData();
      double[] angles = (double[]) group.getDatasetByPath("angle").getData();
      return new EnergyAngleTable(
          energies[0],
          energies[1] - energies[0],
          angles[1],
          (double[][]) group.getDatasetByPath("ions").getData());
    } catch (HdfException e) {
      throw OutputException.reading(path, e, "'bohm resume' writes it again");
    }
  }

  /**
   * The file of a run's distribution.
   *
   * @throws CaseException if the case has none of that name, or the run has not written it
   */
  public static Path of(RunDirectory directory, Case input, String name) {
    List<String> names =
        input.problem().measurement().distributions().stream().map(Distribution::name).toList();
    if (!names.contains(name)) {
      throw new CaseException(
          "%s: the run has no distribution \"%s\"; %s"
              .formatted(
                  directory.path(),
                  name,
                  names.isEmpty()
                      ? "add a [[distribution]] to its case, and run that"
                      : Spelling.suggest(name, names)));
    } else if (!Files.exists(directory.distribution(name))) {
      throw new CaseException(
          directory.path()
              + ": the run has not written its distributions yet; wait for it, or finish it with 'bohm resume'");
    }
    return directory.distribution(name);
  }
}
