package bohm.io;

import bohm.beam.NumberRows;
import bohm.beam.RayId;
import bohm.config.Case;
import bohm.config.Units;
import bohm.diagnostics.BeamSlice;
import bohm.diagnostics.BeamSlices;
import bohm.diagnostics.DistributionResult;
import bohm.diagnostics.ImpactSamples;
import bohm.diagnostics.Moments;
import bohm.diagnostics.PlaneDiagnostic;
import bohm.diagnostics.PlaneIons;
import bohm.diagnostics.TracedBeam;
import bohm.diagnostics.Trajectories;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.parallel.World;
import bohm.solver.Solver;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.exceptions.HdfException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a run keeps of its rays: the planes' ions, the trajectories, and what the report draws. */
public final class BeamFiles {
  /**
   * The columns of {@code envelope}: the place along the beam's axis, the current, and then for
   * each other axis these, from here on.
   */
  public static final int MEAN = 2;

  public static final int SIZE = 3;
  public static final int EMITTANCE = 4;
  public static final int A_DIRECTION = 3;

  private static final int ENVELOPE_WIDTH = MEAN + 2 * A_DIRECTION;

  /**
   * The tables of {@code beam.h5}, in the case's units. The emittance is the normalised one in SI.
   *
   * @param speciesEnvelopes one for each species, if there are several
   * @param paths as {@link Trajectories#rows}
   * @param landings as {@link ImpactSamples#rows}
   */
  public record Tables(
      NumberRows envelope,
      List<NumberRows> speciesEnvelopes,
      NumberRows paths,
      NumberRows landings) {}

  private BeamFiles() {}

  /** Collective. */
  public static void write(
      World world, RunDirectory directory, Case input, Solver solver, TracedBeam traced) {
    Beam beam = input.problem().beam().orElseThrow();
    writeMeasured(
        world,
        directory,
        input,
        solver,
        traced.diagnostics().planes.stream().map(PlaneDiagnostic::ions).toList(),
        traced.diagnostics().distributions());
    OutputException.onFirstRank(
        world,
        () -> {
          Units units = input.units();
          BeamSlices slices = traced.diagnostics().slices;
          Tables tables =
              new Tables(
                  envelope(slices.envelope(), beam, units),
                  slices.speciesEnvelopes().stream()
                      .map(own -> envelope(own, beam, units))
                      .toList(),
                  scaled(traced.trajectories().rows(), Trajectories.WIDTH, units.ionEnergy()),
                  scaled(traced.impacts().rows(), ImpactSamples.WIDTH, units.current()));
          AtomicFiles.fill(directory.beam(), draft -> writeTables(draft, tables));
          AtomicFiles.write(
              directory.trajectories(), polylines(tables.paths(), input.problem().composition()));
        });
  }

  /**
   * Collective. Writes the files of the planes and the distributions, which a run in time has too.
   */
  public static void writeMeasured(
      World world,
      RunDirectory directory,
      Case input,
      Solver solver,
      List<PlaneIons> planes,
      List<DistributionResult> distributions) {
    for (PlaneIons ions : planes) {
      new PlaneWriter(world, input, solver, ions.plane().axis(), ions.mirrors())
          .write(directory.plane(ions.plane().name()), ions.rows());
    }
    DistributionFile.write(world, directory, input, distributions);
  }

  /** The tables of a run, if it has written them. */
  public static Optional<Tables> read(RunDirectory directory) {
    if (!Files.exists(directory.beam())) {
      return Optional.empty();
    }
    try (HdfFile file = new HdfFile(directory.beam())) {
      Formats.requireKnown(file, Formats.BEAM);
      return Optional.of(
          new Tables(
              table(file, "envelope", ENVELOPE_WIDTH),
              IntStream.iterate(0, n -> file.getChild("envelope_" + n) != null, n -> n + 1)
                  .mapToObj(n -> table(file, "envelope_" + n, ENVELOPE_WIDTH))
                  .toList(),
              table(file, "paths", Trajectories.WIDTH),
              table(file, "landings", ImpactSamples.WIDTH)));
    } catch (HdfException e) {
      throw OutputException.reading(directory.beam(), e, "'bohm resume' writes it again");
    }
  }

