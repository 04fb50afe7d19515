package bohm;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.io.OutputException;
import bohm.io.RunDirectory;
import bohm.parallel.ThreadRanks;
import bohm.simulation.Footprint;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import bohm.simulation.RunListener;
import bohm.simulation.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A case, ready to run. It is immutable: each setting gives a new one.
 *
 * <pre>{@code
 * Step last = Bohm.load(Path.of("sheath-1d.toml")).set("constants.cathode", -200).run(Path.of("out"));
 * }</pre>
 */
public final class Bohm {
  private static final int SUITABLE = 0;

  private final Path file;
  private final List<String> overrides;
  private final int ranks;

  private Bohm(Path file, List<String> overrides, int ranks) {
    this.file = file;
    this.overrides = overrides;
    this.ranks = ranks;
  }

  /**
   * Takes a case file.
   *
   * @throws BohmException with every problem found in it
   */
  public static Bohm load(Path caseFile) {
    translating(() -> Case.read(caseFile, List.of()));
    return new Bohm(caseFile, List.of(), SUITABLE);
  }

  /** Overrides a key, as {@code --set} does. The keys are checked together when the case is run. */
  public Bohm set(String key, String value) {
    List<String> more = new ArrayList<>(overrides);
    more.add(key + "=" + value);
    return new Bohm(file, more, ranks);
  }

  /** Overrides a key with a number. */
  public Bohm set(String key, double value) {
    return set(key, Double.toString(value));
  }

  /** Asks for the steady state, as {@code --steady} does. Each step is then a round of sweeps. */
  public Bohm steady() {
    return set("steady", "true");
  }

  /** Runs on this many threads, rather than as many as suit the grid. It changes no result. */
  public Bohm ranks(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("a run needs at least one rank, not " + count);
    }
    return new Bohm(file, overrides, count);
  }

  /** As {@link #run(Path, Consumer)}, with no observer. */
  public Step run(Path directory) {
    return run(directory, step -> {});
  }

  /**
   * Runs to the end and returns the last step. It prints nothing, and writes what {@code bohm run}
   * does to a directory that must be new or empty.
   *
   * @param observer sees every step in order, from one thread; what it throws ends the run
   * @throws BohmException if the input is bad or the run fails
   */
  public Step run(Path directory, Consumer<Step> observer) {
    Case input = translating(() -> Case.read(file, overrides));
    int size = ranks == SUITABLE ? Footprint.suitableRanks(input) : ranks;
    translating(() -> Footprint.of(input, size));
    Step[] last = new Step[1];
    RunListener listener =
        new RunListener() {
          @Override
          public void step(Map<String, Number> row) {
            last[0] = new Step(row);
            observer.accept(last[0]);
          }
        };
    Request request =
        new Request(
            input,
            new RunDirectory(directory),
            Request.Mode.NEW,
            Request.Stops.none(),
            size == 1 ? "none" : "threads",
            size,
            listener);
    Outcome outcome =
        ThreadRanks.run(size, ranks == SUITABLE, world -> Simulation.run(world, request));
    if (outcome.status() != Outcome.Status.FINISHED) {
      throw new BohmException(outcome.reason(), outcome.status() == Outcome.Status.REFUSED);
    }
    return last[0];
  }

  /** Keeps the internal exceptions internal. */
  static <T> T translating(Supplier<T> action) {
    try {
      return action.get();
    } catch (CaseException | OutputException e) {
      throw new BohmException(String.valueOf(e.getMessage()), e instanceof CaseException);
    }
  }
}
