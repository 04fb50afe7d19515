package bohm.beam;

import static bohm.solver.Cases.finished;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.config.Case;
import bohm.model.Species;
import bohm.verify.VerificationRun;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SignsTest {
  @Test
  void currentsOfOppositeSignsAreSummedAsElectricCurrents() {
    VerificationRun run =
        finished(
            """
        units = "SI"
        grid.x = { min = 0, max = 0.01, cells = 16 }
        species = [
          { name = "p", mass = 1, current_share = 0.25 },
          { name = "H", mass = 1, charge = -1, current_share = 0.75 },
        ]
        boundary.x_min = { ions = "inflow", current_density = 1, energy = 1000, potential = 0 }
        boundary.x_max = { ions = "absorbing", potential = 100 }
        steady = true
        beam.rays = 10
        plane = [{ name = "exit", x = 0.01 }]
        """);
    Map.of(
            "surfaces.x_min.current",
            0.5,
            "surfaces.x_max.current",
            -0.5,
            "surfaces.x_max.species.H.current",
            -0.75,
            "surfaces.x_max.power",
            0.25 * 900 + 0.75 * 1100,
            "planes.exit.current",
            -0.5,
            "planes.exit.species.p.current",
            0.25,
            "planes.exit.transmission",
            1.0)
        .forEach(
            (path, exact) ->
                assertThat(run.figure(path)).as(path).isCloseTo(exact, withinPercentage(1e-6)));
  }

  @Test
  void aNegativeSpeciesWithoutAShareLeavesThePlasmaItsFluid() {
    Case input =
        Case.parse(
            """
        units = "SI"
        grid.x = { min = 0, max = 0.002, cells = 32 }
        plasma.electron_temperature = 5
        species = [{ name = "e", mass = "electron_mass", charge = -1 }, { name = "Ar", mass = 40 }]
        boundary.x_min = { ions = "inflow", current_density = 10 }
        boundary.x_max = { ions = "absorbing", potential = -200 }
        emitter = [{ name = "gun", species = "e", x = 0.001, current = 0.5, energy = 100 }]
        steady = true
        """,
            "signs.toml",
            List.of());
    assertThat(input.problem().fluidSpecies()).extracting(Species::name).containsExactly("Ar");
    VerificationRun run = new VerificationRun(input).finish();
    assertThat(run.figure("surfaces.x_max.species.Ar.current"))
        .isCloseTo(10, withinPercentage(1e-6));
    assertThat(run.figure("emitters.gun.current")).isCloseTo(-0.5, withinPercentage(1e-6));
  }
}
