package bohm.cli;

import bohm.cluster.Slurm;
import bohm.config.Case;
import bohm.io.AtomicFiles;
import bohm.io.OutputException;
import bohm.io.RunDirectory;
import bohm.parallel.SystemMpi;
import bohm.parallel.Transport;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Runs in child processes. Within a job srun starts them, unless their ranks are threads; and
 * mpirun does where it must.
 *
 * @param threads the ranks in each process
 * @param signal gives the name of a signal that this process has received, which is passed on
 */
record ChildProcessRun(
    Context context,
    int ranks,
    int threads,
    Transport transport,
    Supplier<Optional<String>> signal) {
  Outcome run(Case input, RunDirectory directory, Request.Mode mode, List<String> options) {
    Path output = directory.path().toAbsolutePath();
    Path folder = output.resolveSibling("." + output.getFileName() + ".start");
    Path file = folder.resolve("case.toml");
    Path log = output.resolveSibling(output.getFileName() + ".log");
    AtomicFiles.writeCase(file, input);
    List<String> command = launcher();
    command.addAll(
        mode == Request.Mode.RESUME
            ? List.of("resume", output.toString())
            : List.of("run", file.toString(), "--output", output.toString(), "--force"));
    command.addAll(List.of("--ranks=" + ranks, "--threads=" + threads));
    command.add("--transport=" + transport.label());
    command.addAll(options);
    try {
      ProcessBuilder child = new ProcessBuilder(command).redirectErrorStream(true);
      int code = await(child.redirectOutput(log.toFile()).start());
      String said = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      Outcome outcome =
          outcome(code, said.replace(file.toString(), directory.caseFile().toString()), log);
      if (outcome.status() == Outcome.Status.FINISHED
          || outcome.status() == Outcome.Status.STOPPED) {
        RunDirectory.delete(log);
      }
      return outcome;
    } catch (IOException | InterruptedException e) {
      throw new OutputException("cannot run " + command.get(0) + ": " + OutputException.reason(e));
    } finally {
      tidy(file, input);
    }
  }

  /** The command that starts Bohm. */
  private List<String> launcher() {
    List<String> words = new ArrayList<>();
    if (context.isInJob() && transport != Transport.THREADS) {
      words.addAll(Slurm.step(context.environment(), ranks, threads, transport));
      words.add(context.launcher());
    } else if (transport.needsMpiLauncher()) {
      words.addAll(
          SystemMpi.findsMpich(context.environment())
              ? List.of("mpiexec.hydra")
              : List.of("mpirun", "--oversubscribe", "--bind-to", "none"));
      // Java is started through env, since mpirun changes the options of a program named java.
      words.addAll(List.of("-np", "" + ranks / threads, "env"));
      words.addAll(context.self(ranks / threads));
    } else {
      words.addAll(context.self(1));
    }
    return words;
  }

  private static void tidy(Path file, Case input) {
    try {
      AtomicFiles.deleteCase(file, input);
    } catch (OutputException leftBehind) {
      // What a killed sweep left there stays hidden, and does no harm.
    }
  }

  /** Waits for the child. It is stopped with SIGUSR1, since on SIGTERM srun kills the ranks. */
  private int await(Process process) throws IOException, InterruptedException {
    boolean told = false;
    while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
      if (!told && signal.get().isPresent()) {
        new ProcessBuilder("sh", "-c", "kill -USR1 " + process.pid()).start().waitFor();
        told = true;
      }
    }
    return process.exitValue();
  }

  private Outcome outcome(int code, String said, Path log) {
    Optional<String> received = signal.get().map(name -> "received " + name);
    if (code == 0) {
      return Outcome.FINISHED;
    } else if (code == Outcome.Status.STOPPED.exitCode() || received.isPresent()) {
      Optional<String> stopped =
          said.lines().filter(line -> line.startsWith("Stopped at")).findFirst();
      String reason =
          stopped.map(line -> line.replaceFirst(".*?: ", "")).orElse("its run was stopped");
      return new Outcome(Outcome.Status.STOPPED, received.orElse(reason));
    }
    String errors =
        said.lines()
            .filter(line -> line.startsWith("error: "))
            .map(line -> line.substring("error: ".length()))
            .collect(Collectors.joining("\n"));
    String silent = "the run ended with exit code " + code + "; see what it said in " + log;
    boolean refused = code == Outcome.Status.REFUSED.exitCode() && !errors.isEmpty();
    return new Outcome(
        refused ? Outcome.Status.REFUSED : Outcome.Status.FAILED,
        errors.isEmpty() ? silent : errors);
  }
}
