package bohm.io;

import bohm.config.Units;
import bohm.geometry.BeamFrame;
import bohm.geometry.Point;
import bohm.grid.Grid;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.io.EndianUtils;
import org.apache.commons.io.function.Uncheck;

/** Writes a plane's ions in the forms that other programs take. */
public final class PlaneExport {
  private PlaneExport() {}

  /** A row for each ion, with the current that it stands for and its time of flight. */
  public static void csv(PlaneFile plane, Path file) {
    int first = Grid.axisAcross(plane.normal, 0);
    int second = Grid.axisAcross(plane.normal, 1);
    boolean named = !plane.species.get(0).name().isEmpty();
    AtomicFiles.fill(
        file,
        draft -> {
          try (Writer out = Files.newBufferedWriter(draft)) {
            out.write(
                "x,y,z,%s_angle,%s_angle,energy,current,%stime\n"
                    .formatted(
                        Grid.CARTESIAN.get(first),
                        Grid.CARTESIAN.get(second),
                        named ? "species," : ""));
            plane.forEach(ion -> Uncheck.run(() -> out.write(row(ion, first, second))));
          }
        });
  }

  private static String row(PlaneFile.Ion ion, int first, int second) {
    Point at = ion.position();
    String name = ion.species().name();
    return DoubleStream.of(
                at.x(),
                at.y(),
                at.z(),
                ion.slopes().coordinate(first),
                ion.slopes().coordinate(second),
                ion.energy(),
                ion.current())
            .mapToObj(HistoryFile::text)
            .collect(Collectors.joining(",", "", name.isEmpty() ? "," : "," + name + ","))
        + HistoryFile.text(ion.time())
        + "\n";
  }

  /**
   * TraceWin's binary distribution of one species, whose x and y are those across the {@link
   * BeamFrame}. Its ions all weigh the same, so the rays are resampled; and a steady beam fills
   * every phase alike.
   *
   * @param megahertz the frequency that the phases refer to
   */
  public static void dst(PlaneFile plane, Units units, int count, double megahertz, Path file) {
    AtomicFiles.fill(
        file,
        draft -> {
          try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
            out.write(new byte[] {125, 100});
            EndianUtils.writeSwappedInteger(out, count);
            write(out, 1e3 * plane.currents().getSum(), megahertz);
            out.write(125);
            int[] written = {0};
            BeamFrame frame = BeamFrame.ofAxis(plane.normal);
            plane.resample(
                count,
                ion -> {
                  Point at = frame.toOwn(ion.position());
                  Point slopes = frame.toOwn(ion.slopes());
                  double phase = Math.PI * (2 * phase(written[0]++) - 1);
                  double[] values = {
                    100 * at.y(), slopes.y(), 100 * at.z(), slopes.z(), phase, 1e-6 * ion.energy()
                  };
                  Uncheck.run(() -> write(out, values));
                });
            double ratio = Units.LIGHT_SPEED / (units.speed() * plane.species.get(0).speed());
            double energy = Math.abs(units.ionEnergy() * plane.species.get(0).charge());
            write(out, 1e-6 * energy * ratio * ratio);
          }
        });
  }

  /** The share of a period at which an ion passes. Any run of ions fills the period evenly. */
  static double phase(int ion) {
    return (ion + 0.5) * (Math.sqrt(2) - 1) % 1;
  }

  private static void write(OutputStream out, double... values) throws IOException {
    for (double value : values) {
      EndianUtils.writeSwappedDouble(out, value);
    }
  }
}
