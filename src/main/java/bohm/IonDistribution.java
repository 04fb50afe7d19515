package bohm;

import bohm.config.Case;
import bohm.diagnostics.EnergyAngleTable;
import bohm.io.DistributionFile;
import bohm.io.RunDirectory;
import bohm.model.Species;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One species' ions at a {@code [[distribution]]}, by energy and angle, in the case's units. */
public final class IonDistribution {
  private final EnergyAngleTable table;

  private IonDistribution(EnergyAngleTable table) {
    this.table = table;
  }

  /**
   * Reads that of a case without {@code [[species]]} from a run's directory.
   *
   * @throws BohmException if the run has not written a distribution of this name
   */
  public static IonDistribution of(Path runDirectory, String name) {
    return of(runDirectory, name, "");
  }

  /**
   * Reads that of one of the case's {@code [[species]]}.
   *
   * @throws BohmException if there is no such distribution or species
   */
  public static IonDistribution of(Path runDirectory, String name, String species) {
    return Bohm.translating(
        () -> {
          RunDirectory directory = new RunDirectory(runDirectory);
          Case input = directory.readCase();
          Species chosen = input.species(species, runDirectory.toString());
          return new IonDistribution(
              DistributionFile.read(DistributionFile.of(directory, input, name), chosen));
        });
  }

  /** The energy at the middle of each bin. */
  public double[] energies() {
    return IntStream.range(0, table.energies()).mapToDouble(table::energy).toArray();
  }

  /** The angle to the normal at the middle of each bin, in degrees. */
  public double[] angles() {
    return IntStream.range(0, table.angles()).mapToDouble(table::angle).toArray();
  }

  /** The ions that arrive in a unit of time, with a row for each energy. */
  public double[][] ions() {
    return Arrays.stream(table.ions()).map(double[]::clone).toArray(double[][]::new);
  }
}
