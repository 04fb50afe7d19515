package bohm.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.config.Case;
import bohm.config.CaseException;
import bohm.config.Examples;
import bohm.simulation.CaseCheck;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MixtureTest {
  private static final String FLUID = "numerics.ions=fluid";

  private static final String SPECIES =
      "species=[{ name = 'a', mass = 1, share = 0.5 }, { name = 'b+', mass = 12, charge = 3, share = 0.5, charge_exchange = 2 }]";

  private static final String SOURCE =
"""
units = 'SI'
plasma = { electron_temperature = 2 }
species = [{ name = 'H', mass = 1, current_share = 0.7 }, { name = 'C3', mass = 12, charge = 3, current_share = 0.3 }]
grid.x = { min = 0, max = 0.04, cells = 48 }
grid.y = { min = -0.004, max = 0.012, cells = 24 }
boundary.x_min = { ions = 'inflow', current_density = 'if(abs(y) < 0.001, 1e-6, 0)', energy = 1000, potential = -1000 }
boundary.x_max = { ions = 'absorbing', potential = -1000 }
plane = [{ name = 'exit', x = 0.038 }]
beam.rays = 300
[steady]
""";

  @TempDir Path temp;

  private static Case source(String... overrides) {
    return Case.parse(SOURCE, "in.toml", List.of(overrides));
  }

  /** Two species, both sources, and an electrode. */
  private static Case busy(String cells, String... overrides) {
    return Cases.box(
            cells,
            SPECIES,
            "initial.density=0",
            "ionisation.rate=if(x < 0.4, 3 + 0.2 * electron_density, 0)",
            "gas={ density = '0.5 + x', charge_exchange = 0.5 }",
            "boundary.x_min={ ions = 'absorbing', potential = -4 }",
            "boundary.x_max={ ions = 'absorbing', potential = -60 }",
            "electrode=[{ name = 'e', region = 'abs(x - 0.55) < 0.004 && y > 0.5', potential = -8 }]")
        .with(List.of(overrides));
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void theLedgerCountsWhatIsMade(String scheme) {
    VerificationRun trial =
        Cases.conserving(
            busy(
                "20x8",
                FLUID,
                "numerics.scheme=" + scheme,
                "numerics.ions=fluid",
                "time.end=0.6",
                "ionisation.rate=if(x < 0.4, 6 * t, 0)"));
    assertThat(trial.surface("ionisation").collected())
        .isCloseTo(-0.4 * 3 * 0.6 * 0.6, within(1e-12));
    assertThat(
            trial.surface("ionisation").part(1).collected()
                / trial.surface("ionisation").part(0).collected())
        .isCloseTo(Math.sqrt(3 / 12.0), within(1e-12));
    assertThat(trial.surface("x_min").collected()).isPositive();
  }

  @Test
  void aShortPulseOfIonisationIsNotSteppedOver() {
    assertThat(
            new VerificationRun(
                    Cases.box("10", "ionisation.rate=if(abs(t - 0.05) < 1e-4, 1000, 0)"))
                .finish()
                .last()
                .mass())
        .isCloseTo(1.2, within(2e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"upwind", "muscl"})
  void aSpeciesCutInTwoIsTheSameSpecies(String scheme) {
    Case one =
        Cases.box(
            "40",
            "numerics.scheme=" + scheme,
            "numerics.tolerance=1e-10",
            "time.step=1e-3",
            "initial.density=if(x < 0.5, 2, 1)");
    assertThat(
            new VerificationRun(
                    one.with(
                        List.of(
                            "species=[{ name = 'a', mass = 4, share = 0.25 }, { name = 'b', mass = 4, share = 0.75 }]")))
                .finish()
                .density())
        .containsExactly(new VerificationRun(one).finish().density(), within(1e-6));
  }

  static Stream<Case> runs() {
    return Stream.of(
        busy("19x9", FLUID, "time.end=0.25"),
        busy(
            "13x6",
            "species=[]",
            "gas={ density = '2 + x', charge_exchange = 2, elastic = 3, temperature = 0.1 }",
            "numerics.particles=6",
            "time.end=0.25"),
        busy("12x6x5", FLUID, "numerics.scheme=muscl", "time.end=0.08"),
        busy(
            "33x10",
            Case.STEADY,
            "steady.tolerance=0.03",
            "beam={ rays = 1200, temperature = 0.1 }",
            "plane=[{ name = 'exit', x = 0.9 }]",
            "boundary.y_min.ions=absorbing",
            "boundary.y_max.ions=absorbing",
            "magnetic.field=[1, 0, 2]"),
        Examples.load(
            "hydrogen-source",
            "steady={}",
            "grid.x.spacing=1 + abs(x) / (2*mm)",
            "grid.r.spacing=1 + max(0, r / mm - 1)",
            "grid.x.cells=30",
            "grid.r.cells=14",
            "beam.rays=800",
            "steady.tolerance=0.03"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("runs")
  void stopsAndChangingRanksGiveTheBitsOfOneRank(Case input) throws IOException {
    Cli.assertResumesToTheSameBits(input, temp, steps -> steps / 2);
  }

  /**
   * With the same energy for each charge, the radius of a turn goes as the root of mass over
   * charge.
   */
  @Test
  void aMagneticFieldPartsTheSpeciesAndTheOutputTellsThemApart() throws IOException {
    Path out = temp.resolve("out");
    assertThat(
            Cli.run(
                    "run",
                    Files.writeString(
                        temp.resolve("in.toml"), source("magnetic.field=[0, 0, -0.03]").resolved()),
                    "--output",
                    out)
                .expect(0)
                .out())
        .containsPattern("· C3 +[\\d.]+ ± .* 3 ± [\\d.]+ keV");
    RunResults results = RunResults.of(out);
    double radius = Math.sqrt(2 * 1000 * 1.66053907e-27 / 1.602176634e-19) / 0.03;
    assertThat(results.get("planes.exit.species.H.y.mean_angle"))
        .isCloseTo(Math.asin(0.038 / radius), withinPercentage(0.1));
    assertThat(results.get("planes.exit.species.C3.y.mean_angle"))
        .isCloseTo(Math.asin(0.038 / (2 * radius)), withinPercentage(0.1));
    assertThat(results.get("surfaces.x_max.species.C3.current"))
        .isCloseTo(0.3 * 2e-9, withinPercentage(0.01));
    assertThat(results.get("surfaces.x_max.power")).isCloseTo(2e-9 * 1000, withinPercentage(0.01));
    assertThat(results.get("surfaces.x_max.impact_energy"))
        .isCloseTo(1000 / (0.7 + 0.3 / 3), withinPercentage(0.01));
    assertThat(Cli.history(out).names()).contains("species_C3:current_x_max");
    double[] protons = Cli.lastField(out, "ion_density_H");
    double[] carbon = Cli.lastField(out, "ion_density_C3");
    assertThat(
            IntStream.range(0, protons.length)
                .mapToDouble(c -> protons[c] + 3 * carbon[c])
                .toArray())
        .containsExactly(Cli.lastField(out, "ion_density"), within(1e-3));
    assertThat(3 * Arrays.stream(carbon).sum() / Arrays.stream(protons).sum())
        .isCloseTo(2 * 0.3 / 0.7, withinPercentage(2));
    Cli.run("export", out, temp.resolve("c.csv"), "--species", "C3").expect(0);
    assertThat(Cli.text(temp.resolve("c.csv")).lines().skip(1).map(line -> line.split(",", -1)))
        .isNotEmpty()
        .allSatisfy(
            row -> {
              assertThat(row[7]).isEqualTo("C3");
              assertThat(Double.parseDouble(row[5])).isCloseTo(3000, within(1.0));
            });
    assertThat(Cli.run("export", out, temp.resolve("c.csv"), "--species", "C4").expect(2).err())
        .contains("choose from H, C3");
  }

  @Test
  void aSlowInflowIsJudgedByTheBohmSpeedOfTheMixture() {
    Function<Double, VerificationRun> stream =
        speed ->
            new VerificationRun(
                    Cases.box(
                        "40",
                        Case.STEADY,
                        "species=[{ name = 'heavy', mass = 40, share = 0.5 }, { name = 'light', mass = 1, share = 0.5 }]",
                        "initial.density=0",
                        "boundary.x_min={ ions = 'inflow', density = 1, velocity = ["
                            + speed
                            + "] }",
                        "boundary.x_max={ ions = 'absorbing', potential = -20 }"))
                .finish();
    assertThat(stream.apply(1.2).figure("surfaces.x_max.current"))
        .isCloseTo(0.6 * (1 + Math.sqrt(40)), withinPercentage(0.2));
    assertThatThrownBy(() -> stream.apply(0.8)).hasMessageContaining("Bohm speed of their mixture");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "species.H.current_share=0.6 | in.toml:3: species.C3.current_share: the shares add up to 0.9",
        "species.H.share=0.7 | every species a share, or every one a current_share",
        "species.H.charge=0 | species.H.charge",
        "species.H.name=a/b | up to 32 letters",
        "plasma.ion_mass=1 | [[species]] gives each its own",
        "species.H.charge_exchange=1e-19 | no gas",
        "gas={ density = 1e19 } | gas.charge_exchange: this key is missing",
        "gas={ density = 1e19, charge_exchange = 7e-15 } | an area in m²",
        "gas={ density = '1e19 * y', charge_exchange = 7e-19 } | gas.density: the density is negative at x =",
        "ionisation.rate=-1 | at least 0",
        "ionisation.rate=1e20 * y | ionisation.rate: the rate is negative at x =",
        "ionisation.rate=1e20 * t | give time.end"
      })
  void badInputIsRefusedWithItsKeyAndCure(String override, String message) {
    assertThatThrownBy(() -> CaseCheck.check(source(override)))
        .isInstanceOf(CaseException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatASchemeOrASteadyRunCannotDoIsRefused() {
    assertThatThrownBy(() -> Cases.box("8", "numerics.scheme=published", "ionisation.rate=1"))
        .hasMessageContaining("published scheme cannot do ionisation");
    assertThatThrownBy(
            () ->
                Cases.box(
                    "8",
                    "numerics.scheme=rusanov",
                    SPECIES,
                    "gas={ density = 1, charge_exchange = 1 }"))
        .hasMessageContaining("cannot do several species");
    assertThatThrownBy(() -> Cases.box("8", Case.STEADY, "ionisation.rate=2 * electron_density"))
        .hasMessageContaining("follow it in time");
  }

  /** The first potential of a cold start is flat, and would keep ions at rest for ever. */
  @Test
  void aSheathWithRaysSettlesInAThinGasAsInNone() {
    VerificationRun trial =
        new VerificationRun(
                Cases.argon(
                    "grid.x = { min = 0, max = 0.02, cells = 48 }\nboundary.x_min = { ions = 'inflow', current_density = 10 }\nboundary.x_max = { ions = 'absorbing', potential = -1000 }\ngas = { density = 1e14, charge_exchange = 5e-19 }\nbeam.rays = 100\n[steady]",
                    "plasma={ electron_temperature = 2, ion_mass = 40 }"))
            .finish();
    assertThat(trial.figure("surfaces.x_max.impact_energy"))
        .isCloseTo(1000 + 1.21, withinPercentage(0.1));
  }

  @Test
  void theFluidsErrorCoversTheEnergyOfIonsBornAtRest() {
    String[] slab = {
      "plasma.debye_length=0.2",
      "boundary.x_max={ ions = 'absorbing', potential = -20 }",
      "ionisation.rate=0.5"
    };
    String energy = "surfaces.x_max.impact_energy";
    Case steady = Cases.box("60", slab).with(List.of(Case.STEADY));
    VerificationRun fluid = new VerificationRun(steady).finish();
    // The ions are born evenly, and each brings its fall to the wall.
    double fall = 20 + Arrays.stream(fluid.potential()).average().orElseThrow();
    assertThat(fluid.figure(energy)).isLessThan(0.97 * fall);
    assertThat(fluid.figure(energy) + fluid.gridError(energy))
        .isCloseTo(fall, withinPercentage(0.5));
  }

  /** A fast Maxwellian carries 5/2 of its temperature with each ion, beside its drift's energy. */
  @Test
  void theRaysOfAWarmInflowCarryItsEnthalpy() {
    Case warm =
        Cases.box(
                "20",
                "plasma.debye_length=100",
                "plasma.ion_temperature=0.5",
                "boundary.x_min={ ions = 'inflow', density = 1, velocity = [5], potential = 0 }",
                "boundary.x_max={ ions = 'absorbing', potential = 0 }")
            .with(List.of(Case.STEADY));
    assertThat(new VerificationRun(warm).finish().figure("surfaces.x_max.impact_energy"))
        .isCloseTo(12.5 + 2.5 * 0.5, withinPercentage(0.5));
  }
}
