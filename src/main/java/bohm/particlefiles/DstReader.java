package bohm.particlefiles;

import bohm.geometry.Point;
import bohm.text.Numbers;
import bohm.text.TextException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * Reads TraceWin's binary distribution, whose x and y are Bohm's y and z. The phases are of no use
 * to a steady beam.
 */
final class DstReader {
  private static final int HEADING_BYTES = 23;
  private static final int BYTES_A_PARTICLE = 6 * Double.BYTES;

  private DstReader() {}

  static ParticleFile read(String file, byte[] bytes, ParticleKind species) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int count = bytes.length < HEADING_BYTES ? -1 : buffer.getInt(2);
    if (count < 0
        || HEADING_BYTES + (long) count * BYTES_A_PARTICLE + Double.BYTES > bytes.length) {
      throw new TextException(
          file
              + ": this is not a whole binary .dst file; export it again, or if it is a text table give it the ending .csv");
    }
    double current = 1e-3 * Math.abs(buffer.getDouble(6));
    buffer.position(HEADING_BYTES);
    List<ParticleFile.Recorded> particles = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double[] row = new double[6];
      Arrays.setAll(row, column -> buffer.getDouble());
      Point place = new Point(0, 1e-2 * row[0], 1e-2 * row[2]);
      particles.add(
          new ParticleFile.Recorded(n + 1, place, new Point(1, row[1], row[3]), 1e6 * row[5], 1));
    }
    double restEnergy = 1e6 * buffer.getDouble();
    if (!species.fits(restEnergy, species.charge())) {
      throw new TextException(
          "%s: its particles have a rest energy of %s MeV, and the emitter's species %s MeV; give the emitter a species of that mass"
              .formatted(
                  file, Numbers.of(1e-6 * restEnergy), Numbers.of(1e-6 * species.restEnergy())));
    }
    return ParticleFile.of(file, particles, current, OptionalInt.of(0));
  }
}
