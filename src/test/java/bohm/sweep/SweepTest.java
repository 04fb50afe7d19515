package bohm.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bohm.cli.Cli;
import bohm.config.Case;
import bohm.io.ResultsJson;
import bohm.parallel.World;
import bohm.simulation.CaseCheck;
import bohm.simulation.Outcome;
import bohm.simulation.Request;
import bohm.simulation.RunListener;
import bohm.simulation.Simulation;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a sweep stores, and how it goes on from that. */
class SweepTest {
  private static final Path SHEATH = Path.of("src/test/resources/sheath.toml");
  private static final String CURRENT = "surfaces.x_max.current";

  @TempDir Path temp;

  private final List<Request.Mode> runs = new ArrayList<>();

  private SweepDirectory directory(String name) {
    return new SweepDirectory(temp.resolve(name));
  }

  private static Optional<CheckedPlan> propose(
      Path file, List<String> overrides, String varied, @Nullable Goal goal) {
    return Optional.of(
        CheckedPlan.check(file, Plan.of(overrides, List.of(varied), goal), input -> {}));
  }

  /** Runs to the end, or until one step into the run with a given place among this test's. */
  private SweepTable run(SweepDirectory directory, Optional<CheckedPlan> proposal, int stopIn) {
    try (Sweep sweep = Sweep.open(directory, proposal, false, OptionalInt.empty())) {
      Outcome outcome =
          sweep.run(
              (input, run, mode, listener) -> {
                runs.add(mode);
                Request.Stops stops =
                    runs.size() == stopIn
                        ? new Request.Stops(1, 1e9, 1e9, Optional::empty, System.nanoTime(), 0)
                        : Request.Stops.none();
                return Simulation.run(
                    World.single(), new Request(input, run, mode, stops, "none", 1, listener));
              },
              new RunListener() {});
      assertThat(outcome.status())
          .isEqualTo(stopIn > 0 ? Outcome.Status.STOPPED : Outcome.Status.FINISHED);
      return sweep.table();
    }
  }

  private Map<String, Double> alone(Path file, String... overrides) {
    Path output = temp.resolve("alone");
    Cli.run("run", file, Cli.set(overrides), "--output", output, "--force").expect(0);
    return ResultsJson.flatten(Cli.summary(output).results());
  }

  /** The snapshots cut steps short, and their interval follows the end by default. */
  @Test
  void defaultsFollowAVariedKeyAsInARunByItself() {
    List<String> inTime = List.of("steady=false", "initial.density=1");
    SweepTable table =
        run(directory("sweep"), propose(SHEATH, inTime, "time.end=0.05,0.13", null), 0);
    assertThat(table.points().get(1).figures())
        .isEqualTo(alone(SHEATH, inTime.get(0), inTime.get(1), "time.end=0.13"));
    assertThat(directory("sweep").run(2).caseFile())
        .hasSameBinaryContentAs(temp.resolve("alone/case.toml"));
  }

  /** A current of 3 - (a - 0.3)² enters, so it also leaves. */
  @Test
  void aStoppedSearchEndsAsOneThatWasNotAndRedoesNothing() {
    Optional<CheckedPlan> proposal =
        propose(
            SHEATH,
            List.of("boundary.x_min.velocity=[\"3 - (mach - 0.3)^2\"]"),
            "constants.mach=0:1",
            new Goal(CURRENT, true, 0.01, null, List.of()));
    run(directory("stopped"), proposal, 7);
    SweepTable resumed = run(directory("stopped"), Optional.empty(), 0);
    assertThat(runs).hasSize(resumed.points().size() + 1).containsOnlyOnce(Request.Mode.RESUME);
    assertThat(resumed).isEqualTo(run(directory("whole"), proposal, 0));
    assertThat(Double.parseDouble(resumed.best().orElseThrow().setting().get(0)))
        .isCloseTo(0.3, within(0.01));
    assertThat(resumed.searchWarnings()).isEmpty();
  }

  /** A current of 3 - (a - 0.3)² is 2.96 at 0.1 and at 0.5. */
  @Test
  void aStoppedSearchForAValueFindsEveryRoot() {
    Optional<CheckedPlan> proposal =
        propose(
            SHEATH,
            List.of("boundary.x_min.velocity=[\"3 - (mach - 0.3)^2\"]"),
            "constants.mach=0:0.9",
            Goal.solving(CURRENT + "=2.96", 0.05));
    run(directory("stopped"), proposal, 7);
    SweepTable resumed = run(directory("stopped"), Optional.empty(), 0);
    assertThat(resumed.roots().stream().mapToDouble(Root::value).toArray())
        .containsExactly(new double[] {0.1, 0.5}, within(0.005));
    assertThat(runs).hasSize(resumed.points().size() + 1);
  }

  @Test
  void aSearchForAValueInFormat2GoesOn() {
    Cli.call("cp", "-r", "src/test/resources/sweep-2", temp.resolve("old")).expect(0);
    assertThat(run(directory("old"), Optional.empty(), 0).roots().get(0).value())
        .isCloseTo(2.4, within(0.005));
  }

