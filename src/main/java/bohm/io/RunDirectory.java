package bohm.io;

import bohm.config.Case;
import bohm.config.CaseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of one run, and the rule that Bohm removes none that it did not write. */
public record RunDirectory(Path path) {
  private static final String STEP_FILE = "step_([0-9]{1,18})\\.h5";

  /** Marks the directory as Bohm's, and is locked while a run writes to it. */
  private static final String MARKER = ".bohm-run";

  /**
   * The file that lists what a run wrote under names that are not reserved for Bohm, such as the
   * beam's files and the copies of inputs.
   */
  private static final String LIST = ".bohm-files";

  private static final List<String> OWN_FILES =
      List.of("case.toml", "fields.xdmf", "history.csv", "summary.json", "run.log", "report.html");
  private static final List<String> OWN_DIRECTORIES = List.of("fields", "checkpoints");

  public Path caseFile() {
    return path.resolve("case.toml");
  }

  public Path index() {
    return path.resolve("fields.xdmf");
  }

  public Path history() {
    return path.resolve("history.csv");
  }

  public Path summary() {
    return path.resolve("summary.json");
  }

  public Path log() {
    return path.resolve("run.log");
  }

  public Path report() {
    return path.resolve("report.html");
  }

  public Path plane(String name) {
    return path.resolve("planes").resolve(name + ".h5");
  }

  public Path distribution(String name) {
    return path.resolve("distributions").resolve(name + ".h5");
  }

  public Path trajectories() {
    return path.resolve("trajectories.vtk");
  }

  public Path beam() {
    return path.resolve("beam.h5");
  }

  /**
   * Writes a case and its inputs here, and removes the beam files of an earlier run.
   *
   * @throws OutputException if a file of the user's is in the way
   */
  public void receive(Case input) {
    List<Path> beam = new ArrayList<>();
    if (input.problem().beam().isPresent()) {
      beam.addAll(List.of(trajectories(), beam()));
      input.problem().planes().forEach(plane -> beam.add(plane(plane.name())));
    }
    input
        .problem()
        .measurement()
        .distributions()
        .forEach(one -> beam.add(distribution(one.name())));
    Set<Path> own = new TreeSet<>(listed());
    Map<Path, byte[]> copies = new TreeMap<>();
    input.inputs().files().forEach((name, bytes) -> copies.put(path.resolve(name), bytes));
    // An original that lies where its copy would go stays the user's.
    copies.entrySet().removeIf(copy -> AtomicFiles.holds(copy.getKey(), copy.getValue()));
    for (Path file : Stream.concat(beam.stream(), copies.keySet().stream()).toList()) {
      if (own.add(file) && Files.exists(file)) {
        throw new OutputException(
            "Bohm did not write "
                + file
                + ", and will not replace what is yours; move it, or choose another --output");
      }
    }
    if (!own.isEmpty()) {
      AtomicFiles.write(
          path.resolve(LIST),
          own.stream().map(file -> path.relativize(file) + "\n").collect(Collectors.joining()));
    }
    beam.forEach(RunDirectory::delete);
    copies.forEach(AtomicFiles::writeWithFolder);
    AtomicFiles.write(caseFile(), input.resolved());
  }

  public Path snapshot(long step) {
    return path.resolve("fields").resolve("step_" + step + ".h5");
  }

  public Path checkpoint(long step) {
    return path.resolve("checkpoints").resolve("step_" + step + ".h5");
  }

  /** The snapshots on disk, by step. */
  public NavigableMap<Long, Path> snapshots() {
    return stepFiles("fields");
  }

  /** The checkpoints on disk, by step. */
  public NavigableMap<Long, Path> checkpoints() {
    return stepFiles("checkpoints");
  }

  /**
   * The case that this directory's run was started with.
   *
   * @throws CaseException if it holds no run
   */
  public Case readCase() {
    if (!Files.isRegularFile(caseFile())) {
      throw new CaseException(
          path
              + ": there is no run here, since there is no case.toml; name the output directory of 'bohm run'");
    }
    return Case.read(caseFile(), List.of());
  }

  /**
   * That case with the overrides of a resumed run.
   *
   * @throws CaseException if they do not fit a saved state
   */
  public Case readResumedCase(List<String> overrides) {
    Case saved = readCase();
    if (checkpoints().isEmpty()) {
      requireRestartable();
    }
    Case changed = Case.read(caseFile(), overrides);
    changed.requireResumableFrom(saved.resolved());
    return changed;
  }

