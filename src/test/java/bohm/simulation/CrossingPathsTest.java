package bohm.simulation;

import static bohm.cli.Cli.set;
import static org.assertj.core.api.Assertions.assertThat;

import bohm.RunResults;
import bohm.cli.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A steady triode that does not ask for rays, though the ions from its rim cross the axis. */
class CrossingPathsTest {
  private static final String CURRENT = "surfaces.ground.current";

  @TempDir Path temp;

  private RunResults run(String name, String... overrides) {
    Cli.run(
            "run",
            "benchmarks/triode.toml",
            "--output",
            temp.resolve(name),
            "--ranks",
            1,
            set("plane=[]", "grid.x.cells=100", "grid.r.cells=16", "steady.tolerance=0.02"),
            set(overrides))
        .expect(0);
    return RunResults.of(temp.resolve(name));
  }

  @Test
  void aCaseWhosePlaneNeedsRaysCannotDeclineThem() {
    assertThat(Cli.run("check", "benchmarks/diode.toml", "--set", "beam=false").expect(2).err())
        .contains("beam: false has no effect");
  }

  @Test
  @Tag("slow")
  void theRunTakesRaysByItselfUnlessTheCaseDeclinesThem() {
    double withRays = run("rays", "beam=true").get(CURRENT);

    assertThat(run("auto").get(CURRENT)).isEqualTo(withRays);
    Cli.run("resume", temp.resolve("auto")).expect(0);
    assertThat(RunResults.of(temp.resolve("auto")).get(CURRENT)).isEqualTo(withRays);

    RunResults fluid = run("fluid", "beam=false");
    assertThat(fluid.warnings()).anyMatch(text -> text.contains("paths that cross"));
    assertThat(fluid.gridError(CURRENT).orElseThrow())
        .isGreaterThan(Math.abs(fluid.get(CURRENT) - withRays));
    Cli.run("resume", temp.resolve("fluid")).expect(0);
    assertThat(RunResults.of(temp.resolve("fluid")).get(CURRENT))
        .isEqualTo(fluid.get(CURRENT))
        .isNotEqualTo(withRays);
  }
}
