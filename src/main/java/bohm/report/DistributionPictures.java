package bohm.report;

import bohm.diagnostics.EnergyAngleTable;
import bohm.io.DistributionFile;
import bohm.io.RunDirectory;
import bohm.model.Distribution;
import bohm.model.Species;
import bohm.report.Charts.Picture;
import bohm.report.Charts.Series;
import bohm.text.Unit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import org.jfree.chart.plot.XYPlot;

/** The pictures of a run's distributions: by energy, by angle, and by both. */
final class DistributionPictures {
  /** The file's bins are joined until a picture has at most so many, which keeps its noise low. */
  private static final int BINS = 100;

  /** A picture may leave out this share of the ions at either end of an axis. */
  private static final double TAIL = 5e-4;

  private static final String ANGLE = "angle to the normal (°)";

  private final Labels labels;
  private final String name;
  private final Map<Species, EnergyAngleTable> tables = new LinkedHashMap<>();

  private DistributionPictures(Labels labels, String name, Path file) {
    this.labels = labels;
    this.name = name;
    for (Species species : labels.problem().composition().species()) {
      EnergyAngleTable table = DistributionFile.read(file, species);
      if (Arrays.stream(table.byEnergy()).sum() > 0) {
        tables.put(species, coarse(table));
      }
    }
  }

  /** Those of the distributions that a run has written. */
  static List<Picture> of(RunDirectory directory, Labels labels) {
    return labels.problem().measurement().distributions().stream()
        .map(Distribution::name)
        .filter(name -> Files.exists(directory.distribution(name)))
        .flatMap(name -> new DistributionPictures(labels, name, directory.distribution(name)).all())
        .toList();
  }

  private Stream<Picture> all() {
    if (tables.isEmpty()) {
      return Stream.empty();
    }
    List<Series> energies = new ArrayList<>();
    List<Series> angles = new ArrayList<>();
    double all =
        tables.values().stream().flatMapToDouble(table -> Arrays.stream(table.byEnergy())).sum();
    tables.forEach(
        (species, table) -> {
          energies.add(
              steps(species, table.lowestEnergy(), table.energyStep(), table.byEnergy(), all));
          angles.add(steps(species, 0, table.angleStep(), table.byAngle(), all));
        });
    String perEnergy = labels.input().units().si() ? "per eV" : "per unit energy";
    Picture byEnergy =
        Charts.lines(
            "Energies at " + name, energyLabel(), "share of the ions " + perEnergy, energies);
    if (tables.values().stream().allMatch(table -> table.angles() == 1)) {
      // All ions come head on, as cold ones do in 1D.
      return Stream.of(byEnergy);
    }
    return Stream.concat(
        Stream.of(
            byEnergy,
            Charts.lines("Angles at " + name, ANGLE, "share of the ions per degree", angles)),
        tables.entrySet().stream().map(one -> map(one.getKey(), one.getValue())));
  }

  private String energyLabel() {
    return labels.input().units().si() ? "energy (eV)" : "energy";
  }

  /** The outline of a histogram, as a density. */
  private Series steps(Species species, double lowest, double step, double[] ions, double all) {
    double[] x = new double[2 * ions.length + 2];
    double[] y = new double[x.length];
    Arrays.setAll(x, n -> lowest + Math.floorDiv(n, 2) * step);
    Arrays.setAll(y, n -> n == 0 || n == y.length - 1 ? 0 : ions[(n - 1) / 2] / (all * step));
    return labels.series(species, x, y);
  }

  private Picture map(Species species, EnergyAngleTable table) {
    double all = Arrays.stream(table.byEnergy()).sum();
    DoubleSummaryStatistics range =
        Arrays.stream(table.ions())
            .flatMapToDouble(Arrays::stream)
            .map(ions -> ions / all)
            .summaryStatistics();
    ColourScale scale = ColourScale.of(range, true);
    // The chart would blur an image of one pixel a bin.
    int zoom = 1 + 800 / Math.max(table.angles(), table.energies());
    IntBinaryOperator colour =
        (x, y) -> {
          double ions = table.ions()[y / zoom][x / zoom];
          return ions > 0 ? scale.rgb(ions / all) : 0xFFFFFF;
        };
    double highest = table.lowestEnergy() + table.energies() * table.energyStep();
    XYPlot plot =
        Charts.map(
            new XYPlot(),
            Charts.axis(ANGLE, Unit.NONE, 0, table.angles() * table.angleStep()),
            Charts.axis(energyLabel(), Unit.NONE, table.lowestEnergy(), highest),
            Charts.pixels(zoom * table.angles(), zoom * table.energies(), colour));
    String title = (species.name().isEmpty() ? "Ions" : species.name()) + " at " + name;
    Picture picture = new Picture(Charts.chart(title, plot, false), 560, 380);
    picture.chart().addSubtitle(Charts.colourBar("share of the ions in a bin", scale));
    return picture;
  }

  /** A table without its far tails, in wider bins. */
  private static EnergyAngleTable coarse(EnergyAngleTable table) {
    int firstRow = binOf(table.byEnergy(), TAIL);
    int rows = binOf(table.byEnergy(), 1 - TAIL) + 1 - firstRow;
    int columns = binOf(table.byAngle(), 1 - TAIL) + 1;
    int rowsABin = 1 + (rows - 1) / BINS;
    int columnsABin = 1 + (columns - 1) / BINS;
    double[][] ions = new double[1 + (rows - 1) / rowsABin][1 + (columns - 1) / columnsABin];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        ions[row / rowsABin][column / columnsABin] += table.ions()[firstRow + row][column];
      }
    }
    return new EnergyAngleTable(
        table.lowestEnergy() + firstRow * table.energyStep(),
        rowsABin * table.energyStep(),
        columnsABin * table.angleStep(),
        ions);
  }

  /** The bin in which the running sum reaches a share of the whole. */
  private static int binOf(double[] ions, double share) {
    double left = share * Arrays.stream(ions).sum();
    int bin = 0;
    while (bin < ions.length - 1 && ions[bin] < left) {
      left -= ions[bin++];
    }
    return bin;
  }
}
