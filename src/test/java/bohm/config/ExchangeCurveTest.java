package bohm.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.RunResults;
import bohm.cli.Cli;
import bohm.data.Collision;
import bohm.data.CrossSectionReader;
import bohm.data.EnergyFrame;
import bohm.model.CrossSectionCurve;
import bohm.text.TextException;
import bohm.verify.VerificationRun;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ExchangeCurveTest {
  private static final String LXCAT =
"""
A header of free text, with 2 numbers (and 1 more).

-------------------------
Notes, which end with dashes too.
-------------------------
xxxxxxxxxxxxxxxxxxxx

SPECIES: Xe^+ / Xe
PROCESS: Xe+ + Xe -> , Isotropic
COLUMNS: Energy (eV) | Cross section (m2)
-----------------------------
 1.0e+0 9.0e-20
 1.0e+2 8.0e-20
-----------------------------

SPECIES: Xe^+ / Xe
PROCESS: Xe+ + Xe -> , Backscat
PARAM.:  Mi = 131.29, Mi/M = 1, complete set
COLUMNS: Energy (eV) | Cross section (m2)
-----------------------------
 5.0e+1 8.0e-19
 1.5e+2 6.0e-19
-----------------------------
xxxxxxxxxxxxxxxxxxxx
""";

  private static final String DRIFT =
"""
units = 'SI'
plasma = { electron_temperature = 2, ion_mass = 131, ion_charge = 2 }
gas = { density = 1e19, charge_exchange = 'xe.txt' }
grid.x = { min = 0, max = 0.1, cells = 60 }
boundary.x_min = { ions = 'inflow', current_density = 1e-9, energy = 200, potential = -1000 }
boundary.x_max = { ions = 'absorbing', potential = -1000.1 }
beam.rays = 200
[steady]
""";

  private static final String NEGATIVE =
"""
units = 'SI'
steady = {}
species = [{ name = 'h', mass = 1, charge = -1 }]
gas = { density = 1e19, charge_exchange = 1e-18 }
grid.x = { min = 0, max = 0.1, cells = 32 }
boundary = { x_min.potential = 0, x_max.potential = 1000 }
emitter = [{ name = 's', x = 0, current = 1e-9, energy = 1000 }]
plane = [{ name = 'exit', x = 0.1 }]
""";

  private static CrossSectionCurve read(String text) {
    return CrossSectionReader.read(
            "xe.txt",
            text.getBytes(StandardCharsets.UTF_8),
            Collision.EXCHANGE,
            131,
            Optional.empty(),
            true)
        .scaled(1);
  }

  static Stream<String> forms() {
    return Stream.of(
        LXCAT,
        LXCAT.replace("\n", "\r\n"),
        LXCAT.replace("Xe", "Ar").replace("131.29", "39.948").replace("e-19", "e-20") + LXCAT,
        "100 8e-19\n300 6e-19",
        "300 6e-19\n100 8e-19",
        "area (m2),energy (eV),note\n8e-19,100,fit\n6e-19,300,measured",
        "# The area in m2 against the energy in eV\n100 8e-19\n300 6e-19",
        "E_lab / eV;sigma / 10^-16 cm²\n100,0;80\n300,0;60",
        "E_cm (eV)\tQ (Å²)\n50\t80\n150\t60",
        "energy_keV,sigma_m2\n0.1,8e-19\n0.3,6e-19",
        "# Energy (keV), cross section\n0.1 8e-19\n0.3 6e-19",
        "# Energy [keV], sigma [cm^2]\n0.1,8e-15\n0.3,6e-15\n",
        "E_cm,sigma,error\n50,8e-19,1e-20\n150,6e-19,1e-20",
        "# Column 1: energy (keV)\n# Column 2: cross section (1e-16 cm2)\n0.1 80\n0.3 60",
        "Energy,Cross section\nkeV,cm2\n0.1,8e-15\n0.3,6e-15",
        "keV cm2\n0.1 8e-15\n0.3 6e-15",
        "# In the centre-of-mass frame\n50 8e-19\n150 6e-19");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("forms")
  void everyFormGivesTheSameCurve(String text) {
    assertThat(DoubleStream.of(1, 150, 1e4).map(read(text)::at).toArray())
        .containsExactly(new double[] {8e-19, 7.5e-19, 6e-19}, within(1e-30));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(LXCAT.replace("1.5e+2", "0.5e+2"), "xe.txt:22: the energies do not rise"),
        Arguments.of(LXCAT.replace("(m2)", "(barn)"), "xe.txt:19: the unit \"barn\" of column 2"),
        Arguments.of(LXCAT.replace("Backscat", "Elastic"), "0 of the file's 2 processes"),
        Arguments.of(LXCAT.substring(0, LXCAT.indexOf(" 1.5e+2")), "cut short"),
        Arguments.of("100 8e-15\n300 6e-15", "xe.txt:1: 8e-15 m² is too large"),
        Arguments.of("100 8e-19\n300 -6e-19", "xe.txt:2: a value here is negative"),
        Arguments.of("# lab frame, not centre of mass\n1 8e-19\n3 6e-19", "both the laboratory"),
        Arguments.of(
            "E,Q\n#DIV/0!,9e-19\n1,8e-19\n3,6e-19", "xe.txt:2: this line looks like a row"),
        Arguments.of("1,000\t8e-19\n3,000\t6e-19", "thousands separator"),
        Arguments.of("E (keV/q), Q (m2)\n1,8e-19\n3,6e-19", "the unit \"keV/q\""),
        Arguments.of("1,8e-19\n2,\n3,6e-19", "xe.txt:2: this row lacks a value"),
        Arguments.of("1 2 3\n4 5 6", "two columns"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aBadTableIsRefusedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(TextException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "'velocity, sigma', not plainly an energy",
    "'# Fitted in the keV range', names the unit"
  })
  void aDoubtfulHeadingIsRefusedUnlessTheFormatIsTheFirst(String heading, String message) {
    String text = heading + "\n1,8e-19\n3,6e-19";
    byte[] file = text.getBytes(StandardCharsets.UTF_8);
    Optional<EnergyFrame> frame = Optional.of(EnergyFrame.LABORATORY);
    assertThatThrownBy(
            () -> CrossSectionReader.read("xe.txt", file, Collision.EXCHANGE, 131, frame, false))
        .hasMessageContaining(message);
    assertThat(read(text).at(2)).isCloseTo(7e-19, within(1e-30));
  }

  @Test
  void energiesForEachUOfMassNeedNoFrame() {
    byte[] file = "E (keV/amu),Q (cm2)\n1,8e-15\n3,6e-15".getBytes(StandardCharsets.UTF_8);
    assertThat(
            CrossSectionReader.read(
                    "xe.txt", file, Collision.EXCHANGE, 131, Optional.empty(), false)
                .energies())
        .containsExactly(131e3, 393e3);
    assertThatThrownBy(
            () ->
                CrossSectionReader.read(
                    "xe.txt",
                    file,
                    Collision.EXCHANGE,
                    131,
                    Optional.of(EnergyFrame.CENTRE_OF_MASS),
                    false))
        .hasMessageContaining("the same in both frames");
  }

  @Test
  void aDownloadIsRefusedForAnotherIonOrIfItsCommentLeavesTheFrameInDoubt() {
    Map.of(
            LXCAT.replace("131.29", "39.948"),
            "not for an ion of 131 u",
            LXCAT.replace("PARAM.:", "COMMENT: by the laboratory energy\nPARAM.:"),
            "set energy_frame")
        .forEach(
            (text, message) ->
                assertThatThrownBy(
                        () ->
                            CrossSectionReader.read(
                                "xe.txt",
                                text.getBytes(StandardCharsets.UTF_8),
                                Collision.EXCHANGE,
                                131,
                                Optional.empty(),
                                false))
                    .hasMessageContaining(message));
  }

  /** A stored run of the first format goes on in the frame that it took. */
  @ParameterizedTest
  @CsvSource({
    "format=1, 300",
    "gas.energy_frame=laboratory, 300",
    "gas.energy_frame=centre_of_mass, 600"
  })
  void aBareTableAsksForItsFrame(String key, int highest, @TempDir Path temp) throws IOException {
    Files.writeString(temp.resolve("xe.txt"), "100 8e-19\n300 6e-19");
    Path file = Files.writeString(temp.resolve("in.toml"), DRIFT);
    assertThat(Cli.run("check", file).expect(2).err()).contains("xe.txt:1", "set energy_frame");
    assertThat(Cli.run("check", file, Cli.set(key)).expect(0).out())
        .contains("table up to " + highest + " eV");
  }

  @Test
  void eachSpeciesTakesItsOwnProcessAndFrameFromOneDownload(@TempDir Path temp) throws IOException {
    Files.writeString(
        temp.resolve("xe.txt"), LXCAT + LXCAT.replace("Xe", "Ar").replace("131.29", "39.948"));
    Path file =
        Files.writeString(
            temp.resolve("in.toml"), DRIFT.replace(", ion_mass = 131, ion_charge = 2", ""));
    assertThat(
            Cli.run(
                    "check",
                    file,
                    Cli.set(
                        "species=[{ name = 'Xe', mass = 131, share = 0.5 }, { name = 'Ar', mass = 40, share = 0.5, energy_frame = 'laboratory' }]"))
                .expect(0)
                .out())
        .containsSubsequence(
            "Xe table up to 300 eV",
            "from xe.txt (Xe+",
            "centre of mass",
            "Ar table up to 150 eV",
            "from xe.txt (Ar+",
            "laboratory");
  }

  /** The beam has 200 eV, and so the mean of the two rows' cross-sections. */
  @Test
  void aRunTakesItsTableAlongAndThinsTheBeamByIt(@TempDir Path temp) throws IOException {
    Files.writeString(temp.resolve("xe.txt"), LXCAT);
    Path out = temp.resolve("out");
    Path file = Files.writeString(temp.resolve("in.toml"), DRIFT);
    Cli.run("run", file, "--output", out, "--max-steps", 1).expect(75);
    Files.delete(temp.resolve("xe.txt"));
    Cli.run("resume", out).expect(0);
    assertThat(RunResults.of(out).get("surfaces.x_max.direct.current"))
        .isCloseTo(1e-9 * Math.exp(-1e19 * 7e-19 * 0.1), withinPercentage(0.2));
    assertThat(Arrays.stream(Cli.lastField(out, "exchange_current_density")).sum())
        .isCloseTo(1e-9 * (1 - Math.exp(-0.7)), withinPercentage(0.3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "# Measured at the Jet Propulsion Lab|Collision energy (eV),Q => in which frame",
        "# From C.M. Smith, 1999|Ion energy (eV),Q => in which frame",
        "# Energies converted from lab to CM|Energy (eV),Q => both the laboratory",
        "E_lab/amu (eV),Q => an energy for each u"
      })
  void aFrameIsNotGuessedFromOtherWords(String heading, String message) {
    byte[] file =
        (heading + "|100,8e-19|300,6e-19").replace('|', '\n').getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(
            () ->
                CrossSectionReader.read(
                    "xe.txt", file, Collision.EXCHANGE, 131, Optional.empty(), false))
        .hasMessageContaining(message);
  }

  /** The gas is one free path thick. */
  @Test
  void negativeIonsExchangeTheirChargeToo() {
    Case input = Case.parse(NEGATIVE, "in.toml", List.of());
    assertThat(new VerificationRun(input).finish().figure("planes.exit.current"))
        .isCloseTo(-1e-9 / Math.E, withinPercentage(0.5));
  }

  @Test
  void aSheetOfGasThinnerThanACellHasItsFreePaths() {
    Case input =
        Case.parse(NEGATIVE, "in.toml", List.of("gas.density=5e21 * (abs(x - 0.0512) < 1e-4)"));
    assertThat(new VerificationRun(input).finish().figure("planes.exit.current"))
        .isCloseTo(-1e-9 / Math.E, withinPercentage(0.5));
  }
}