  /** Whether the directory is missing, or holds hidden files at most. */
  public boolean isEmpty() {
    return visibleNames().isEmpty();
  }

  /**
   * Checks that a new run may write here, and changes nothing.
   *
   * @throws CaseException if it may not
   */
  public void requireFree(boolean force) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new CaseException(path + ": this is a file; choose a directory for --output");
    }
    List<String> present = visibleNames();
    boolean ours = Files.exists(path.resolve(MARKER));
    List<String> clashes =
        present.stream()
            .filter(name -> OWN_FILES.contains(name) || OWN_DIRECTORIES.contains(name))
            .toList();
    if (!ours && !clashes.isEmpty()) {
      throw new CaseException(
          "%s: Bohm did not write %s here, and will not replace what is yours; choose another --output"
              .formatted(path, String.join(", ", clashes)));
    } else if (!force && !present.isEmpty()) {
      throw new CaseException(
          path
              + ": the output directory is not empty; choose another --output, "
              + (ours
                  ? "go on with 'bohm resume', or replace its run with --force"
                  : "or write beside its files with --force"));
    }
  }

  /**
   * Creates the directory and takes its lock, which the system frees however the process ends.
   *
   * @throws CaseException if another run holds it
   */
  public DirectoryLock lock() {
    try {
      Files.createDirectories(path);
      return DirectoryLock.take(path, path.resolve(MARKER))
          .orElseThrow(
              () ->
                  new CaseException(
                      path
                          + ": another run is writing to this directory; wait for it, or choose another --output"));
    } catch (IOException e) {
      throw OutputException.writing(path, e);
    }
  }

  /** Removes an earlier run. The case goes first, so that what a crash leaves cannot be resumed. */
  public void clear() {
    OWN_FILES.forEach(name -> delete(path.resolve(name)));
    listed().forEach(RunDirectory::delete);
    delete(path.resolve(LIST));
    checkpoints().values().forEach(RunDirectory::delete);
    snapshots().values().forEach(RunDirectory::delete);
  }

  /** Makes the subdirectories, and removes the drafts that a killed run left. */
  public void tidy() {
    OWN_FILES.forEach(name -> AtomicFiles.discard(path.resolve(name)));
    for (String name : OWN_DIRECTORIES) {
      OutputException.changing(path.resolve(name), Files::createDirectories);
      list(path.resolve(name), "\\." + STEP_FILE + "\\.part").forEach(RunDirectory::delete);
    }
  }

  /** Removes one of the run's files. */
  public static void delete(Path file) {
    OutputException.changing(file, Files::deleteIfExists);
  }

  private List<Path> listed() {
    Path list = path.resolve(LIST);
    try {
      return !Files.exists(list)
          ? List.of()
          : Files.readAllLines(list).stream()
              .filter(name -> name.matches("((planes|distributions|inputs)/)?[^./][^/]*"))
              .map(path::resolve)
              .toList();
    } catch (IOException e) {
      throw OutputException.reading(list, e, "make it readable");
    }
  }

  private List<String> visibleNames() {
    return list(path, "[^.].*").stream().map(RunDirectory::name).toList();
  }

  /** Refuses to restart from step zero if that would overwrite results or the user's own files. */
  private void requireRestartable() {
    if (!Files.exists(path.resolve(MARKER))) {
      throw new CaseException(
          path + ": Bohm has written no run here; start one with 'bohm run " + caseFile() + "'");
    } else if (Files.exists(summary())
        && List.of("finished", "stopped").contains(Summary.read(summary()).state().status())) {
      throw new CaseException(
          path
              + ": the run's checkpoints are gone, so it cannot go on; restore them, or run its case.toml afresh into another --output");
    }
  }

  private NavigableMap<Long, Path> stepFiles(String directory) {
    NavigableMap<Long, Path> files = new TreeMap<>();
    for (Path file : list(path.resolve(directory), STEP_FILE)) {
      files.put(Long.parseLong(name(file).replaceFirst(STEP_FILE, "$1")), file);
    }
    return files;
  }

  /**
   * The files of a directory whose names match a pattern, in order. One that is missing has none.
   */
  public static List<Path> list(Path directory, String names) {
    try (Stream<Path> files =
        Files.isDirectory(directory) ? Files.list(directory) : Stream.empty()) {
      return files.filter(file -> name(file).matches("(?s)" + names)).sorted().toList();
    } catch (IOException e) {
      throw OutputException.reading(directory, e, "make it readable");
    }
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
