package bohm.simulation;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.config.InputFiles;
import bohm.geometry.ProblemException;
import bohm.hierarchy.GridSplits;
import bohm.io.CheckpointFile;
import bohm.io.DirectoryLock;
import bohm.io.OutputException;
import bohm.parallel.Interruption;
import bohm.parallel.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sets a run up, checking all that can be checked before anything is written, and runs it. */
public final class Simulation {

  private final World world;
  private final Request request;
  private @Nullable DirectoryLock lock;

  /** What takes the place of a steady fluid whose paths have turned out to cross. */
  private Optional<Case> withRays = Optional.empty();

  private Simulation(World world, Request request) {
    this.world = world;
    this.request = request;
  }

  /** Collective. Bad input and failures that the ranks share are outcomes, not exceptions. */
  public static Outcome run(World world, Request request) {
    Simulation simulation =
        new Simulation(world, request.with(request.input().withFaces(), request.mode()));
    Outcome outcome = simulation.attempt();
    return simulation
        .withRays
        .map(rays -> run(world, request.with(rays, Request.Mode.REPLACE)))
        .orElse(outcome);
  }

  private Outcome attempt() {
    try {
      return run();
    } catch (CaseException refused) {
      return new Outcome(Outcome.Status.REFUSED, String.valueOf(refused.getMessage()));
    } catch (ProblemException refused) {
      return new Outcome(Outcome.Status.REFUSED, request.input().explain(refused));
    } catch (OutputException failure) {
      return new Outcome(Outcome.Status.FAILED, String.valueOf(failure.getMessage()));
    } finally {
      unlock();
    }
  }

  /**
   * Collective. The case that rank 0 reads, on every rank, so that all surely run the same one.
   *
   * @throws CaseException on every rank, if it is bad
   */
  public static Case share(World world, Supplier<Case> reader) {
    List<Case> read = new ArrayList<>();
    together(world, () -> read.addAll(world.rank() == 0 ? List.of(reader.get()) : List.of()));
    String text = world.firstText(read.isEmpty() ? null : read.get(0).resolved()).orElseThrow();
    Map<String, byte[]> files =
        new TreeMap<>(read.isEmpty() ? Map.of() : read.get(0).inputs().files());
    String names =
        world.firstText(read.isEmpty() ? null : String.join("\n", files.keySet())).orElseThrow();
    names
        .lines()
        .forEach(name -> files.put(name, world.broadcast(files.getOrDefault(name, new byte[0]))));
    return read.isEmpty() ? Case.parse(text, "case", List.of(), InputFiles.of(files)) : read.get(0);
  }

  /** Collective. Runs a check on each rank, and if any refuses, refuses on all. */
  private static void together(World world, Runnable check) {
    String problem = null;
    try {
      check.run();
    } catch (CaseException e) {
      problem = e.getMessage();
    }
    Optional<String> first = world.firstText(problem);
    if (first.isPresent()) {
      throw new CaseException(first.get());
    }
  }

  private Outcome run() {
    Case input = request.input();
    FieldMapCheck.requirePlanesCovered(input);
    boolean resuming = request.mode() == Request.Mode.RESUME;
    Footprint even = Footprint.of(input, world.size());
    together(world, () -> even.requireMemory(request.sharingMemory()));
    onFirstRank(resuming ? this::lock : this::requireFree);
    try (SignalGrace grace = new SignalGrace(world, request.stops())) {
      RunLoop loop;
      Optional<CheckpointFile.Manifest> saved;
      Overview overview;
      try {
        GridSplits splits = even.splits(world, request.sharingMemory());
        loop = new RunLoop(world, request, splits, grace);
        saved = resuming ? loop.load() : Optional.empty();
        if (saved.isEmpty()) {
          loop.initialise();
        }
        overview = Overview.of(input, even.as(splits), request.transport());
      } catch (Interruption.Abandoned abandoned) {
        return stopBeforeStart(grace.reason());
      }
      onFirstRank(this::claim);
      try (loop) {
        Outcome outcome = loop.run(saved, overview);
        withRays = loop.needsRays() ? Optional.of(input.withRays()) : Optional.empty();
        return outcome;
      }
    }
  }

  /** Leaves the case in the directory, for a resume. */
  private Outcome stopBeforeStart(String reason) {
    onFirstRank(this::claim);
    onFirstRank(() -> request.directory().receive(request.input()));
    String when = " while the grid was set up";
    new RunLog(world, request).say("Stopped: " + reason + when);
    return new Outcome(Outcome.Status.STOPPED, reason + when);
  }

  private void requireFree() {
    request.directory().requireFree(request.mode() == Request.Mode.REPLACE);
  }

  /** Another run may have come and gone while this one was set up, so the check is made again. */
  private void claim() {
    if (request.mode() != Request.Mode.RESUME) {
      lock();
      requireFree();
      request.directory().clear();
    }
  }

  private void lock() {
    lock = request.directory().lock();
  }

  private void unlock() {
    if (lock != null) {
      lock.close();
    }
  }

  /** Collective. Runs an action on rank 0, which may refuse or fail for all. */
  private void onFirstRank(Runnable action) {
    OutputException[] failure = new OutputException[1];
    together(
        world,
        () -> {
          try {
            if (world.rank() == 0) {
              action.run();
            }
          } catch (OutputException e) {
            failure[0] = e;
          }
        });
    OutputException.agree(world, failure[0] == null ? null : failure[0].getMessage());
  }
}
