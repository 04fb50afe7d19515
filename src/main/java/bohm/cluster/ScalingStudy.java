package bohm.cluster;

import bohm.config.Case;
import bohm.config.CaseException;
import bohm.grid.Grid;
import bohm.io.AtomicFiles;
import bohm.io.OutputException;
import bohm.io.RunDirectory;
import bohm.io.Summary;
import bohm.simulation.Outcome;
import bohm.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/**
 * Times one case on several rank counts, each in processes of its own.
 *
 * @param weak whether the grid grows with the ranks, rather than staying the same
 * @param steps those that are timed, after the warm-up
 * @param repeats the runs of each count, taken in turn with the others; the median one counts
 */
public record ScalingStudy(
    Case input,
    boolean weak,
    List<Integer> ranks,
    int steps,
    int warmUp,
    int repeats,
    Path directory) {
  private static final List<String> COLUMNS =
      List.of(
          "ranks",
          "cells",
          "oversubscribed",
          "seconds_per_step",
          "speed_up",
          "efficiency",
          "compute",
          "exchange",
          "reduction",
          "imbalance",
          "output",
          "cg_iterations",
          "messages",
          "bytes",
          "reductions",
          "transport",
          "format",
          "repeat",
          "median",
          "threads",
          "machine",
          "java");

  /** The format of the table. Its version 1 had the median runs alone. */
  private static final int FORMAT = 2;

  /** Runs a case on some ranks, with further options of {@code bohm run}. */
  @FunctionalInterface
  public interface Launcher {
    Outcome run(Case input, RunDirectory directory, int ranks, List<String> options);
  }

  /**
   * One run's result.
   *
   * @param median whether it is the median run of its count; of an even number, the slower of two
   * @param speedUp the rate in cells a second, over that of one rank of the first count's median
   *     run
   */
  public record Row(int repeat, boolean median, double speedUp, Summary summary) {
    public int ranks() {
      return summary.layout().ranks();
    }

    public String java() {
      return summary.versions().getOrDefault("java", "");
    }

    public double efficiency() {
      return speedUp / ranks();
    }

    /** Seconds a step in compute, exchange, reduction, imbalance and output. */
    public double[] phases() {
      Summary.Timing timing = summary.timing();
      return DoubleStream.of(
              timing.computeSeconds(),
              timing.exchangeSeconds(),
              timing.reductionSeconds(),
              timing.imbalanceSeconds(),
              timing.outputSeconds())
          .map(seconds -> seconds / (double) timing.steps())
          .toArray();
    }
  }

  /** The names of {@link Row#phases}. */
  public static List<String> phaseNames() {
    return COLUMNS.subList(COLUMNS.indexOf("compute"), COLUMNS.indexOf("output") + 1);
  }

  /**
   * The case for a rank count. A weak study refines every axis alike, which keeps the cells' shape.
   */
  public Case caseFor(int count) {
    Grid grid = input.problem().grid();
    double refinement = weak ? Math.pow(count, 1.0 / grid.dimensions()) : 1;
    return input.with(
        grid.axes().stream()
            .map(axis -> "grid." + axis.name() + ".cells=" + Math.round(axis.cells() * refinement))
            .toList());
  }

  public Path table() {
    return directory.resolve("scaling.csv");
  }

  public Path picture() {
    return directory.resolve("scaling.png");
  }

  /**
   * Runs every count, and writes the table after each round, in case the job ends before the last.
   */
  public List<Row> run(
      Launcher launcher, IntUnaryOperator threads, Machine machine, Consumer<String> progress) {
    Map<Integer, List<Summary>> runs = new LinkedHashMap<>();
    for (int repeat = 1; repeat <= repeats; repeat++) {
      for (int count : ranks) {
        Summary summary = time(count, launcher);
        runs.computeIfAbsent(count, key -> new ArrayList<>()).add(summary);
        progress.accept(
            "run %s of %s on %s%s%s s a step"
                .formatted(
                    repeat,
                    repeats,
                    count,
                    count == 1 ? " rank: " : " ranks: ",
                    Numbers.of(secondsAStep(summary))));
      }
      StringBuilder csv = new StringBuilder(CSVFormat.RFC4180.format(COLUMNS.toArray()) + "\n");
      for (Row row : rows(runs.values())) {
        Object[] cells = cells(row, threads.applyAsInt(row.ranks()), machine);
        csv.append(CSVFormat.RFC4180.format(cells)).append('\n');
      }
      AtomicFiles.write(table(), csv.toString());
    }
    return rows(runs.values());
  }

  private static List<Row> rows(Collection<List<Summary>> counts) {
    Summary first = median(counts.iterator().next());
    double rateARank = rate(first) / first.layout().ranks();
    List<Row> rows = new ArrayList<>();
    for (List<Summary> runs : counts) {
      int median = runs.indexOf(median(runs));
      for (int n = 0; n < runs.size(); n++) {
        rows.add(new Row(n + 1, n == median, rate(runs.get(n)) / rateARank, runs.get(n)));
      }
    }
    return rows;
  }

  private static Summary median(List<Summary> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(ScalingStudy::secondsAStep))
        .toList()
        .get(runs.size() / 2);
  }

  /** Times one run. It replaces the last run on that count, and keeps only its small files. */
  private Summary time(int count, Launcher launcher) {
    RunDirectory run = new RunDirectory(directory.resolve("ranks-" + count));
    // A steady solve starts on coarser grids, so it is timed whole.
    boolean whole = input.steady().isPresent();
    List<String> limits = List.of("--warm-up=" + warmUp, "--max-steps=" + (warmUp + steps));
    Outcome outcome = launcher.run(caseFor(count), run, count, whole ? List.of() : limits);
    if (outcome.status() == Outcome.Status.REFUSED) {
      throw new CaseException(outcome.reason());
    } else if (outcome.status() == Outcome.Status.FAILED) {
      throw new OutputException(outcome.reason() + "\nthe run on " + count + " ranks failed");
    }
    Stream.of(run.snapshots().values(), run.checkpoints().values(), List.of(run.index()))
        .forEach(files -> files.forEach(RunDirectory::delete));

    Summary summary = Summary.read(run.summary());
    if (!whole && summary.state().steps() <= warmUp) {
      throw new CaseException(
          "%s: the run ends within its %s warm-up steps; make it later, or lower --warm-up"
              .formatted(input.locate("time.end"), warmUp));
    }
    return summary;
  }

  private static double secondsAStep(Summary summary) {
    return summary.timing().steppingSeconds() / (double) summary.timing().steps();
  }

  private static double rate(Summary summary) {
    return (double) summary.layout().cells() / secondsAStep(summary);
  }

  private static Object[] cells(Row row, int threads, Machine machine) {
    Summary.Timing timing = row.summary().timing();
    DoubleStream counts =
        LongStream.of(timing.cgIterations(), timing.messages(), timing.bytes(), timing.reductions())
            .mapToDouble(count -> (double) count / (double) timing.steps());
    Stream<String> figures =
        Stream.of(
                DoubleStream.of(secondsAStep(row.summary()), row.speedUp(), row.efficiency()),
                Arrays.stream(row.phases()),
                counts)
            .flatMapToDouble(part -> part)
            .mapToObj(value -> Numbers.of(value, 6));
    return Stream.of(
            Stream.of(row.ranks(), row.summary().layout().cells(), row.ranks() > machine.cpus()),
            figures,
            Stream.of(row.summary().layout().transport(), FORMAT, row.repeat(), row.median()),
            Stream.of(threads, machine.describe(), row.java()))
        .flatMap(part -> part)
        .toArray();
  }
}
