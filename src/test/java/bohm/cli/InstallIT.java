package bohm.cli;

import static bohm.cli.Cli.DEVICE;
import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bohm.RunResults;
import bohm.io.Formats;
import bohm.io.RunDirectory;
import bohm.verify.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The archive, and what takes too long or too much privilege for the ordinary tests. */
class InstallIT {
  @TempDir Path temp;

  private Path unpackTheArchive() throws IOException {
    Path home = Files.createDirectories(temp.resolve("mes programmés"));
    Cli.call(
            "tar",
            "xzf",
            "target/bohm-" + Formats.release() + ".tar.gz",
            "-C",
            home,
            "--strip-components=1")
        .expect(0);
    return home;
  }

  @Test
  void theArchiveRunsFromAnywhereThroughALinkInAnyLocale() throws IOException {
    Path home = unpackTheArchive();
    assertThat(Cli.text(home.resolve("licenses/THIRD-PARTY.txt"))).contains("jhdf", "picocli");
    assertThat(List.of("licenses/MPJ-Express.txt", "jobs/requeue.sbatch", "LICENSE"))
        .allSatisfy(name -> assertThat(home.resolve(name)).isNotEmptyFile());
    Path link =
        Files.createSymbolicLink(
            Files.createDirectories(temp.resolve("bin")).resolve("bohm"),
            Path.of("../mes programmés/bohm"));
    List<String> input =
        Cli.words(home.resolve("configs/ion-extraction-2d.toml"), set("time.end=0.01"));
    ProcessBuilder run =
        new ProcessBuilder(Cli.words(link, "run", input, "--output", "résultat 1", "--ranks", 2))
            .directory(temp.toFile());
    run.environment()
        .putAll(Map.of("LC_ALL", "C", "BOHM_JAVA_OPTS", "-Duser.language=de -Duser.country=DE"));
    Cli.Ended ended = Cli.start(run).await(200).expect(0);
    assertThat(ended.err()).isEmpty();
    assertThat(ended.out()).contains("t = 0.01");
    Cli.run("run", input, "--output", temp.resolve("plain")).expect(0);
    Cli.assertSameRun(temp.resolve("résultat 1"), temp.resolve("plain"));
  }

  @Test
  void theArchiveFindsAndPlotsASteadyBeamOutsideTheCheckout() throws IOException {
    Path launcher = unpackTheArchive().resolve("bohm");
    for (String command :
        List.of("new ion-source", "run ion-source.toml", "plot output/ion-source")) {
      ProcessBuilder builder =
          new ProcessBuilder(Cli.words(launcher, List.of(command.split(" ", -1))));
      assertThat(Cli.start(builder.directory(temp.toFile())).await(200).expect(0).err()).isEmpty();
    }
    Path run = temp.resolve("output/ion-source");
    assertThat(Cli.summary(run).versions()).containsEntry("bohm", Formats.release());
    // The ions enter with 4 eV, and fall through 3,400 V.
    assertThat(RunResults.of(run).get("planes.exit.mean_energy")).isCloseTo(3404, within(10.0));
    assertThat(Cli.text(run.resolve("report.html"))).contains("Meniscus");
  }

  @Test
  void theLauncherArchivesTheClassesOfAWholeRun() throws IOException {
    // Java 17 archives no class from a jar whose path has a space.
    Path launcher = Files.move(unpackTheArchive(), temp.resolve("plain")).resolve("bohm");
    Path loaded = temp.resolve("loaded.txt");
    ProcessBuilder run =
        new ProcessBuilder(Cli.words(launcher, "run", DEVICE, "--output", temp.resolve("run")));
    run.environment().put("BOHM_JAVA_OPTS", "-Xlog:class+load:file=" + loaded);
    assertThat(Cli.start(run).await(200).expect(0).err()).isEmpty();
    assertThat(Files.readAllLines(loaded))
        .anyMatch(line -> line.contains("bohm.io.SnapshotWriter source: shared objects file"));
  }

