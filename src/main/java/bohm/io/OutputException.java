package bohm.io;

import bohm.parallel.World;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A file of a run could not be written or read. From a collective call, all ranks throw it
 * together.
 */
public final class OutputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public OutputException(String message) {
    super(message);
  }

  /** The failure to write a file, with the reason in plain words. */
  public static OutputException writing(Path file, Exception cause) {
    return new OutputException(
        "cannot write %s: %s; free some space there, or make the directory writable"
            .formatted(file, reason(cause)));
  }

  /** The failure to read a file, with the reason in plain words and what to do about it. */
  public static OutputException reading(Path file, Exception cause, String cure) {
    return new OutputException(
        "cannot read %s: %s; %s".formatted(file, reason(cause).replaceFirst("\n.*", ""), cure));
  }

  /** A change to a file. */
  @FunctionalInterface
  public interface Change {
    void apply(Path file) throws IOException;
  }

  /** Makes a change to a file, and reports its failure as {@link #writing} does. */
  public static void changing(Path file, Change change) {
    try {
      change.apply(file);
    } catch (IOException e) {
      throw writing(file, e);
    }
  }

  /** The root cause of a failure, in plain words. */
  public static String reason(Throwable failure) {
    if (failure.getCause() != null) {
      return reason(failure.getCause());
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (failure instanceof FileSystemException system) {
      return Objects.requireNonNullElse(system.getReason(), system.getFile() + " is in the way");
    }
    return Objects.requireNonNullElse(failure.getMessage(), "its contents are not as expected");
  }

  /** Collective. Runs an action on rank 0, and if it fails, fails on every rank. */
  public static void onFirstRank(World world, Runnable action) {
    String failure = null;
    try {
      if (world.rank() == 0) {
        action.run();
      }
    } catch (OutputException e) {
      failure = e.getMessage();
    }
    agree(world, failure);
  }

  /** Collective. Throws on every rank if any has a failure. */
  public static void agree(World world, @Nullable String failure) {
    Optional<String> first = world.firstText(failure);
    if (first.isPresent()) {
      throw new OutputException(first.get());
    }
  }
}
