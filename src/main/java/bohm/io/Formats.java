package bohm.io;

import bohm.config.CaseException;
import bohm.config.Examples;
import io.jhdf.HdfFile;
import java.nio.file.Path;

/** The release's version, and those of the formats that it writes. It reads every earlier one. */
public final class Formats {
  public static final int SNAPSHOT = 1;

  public static final int CHECKPOINT = 1;

  /**
   * The format of a steady checkpoint. Version 1 kept the figures by position, not by name, and
   * neither it nor version 2 has the mixer's earlier results.
   */
  public static final int STEADY_CHECKPOINT = 3;

  /** The format of a checkpoint with particles, which no release without them may take. */
  public static final int PARTICLE_CHECKPOINT = 4;

  /** The format of a plane's ions, and of {@code beam.h5}. */
  public static final int BEAM = 1;

  public static final int DISTRIBUTION = 1;

  /** The format of {@code summary.json} and of {@code history.csv}, which cannot state its own. */
  public static final int TABLES = 1;

  /** The root attribute that holds an HDF5 file's version. */
  static final String ATTRIBUTE = "bohmFormat";

  private Formats() {}

  public static String release() {
    return Examples.resource("version.txt").strip();
  }

  /** Refuses a file from a later release. */
  static void requireKnown(Path file, int found, int newest) {
    if (found > newest) {
      throw new CaseException(
          "%s: this file is in format %s, but this Bohm reads up to %s; use a newer Bohm"
              .formatted(file, found, newest));
    }
  }

  /** The same for an HDF5 file, which states its format. */
  static void requireKnown(HdfFile file, int newest) {
    requireKnown(file.getFileAsPath(), (Integer) file.getAttribute(ATTRIBUTE).getData(), newest);
  }
}