  @Test
  void aRunSurvivesWithoutJblas() {
    // jblas unpacks its library into the temporary directory.
    Cli.call(
            Cli.java("-Djava.io.tmpdir=" + temp.resolve("absent")),
            "run",
            DEVICE,
            "--output",
            temp.resolve("plain"))
        .expect(0);
    Cli.run("run", DEVICE, "--output", temp.resolve("native")).expect(0);
    assertThat(
            Stream.of("plain", "native")
                .map(name -> Cli.summary(temp.resolve(name)).versions().get("cholesky")))
        .containsExactly("plain", "jblas");
    assertThat(Cli.lastField(temp.resolve("plain"), "potential"))
        .containsExactly(Cli.lastField(temp.resolve("native"), "potential"), within(1e-9));
  }

  @Test
  void everyCheckOfVerifyPasses() {
    Cli.Ended ended = Cli.start("./bohm", "verify").await(590).expect(0);
    assertThat(ended.out()).contains(Suite.names()).contains(" 0 failed");
  }

  @ParameterizedTest
  @MethodSource("bohm.cli.RunTest#cases")
  void tcpGivesTheBitsOfOneRankOnEveryCount(List<String> input) {
    Cli.run("run", input, "--output", temp.resolve("one")).expect(0);
    for (int ranks : List.of(2, 3, 4, 6)) {
      Cli.call(
              Cli.java(),
              "run",
              input,
              "--output",
              temp.resolve("tcp" + ranks),
              "--ranks",
              ranks,
              "--transport",
              "tcp")
          .expect(0);
      Cli.assertSameRun(temp.resolve("tcp" + ranks), temp.resolve("one"));
    }
  }

  @Test
  void aFullOrReadOnlyDiskIsAClearErrorAndTheRunGoesOnElsewhere() throws IOException {
    String script =
        """
        disk=$1/disk; mkdir "$disk"; mount -t tmpfs -o size=300k none "$disk" || exit 9
        ./bohm run "$2" --output "$disk/run" --set checkpoint.steps=4 --ranks 2; echo "full $?"
        mount -o remount,ro "$disk"; ./bohm resume "$disk/run"; echo "read-only $?"
        cp -a "$disk/run" "$1/run"
        """;
    Cli.Ended ended =
        Cli.call(
                "unshare",
                "--mount",
                "--map-root-user",
                "bash",
                "-c",
                script,
                "script",
                temp,
                DEVICE)
            .expect(0);
    assertThat(ended.out()).contains("full 1", "read-only 1");
    assertThat(ended.err()).contains("No space left on device", "Read-only file system");
    assertThat(Cli.run("resume", temp.resolve("run")).expect(0).out())
        .contains("Resuming from step");
    Cli.run("run", DEVICE, "--output", temp.resolve("straight")).expect(0);
    Cli.assertSameRun(temp.resolve("run"), temp.resolve("straight"));
  }

  @Test
  void outputLargerThanMemoryCanBePlotted() {
    Cli.call(
            "./bohm",
            "run",
            "configs/ion-extraction-3d.toml",
            "--output",
            temp,
            set("grid.x.cells=128", "grid.y.cells=160", "grid.z.cells=96", "time.end=0"))
        .expect(0);
    assertThat(new RunDirectory(temp).snapshot(0).toFile().length()).isGreaterThan(150_000_000);
    Cli.call(Cli.java("-Xmx64m"), "plot", temp).expect(0);
    assertThat(temp.resolve("report.html")).isNotEmptyFile();
  }