  private static NumberRows table(HdfFile file, String name, int width) {
    return file.getChild(name) == null
        ? new NumberRows(width)
        : new NumberRows(width, (double[]) file.getDatasetByPath(name).getDataFlat());
  }

  private static void writeTables(Path draft, Tables tables) {
    try (WritableHdfFile file = HdfFile.write(draft)) {
      file.putAttribute(Formats.ATTRIBUTE, Formats.BEAM);
      putTable(file, "envelope", tables.envelope());
      for (int n = 0; n < tables.speciesEnvelopes().size(); n++) {
        putTable(file, "envelope_" + n, tables.speciesEnvelopes().get(n));
      }
      putTable(file, "paths", tables.paths());
      putTable(file, "landings", tables.landings());
    }
  }

  /** jHDF cannot write an empty array. */
  private static void putTable(WritableHdfFile file, String name, NumberRows table) {
    if (table.rows() > 0) {
      file.putDataset(
          name, IntStream.range(0, table.rows()).mapToObj(table::row).toArray(double[][]::new));
    }
  }

  private static NumberRows envelope(List<BeamSlice> slices, Beam beam, Units units) {
    NumberRows envelope = new NumberRows(ENVELOPE_WIDTH);
    for (BeamSlice section : slices) {
      double[] row = new double[ENVELOPE_WIDTH];
      Arrays.fill(row, Double.NaN);
      row[0] = section.at();
      row[1] = units.current() * section.electricCurrent();
      for (int t = 0; t < section.moments().size(); t++) {
        Moments moments = section.moments().get(t);
        row[MEAN + A_DIRECTION * t] = moments.mean();
        row[SIZE + A_DIRECTION * t] = moments.size();
        row[EMITTANCE + A_DIRECTION * t] =
            moments.velocityEmittance() / (units.si() ? beam.lightSpeed() : 1);
      }
      envelope.add(row);
    }
    return envelope;
  }

  /** A table with its last column in other units. */
  private static NumberRows scaled(NumberRows table, int width, double factor) {
    double[] values = table.toArray();
    for (int n = width - 1; n < values.length; n += width) {
      values[n] *= factor;
    }
    return new NumberRows(width, values);
  }

  /**
   * VTK's legacy format, which is big-endian: a line for each ray, with its energy on the points.
   */
  private static byte[] polylines(NumberRows paths, Composition composition) {
    int points = paths.rows();
    int[] starts =
        IntStream.rangeClosed(0, points)
            .filter(row -> row == 0 || row == points || paths.get(row, 0) != paths.get(row - 1, 0))
            .toArray();
    int lines = starts.length - 1;
    ByteBuffer bytes = ByteBuffer.allocate(1024 + 56 * points);
    bytes.put(
        ascii(
            "# vtk DataFile Version 3.0\nBohm trajectories, format "
                + Formats.BEAM
                + "\nBINARY\nDATASET POLYDATA\nPOINTS "
                + points
                + " double\n"));
    IntStream.range(0, 3 * points).forEach(n -> bytes.putDouble(paths.get(n / 3, 2 + n % 3)));
    bytes.put(ascii("\nLINES " + lines + " " + (lines + points) + "\n"));
    for (int line = 0; line < lines; line++) {
      bytes.putInt(starts[line + 1] - starts[line]);
      IntStream.range(starts[line], starts[line + 1]).forEach(bytes::putInt);
    }
    bytes.put(
        ascii("\nPOINT_DATA " + points + "\nSCALARS energy double 1\nLOOKUP_TABLE default\n"));
    Arrays.stream(paths.column(Trajectories.WIDTH - 1)).forEach(bytes::putDouble);
    if (composition.isNamed() || composition.gas().isPresent()) {
      bytes.put(ascii("\nFIELD kinds 2\nspecies 1 " + points + " int\n"));
      Arrays.stream(paths.column(0)).forEach(ray -> bytes.putInt(RayId.species(ray)));
      bytes.put(ascii("\ncharge_exchange 1 " + points + " int\n"));
      Arrays.stream(paths.column(0)).forEach(ray -> bytes.putInt(RayId.isSlow(ray) ? 1 : 0));
    }
    bytes.put(ascii("\n"));
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
