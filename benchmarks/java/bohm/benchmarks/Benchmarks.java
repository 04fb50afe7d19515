package bohm.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs the named benchmarks, or all of them. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) {
    if (List.of(arguments).equals(List.of("figures"))) {
      PaperFigures.draw();
      return;
    }
    Map<String, Consumer<Table>> all = new LinkedHashMap<>();
    all.put("answer", AnswerBenchmark::run);
    all.put("beam-large", BeamBenchmark::large);
    all.put("beam-ranks", SteadyBenchmark::ranksAndMemory);

    all.put("settling", SettlingBenchmark::run);
    all.put("fine-grids", SettlingBenchmark::fineGrids);
    all.put("rays", RayBenchmark::run);
    all.put("steady", SteadyBenchmark::againstSteps);
    all.put("steady-size", SteadyBenchmark::size);
    all.put("step", StepBenchmark::run);
    all.put("particles", ParticleBenchmark::speed);
    all.put("particle-memory", ParticleBenchmark::memory);
    all.put("particle-balance", ParticleBenchmark::balance);
    all.put("particle-ranks", ParticleBenchmark::twoRanks);
    all.put("twins", SpeedUpBenchmark::twins);
    all.put("options", SpeedUpBenchmark::options);
    all.put("mesh", MeshBenchmark::run);
    all.put("solver", SolverBenchmark::run);
    all.put("kernels", KernelBenchmark::run);
    all.put("ranks", RunBenchmarks::twoRanks);
    all.put("balance", BalanceBenchmark::run);
    all.put("bytes", RunBenchmarks::bytes);
    all.put("network", NetworkBenchmark::run);
    all.put("species", StepBenchmark::species);
    all.put("start", RunBenchmarks::startUp);
    all.put("size", RunBenchmarks::size);
    all.put("memory", ResourceBenchmarks::memory);
    all.put("largest", RunBenchmarks::largest);
    all.put("snapshot", ResourceBenchmarks::snapshot);
    all.put("accuracy", AccuracyBenchmark::run);
    all.put("chosen-grids", ChosenGridBenchmark::run);
    all.put("backstreaming", BackstreamingBenchmark::run);
    all.put("model", ScalingModel::run);
    List<String> names = arguments.length == 0 ? List.copyOf(all.keySet()) : List.of(arguments);
    if (!all.keySet().containsAll(names)) {
      System.err.println("error: choose figures, or any of " + String.join(", ", all.keySet()));
      System.exit(2);
    }
    Table table = new Table();
    names.forEach(name -> all.get(name).accept(table));
  }
}