  /** Each rank gets nine tenths of its share, less 200 MB. The node has 64 CPUs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SLURM_STEP_TASKS_PER_NODE=8,1 SLURM_NODEID=1 SLURM_CPUS_ON_NODE=1 SLURM_MEM_PER_CPU=1000 | -Xmx700m",
        "SLURM_STEP_TASKS_PER_NODE=4(x2),2 SLURM_NODEID=1 SLURM_MEM_PER_NODE=8000 | -Xmx1600m",
        "SLURM_STEP_TASKS_PER_NODE=1 MPI_LOCALNRANKS=2 SLURM_MEM_PER_NODE=8000 | -Xmx3400m",
        "LSB_CG_MEMLIMIT=0x7d000000 | -Xmx1600m",
        "PBS_JOBID=7 NCPUS=1 | -XX:ActiveProcessorCount=1",
        "PBS_JOBID=7 NCPUS=16 MPI_LOCALNRANKS=4 | -XX:ActiveProcessorCount=16",
        "PBS_JOBID=7 NCPUS=8 OMPI_COMM_WORLD_LOCAL_SIZE=2 | -XX:ActiveProcessorCount=8",
        "PBS_JOBID=7 NCPUS=64 MPI_LOCALNRANKS=4 | -XX:ActiveProcessorCount=16",
        "PBS_JOBID=7 PBS_NUM_PPN=16 MPI_LOCALNRANKS=4 | -XX:ActiveProcessorCount=4"
      })
  void theLauncherGivesARankItsShareOfTheNode(String variables, String option) throws IOException {
    Path java =
        Files.writeString(
            Files.createDirectories(temp.resolve("bin")).resolve("java"),
            "#!/bin/sh\necho \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Path getconf = Files.writeString(temp.resolve("bin/getconf"), "#!/bin/sh\necho 64\n");
    assertThat(getconf.toFile().setExecutable(true)).isTrue();
    Cli.call("./bohm", "--version").expect(0);
    assertThat(
            Cli.call(
                    "env",
                    "JAVA_HOME=" + temp,
                    "PATH=" + temp.resolve("bin") + ":" + System.getenv("PATH"),
                    List.of(variables.split(" ", -1)),
                    "./bohm",
                    "--version")
                .expect(0)
                .out())
        .contains(option + " ");
  }

  @ParameterizedTest
  @CsvSource({
    "run configs/sheath-1d.toml, false",
    "run configs/sheath-1d.toml --set time.steady_tolerance=1e-3, false",
    "run configs/sheath-1d.toml --steady, true",
    "run configs/sheath-1d.toml --set=steady.tolerance=1e-3, true",
    "run configs/ion-source.toml, true",
    "check configs/sheath-1d.toml, true"
  })
  void onlyARunInTimeGetsTheCompilersOwnThresholds(String words, boolean changed)
      throws IOException {
    Path java =
        Files.writeString(
            Files.createDirectories(temp.resolve("bin")).resolve("java"),
            "#!/bin/sh\necho \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Cli.call("./bohm", "--version").expect(0);
    // As in a job, so that it makes no archive of classes with this Java.
    String options =
        Cli.call("env", "JAVA_HOME=" + temp, "PMI_RANK=0", "./bohm", List.of(words.split(" ", -1)))
            .expect(0)
            .out();
    assertThat(options).contains("-XX:+UseParallelGC ");
    assertThat(options.contains("-XX:Tier4CompileThreshold=")).isEqualTo(changed);
  }

  /** Each host has a network namespace of its own, and takes its own name for 127.0.1.1. */
  @ParameterizedTest
  @CsvSource({"none, 2", "0.2, 1"})
  void fourHostsGiveTheBitsOfOneRankOverTcp(String delay, int threads) {
    List<String> run = Cli.words("run", DEVICE, Cli.set("time.end=0.05"), "--output");
    assertThat(
            Cli.call(
                    "unshare",
                    "--net",
                    "src/test/scripts/hosts",
                    temp,
                    4,
                    delay,
                    run,
                    temp.resolve("run"),
                    "--threads",
                    threads)
                .expect(0)
                .out())
        .contains(4 * threads + " over tcp", "Finished");
    Cli.run(run, temp.resolve("one")).expect(0);
    Cli.assertSameRun(temp.resolve("run"), temp.resolve("one"));
  }
}