  @Test
  void filesAreKeptEvenIfTheyShareANameAndAChangedOneIsRefused() throws IOException {
    Path originals = Files.createDirectories(temp.resolve("originals"));
    Path file =
        Files.writeString(
            originals.resolve("case.toml"),
            """
            units = "SI"
            plasma = { density = 1e14, electron_temperature = 5, ion_mass = 1 }
            grid.x = { min = 0, max = 0.02, cells = 16 }
            boundary.x_min = { ions = "inflow", density = 1e14, velocity = [4e4], potential = 0 }
            boundary.x_max = { ions = "absorbing", potential = -200 }
            steady = {}
            beam.rays = 10
            magnetic = { length_unit = "m", columns = ["x", "Bx", "By", "Bz"] }
            plane = [{ name = "exit", x = 0.019 }]
            """);
    for (String field : List.of("0.001", "0.002")) {
      Files.writeString(
          Files.createDirectories(originals.resolve(field)).resolve("map.txt"),
          "-1 0 0 " + field + "\n1 0 0 " + field + "\n");
    }
    String varied = "magnetic.file=0.001/map.txt,0.002/map.txt";
    Map<String, Double> second = alone(file, "magnetic.file=0.002/map.txt");
    assertThat(CaseCheck.figures(Case.read(file, List.of("magnetic.file=0.002/map.txt"))))
        .contains(second.keySet());
    run(directory("sweep"), propose(file, List.of(), varied, null), 1);
    Files.writeString(originals.resolve("0.002/map.txt"), "-1 0 0 0\n1 0 0 0\n");
    assertThatThrownBy(() -> run(directory("sweep"), propose(file, List.of(), varied, null), 0))
        .hasMessageContaining("other input files");
    Files.move(originals, temp.resolve("gone"));
    Files.move(temp.resolve("sweep"), temp.resolve("moved"));
    assertThat(run(directory("moved"), Optional.empty(), 0).points().get(1).figures())
        .isEqualTo(second);
    assertThat(directory("moved").run(2).path().resolve("inputs/map.txt"))
        .content()
        .contains("0.002");
    assertThat(directory("moved").run(1).path().resolve("inputs/map.txt"))
        .content()
        .contains("0.001");
    Files.writeString(temp.resolve("moved/case/case.toml"), "title = \"edited\"\n");
    assertThatThrownBy(() -> run(directory("moved"), Optional.empty(), 0))
        .hasMessageContaining("no longer what the sweep began with");
  }

  @Test
  void aSweepInFormat1GoesOnAndOneInALaterFormatIsRefused() throws IOException {
    Cli.call("cp", "-r", "src/test/resources/sweep-1", temp.resolve("old")).expect(0);
    SweepTable table = run(directory("old"), Optional.empty(), 0);
    assertThat(runs).hasSize(1);
    assertThat(table.points())
        .extracting(SweepPoint::status)
        .containsExactly("finished", "failed", "finished");
    assertThat(table.points().get(0).figure(CURRENT)).isCloseTo(1.5, within(1.5e-3));
    Path index = temp.resolve("old/sweep.json");
    Files.writeString(
        index, Cli.text(index).replace("\"format\": 1", "\"format\": " + (SweepJson.FORMAT + 1)));
    assertThatThrownBy(() -> directory("old").plan()).hasMessageContaining("use a newer Bohm");
    Files.writeString(index, "{ \"format\": 1 }");
    assertThatThrownBy(() -> directory("old").plan()).hasMessageContaining("a key is missing");
  }

  @Test
  void aSweepKeepsTheDefaultsThatItBeganWithEvenIfItIsAskedForAgain() {
    Cli.call("cp", "-r", "src/test/resources/sweep-1", temp.resolve("old")).expect(0);
    Path kept = temp.resolve("old/case/sheath.toml");
    CheckedPlan again = CheckedPlan.check(kept, directory("old").plan(), input -> {});
    run(directory("old"), Optional.of(again), 0);
    assertThat(directory("old").first().format()).isEqualTo(1);
    directory("new").receive(again, false);
    assertThat(directory("new").first().format()).isEqualTo(3);
  }

  @Test
  void aSecondSweepIsKeptOutButTheTasksOfAnArrayShare() {
    Optional<CheckedPlan> proposal = propose(SHEATH, List.of(), "constants.mach=2,3", null);
    try (Sweep first = Sweep.open(directory("sweep"), proposal, false, OptionalInt.of(1));
        Sweep second = Sweep.open(directory("sweep"), proposal, false, OptionalInt.of(2))) {
      assertThat(second.table()).isEqualTo(first.table());
      assertThatThrownBy(() -> Sweep.open(directory("sweep"), proposal, true, OptionalInt.empty()))
          .hasMessageContaining("another sweep is at work");
    }
  }

  @Test
  void figuresOfAnyDepthAndNameReachTheTableAndFormulasStayText() {
    SweepPoint point =
        new SweepPoint(
            1,
            List.of("=1+1"),
            "finished",
            "",
            JsonParser.parseString(
                "{surfaces: {'a.b, c': {current: -1, species: {H: {current: 2, new: null}}}}}"),
            JsonParser.parseString("{surfaces: {'a.b, c': {current: 0.5}}}"),
            List.of());
    SweepTable table =
        SweepTable.of(Plan.of(List.of(), List.of("title==1+1,-2"), null), Map.of(1, point));
    String name = "surfaces.a.b, c";
    assertThat(table.groups())
        .containsExactly(
            Map.entry(
                name,
                Set.of(name + ".current", name + ".species.H.current", name + ".species.H.new")));
    assertThat(TableText.csv(table).replace(name, "N"))
        .isEqualTo(
            """
            point,title,status,"N.current","N.species.H.current","N.species.H.new","grid_error.N.current",reason
            1,'=1+1,finished,-1.0,2.0,,0.5,
            2,-2,waiting,,,,,
            """);
  }
}
