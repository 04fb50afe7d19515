package bohm.sweep;

import bohm.config.CaseException;
import bohm.io.OutputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.OptionalInt;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * Lets the tasks of a job share a sweep's directory, and keeps anything else out. Byte N of one
 * file stands for point N, and byte 0 for the files that all write. The system frees them however
 * the process ends. Where a file system has no locks, nothing is refused.
 */
final class SweepLocks implements AutoCloseable {
  private final Path directory;
  private final FileChannel channel;

  SweepLocks(Path directory, Path marker) {
    this.directory = directory;
    try {
      Files.createDirectories(directory);
      channel = FileChannel.open(marker, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw OutputException.writing(directory, e);
    }
  }

  /** Locks one point, or else all of them, until this is closed. */
  void claim(OptionalInt point) {
    boolean taken;
    try {
      taken = channel.tryLock(point.orElse(1), point.isPresent() ? 1 : 1 << 30, false) == null;
    } catch (OverlappingFileLockException byThisProcess) {
      taken = true;
    } catch (IOException noLocksHere) {
      taken = false;
    }
    if (taken) {
      throw new CaseException(
          directory + ": another sweep is at work here; wait for it, or choose another --output");
    }
  }

  /** Runs an action while it holds the lock on the shared files. */
  void inTurn(Runnable action) {
    FileLock turn = await();
    try (turn) {
      action.run();
    } catch (IOException e) {
      throw OutputException.writing(directory, e);
    }
  }

  @Override
  public void close() {
    Uncheck.run(channel::close);
  }

  private @Nullable FileLock await() {
    try {
      return channel.lock(0, 1, false);
    } catch (IOException noLocksHere) {
      return null;
    }
  }
}
