package bohm.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * One rank's positional writes to the draft of a file. It remembers a failure instead of throwing
 * it, since the other ranks still expect this one's rows.
 *
 * <p>Stretches of zeros are left out. They read as zeros all the same, and most file systems keep
 * them as holes that take neither time nor room.
 */
@SuppressWarnings("StreamResourceLeak") // The directory is closed as soon as it is opened.
final class DatasetSink {
  /** The length and the alignment of a hole. Shorter ones would only scatter the file. */
  private static final int HOLE_BYTES = 1 << 15;

  private final Path file;
  private final long[] addresses;
  private final ByteBuffer zeros = ByteBuffer.allocate(HOLE_BYTES);
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private @Nullable FileChannel channel;
  private @Nullable IOException failure;
  private int begun;

  /** Takes where the values of each dataset start. */
  DatasetSink(Path file, long[] addresses) {
    this.file = file;
    this.addresses = addresses;
    try {
      // Opening the directory makes an NFS client look afresh for what rank 0 has just made.
      Files.newDirectoryStream(file.toAbsolutePath().getParent()).close();
      channel = FileChannel.open(AtomicFiles.draft(file), StandardOpenOption.WRITE);
    } catch (IOException e) {
      failure = e;
    }
  }

  /** The number of the next dataset, for writers that fill them one after another. */
  int nextDataset() {
    return begun++;
  }

  /** Writes values of a dataset that have not been written before, from an index on. */
  void write(int dataset, long first, double[] values) {
    write(dataset, first, values, values.length);
  }

  /** The same for the first values of an array. */
  void write(int dataset, long first, double[] values, int count) {
    int size = count * Double.BYTES;
    if (bytes.capacity() < size) {
      bytes = ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }
    bytes.limit(size).asDoubleBuffer().put(values, 0, count);
    long position = addresses[dataset] + first * Double.BYTES;
    int written = 0;
    for (int start = 0, end; start < bytes.limit(); start = end) {
      end = Math.min(bytes.limit(), start + HOLE_BYTES - (int) ((position + start) % HOLE_BYTES));
      if (bytes.slice(start, end - start).mismatch(zeros.limit(end - start)) < 0) {
        writeAll(bytes.slice(written, start - written), position + written);
        written = end;
      }
    }
    writeAll(bytes.slice(written, bytes.limit() - written), position + written);
  }

  /** Syncs, and returns what went wrong, if anything did. */
  @Nullable String close() {
    try (FileChannel open = channel) {
      if (open != null && failure == null) {
        open.force(true);
      }
    } catch (IOException e) {
      failure = e;
    }
    return failure == null ? null : OutputException.writing(file, failure).getMessage();
  }

  private void writeAll(ByteBuffer part, long position) {
    try {
      while (channel != null && failure == null && part.hasRemaining()) {
        channel.write(part, position + part.position());
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}
