package bohm.sweep;

import static bohm.io.RunDirectory.list;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.io.AtomicFiles;
import bohm.io.OutputException;
import bohm.io.RunDirectory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files of one sweep. It writes only in a directory of its own, and removes no user's file. */
public record SweepDirectory(Path path) {
  private static final String MARKER = ".bohm-sweep";
  private static final String NUMBER = "[1-9][0-9]{0,8}";

  public Path table() {
    return path.resolve("sweep.csv");
  }

  public Path report() {
    return path.resolve("report.html");
  }

  /** A point's run. */
  public RunDirectory run(int number) {
    return new RunDirectory(points().resolve(Integer.toString(number)));
  }

  /** The plan of the sweep that is here. */
  public Plan plan() {
    return manifest().plan();
  }

  /** The points that are here so far. */
  public SweepTable read() {
    return SweepTable.of(plan(), ended());
  }

  /** The first point's case. */
  public Case first() {
    Manifest manifest = manifest();
    return manifest.caseAt(kept(), 1, manifest.plan().settings().get(0));
  }

  /**
   * Checks that a sweep may start or go on here, and changes nothing.
   *
   * @return whether it goes on
   * @throws CaseException if it may do neither
   */
  public boolean admit(CheckedPlan checked, boolean force) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new CaseException(path + ": this is a file; choose a directory for --output");
    } else if (!new RunDirectory(path).isEmpty() && !Files.exists(path.resolve(MARKER))) {
      throw new CaseException(
          path + ": the directory has files, and is not a sweep's; choose another --output");
    } else if (force || !Files.exists(index())) {
      return false;
    }
    Optional<String> difference = difference(checked);
    if (difference.isPresent()) {
      throw new CaseException(
          "%s: the sweep here %s; choose another --output, replace it with --force, or go on with it as it was with 'bohm sweep %s'"
              .formatted(path, difference.get(), path));
    }
    return true;
  }

  /** The points that have ended, by number. */
  NavigableMap<Integer, SweepPoint> ended() {
    NavigableMap<Integer, SweepPoint> points = new TreeMap<>();
    for (Path file : list(points(), NUMBER + "\\.json")) {
      SweepPoint point =
          SweepJson.read(file, SweepPoint.class, "remove it, and the point runs again");
      points.put(point.number(), point);
    }
    return points;
  }

  void store(SweepPoint point) {
    SweepJson.write(record(point.number()), point);
  }

  /** Deletes a point's record, so that it runs again. */
  void forget(SweepPoint point) {
    RunDirectory.delete(record(point.number()));
  }

  SweepLocks locks() {
    return new SweepLocks(path, path.resolve(MARKER));
  }

  Path kept() {
    return path.resolve("case");
  }

  /** Starts a sweep or continues one. A search may change its goal, since its points stay valid. */
  void receive(CheckedPlan checked, boolean force) {
    if (admit(checked, force)) {
      Manifest old = manifest();
      Plan plan = new Plan(old.plan().overrides(), old.plan().variations(), checked.plan().goal());
      if (!plan.equals(old.plan())) {
        SweepJson.write(
            index(), new Manifest(plan, old.caseFile(), old.checksums(), old.pointers()));
      }
    } else {
      clear();
      checked.copies.files.forEach(
          (name, bytes) -> AtomicFiles.writeWithFolder(kept().resolve(name), bytes));
      SweepJson.write(index(), checked.manifest());
    }
  }

  /** Reads the manifest, and refuses it if the kept files have changed since the sweep began. */
  Manifest manifest() {
    if (!Files.exists(index())) {
      throw new CaseException(
          path
              + ": there is no sweep here, since there is no sweep.json; name a case file, or the output directory of 'bohm sweep'");
    }
    Manifest manifest = readIndex();
    for (Map.Entry<String, String> copy : manifest.checksums().entrySet()) {
      Path file = kept().resolve(copy.getKey());
      if (!Files.exists(file)
          || !InputCopies.checksum(InputCopies.read(file)).equals(copy.getValue())) {
        throw new CaseException(
            file
                + ": this is no longer what the sweep began with; restore it, or start afresh from a case file with --force");
      }
    }
    return manifest;
  }

  /** Removes a run, and its folders if that leaves them empty. */
  private static void remove(RunDirectory run) {
    run.clear();
    RunDirectory.delete(run.path().resolve(".bohm-run"));
    list(run.path(), "fields|checkpoints|planes|inputs").forEach(SweepDirectory::prune);
    prune(run.path());
  }

  private Optional<String> difference(CheckedPlan checked) {
    Manifest old = manifest();
    Plan plan = checked.plan();
    if ((old.plan().goal() == null) != (plan.goal() == null)) {
      return Optional.of(plan.goal() == null ? "is a search" : "is not a search");
    } else if (!old.plan().variations().equals(plan.variations())) {
      return Optional.of("has other keys or values");
    }
    List<List<String>> settings = plan.settings();
    return IntStream.range(0, settings.size())
            .mapToObj(n -> old.freshCaseAt(kept(), n + 1, settings.get(n)).fingerprint())
            .toList()
            .equals(checked.fingerprints)
        ? Optional.empty()
        : Optional.of("began with another case, other --set options or other input files");
  }

  /** Removes the sweep. The index goes first, so that what a crash leaves cannot be resumed. */
  private void clear() {
    List<Path> copies = List.of();
    try {
      copies =
          readIndex().checksums().keySet().stream()
              .filter(name -> name.matches("(inputs-[0-9a-f-]+/)?[^./][^/]*"))
              .map(kept()::resolve)
              .toList();
    } catch (OutputException noneOrDamaged) {
      // Then nothing says which of the kept files are the sweep's own, and they stay.
    }
    Stream.of(List.of(index(), table(), report()), list(points(), NUMBER + "\\.(json|log)"), copies)
        .flatMap(List::stream)
        .forEach(RunDirectory::delete);
    list(kept(), "inputs-.*").forEach(SweepDirectory::prune);
    list(points(), NUMBER).stream()
        .filter(run -> Files.exists(run.resolve(".bohm-run")) && !Files.isSymbolicLink(run))
        .forEach(run -> remove(new RunDirectory(run)));
  }

  private Manifest readIndex() {
    return SweepJson.read(index(), Manifest.class, "start afresh from a case file with --force");
  }

  private Path index() {
    return path.resolve("sweep.json");
  }

  private Path points() {
    return path.resolve("points");
  }

  private Path record(int number) {
    return points().resolve(number + ".json");
  }

  private static void prune(Path folder) {
    if (Files.isDirectory(folder) && list(folder, ".*").isEmpty()) {
      RunDirectory.delete(folder);
    }
  }
}
