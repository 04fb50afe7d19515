package bohm.particlefiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import bohm.model.Particle;
import bohm.model.PhaseSpace;
import bohm.text.TextException;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParticleFileTest {
  private static final ParticleKind PROTON = new ParticleKind("p", 938.272e6, 1);

  private static ParticleFile read(String name, String text) {
    return ParticleFile.read(
        name, text.replace('|', '\n').getBytes(StandardCharsets.UTF_8), PROTON, false);
  }

  private static void assertIsTheSample(Particle read) {
    Particle one =
        read.with(1, read.y() - read.depth() * read.angleY(), read.angleY())
            .with(2, read.z() - read.depth() * read.angleZ(), read.angleZ());
    double[] expected = {1e-3, -2e-3, 5e-3, 0.01, 1e4};
    double[] found = {one.y(), one.z(), one.angleY(), one.angleZ(), one.energy()};
    IntStream.range(0, 5)
        .forEach(n -> assertThat(found[n]).isCloseTo(expected[n], withinPercentage(0.05)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y,z,y_angle,z_angle,energy,current,species\n0,1,1,0,0,5,1,e\n0,0.001,-0.002,0.005,0.01,1e4,2e-3,p\n",
        "species;Y [mm];Z [mm];y' [mrad];z' [mrad];Energy [keV];I [mA]\r\nions;1,0;-2,0;5;10;10;2\r\n",
        "# x (mm)  x' (mrad)  y (mm)  y' (mrad)  E (MeV)  current\n 1 5 -2 10 0.01 0.002\n",
        "y\typ\tz\tzp\tenergy\tcurrent\ncm\tmrad\tcm\tmrad\teV\tuA\n0.1\t5\t-0.2\t10\t10000\t-2000\n",
        ",y_mm,z_mm,vx,vy,vz,current\n0,1,-2,1384015,6920.1,13840.2,0.002\n",
        "Y [MM],Z [MM],y_angle/mrad,Z' [MRAD],W(eV),I|1,-2,5,10,1e4,0.002",
        "y [mm],z [mm],yp [mrad],zp [mrad],E [keV/u],current|mm,mm,-,-,-,mA|1,-2,5,10,9.928,2",
        "x,y,z,yp,zp,E,I|m,m,m,rad,rad,eV,A|0,0.001,-0.002,0.005,0.01,1e4,2e-3",
        "x(mm) x'(mrad) y(mm) y'(mrad) z(mm) z'(mrad) Phase(deg) Time(s) Energy(MeV) Loss I|"
            + "15 0 NaN 0 3 0.5 0 0 0.01 7 1|1 5 -2 10 4 0.3 0 0 0.01 0 2e-3",
        "# x (m) x' (rad) y (m) y' (rad) z (m) z' (rad) I (A) E_k (eV) mass (u) charge (e)|"
            + "0 1 0 0 0 0 1 1e4 2.015 1|0 1 0 0 0 0 1 1e4 1.007 -1|0 1 0 0 0 0 1 1e4 1.02 1|"
            + "0 1 0.001 0.005 -0.002 0.01 2e-3 1e4 1.007 1",
        "species,status,y,z,yp,zp,energy,current,note|Na,ok,0,0,0,0,1,1,|p,lost,0,0,0,0,1,1,|"
            + "p,ok,0.001,-0.002,0.005,0.01,1e4,2e-3,\"a, b\"",
        "# x (mm) v_x (m/s) y (mm) v_y (m/s) z (mm) v_z (m/s) I (mA)|"
            + "1 6920.1 -2 13840.2 0 1384015 2|3 -100 0 0 0 1384015 0"
      })
  void tablesOfEveryUsualFormGiveTheSameParticle(String text) {
    ParticleFile file = read("beam.csv", text);
    assertThat(file.phaseSpace(1).particles())
        .singleElement()
        .satisfies(ParticleFileTest::assertIsTheSample);
    assertThat(file.current().orElseThrow()).isCloseTo(2e-3, withinPercentage(1e-9));
  }

  @Test
  void anotherProgramsBunchAlongZIsTurnedOntoX(@TempDir Path temp) throws IOException {
    Path path = temp.resolve("bunch.h5");
    double momentum = Math.sqrt(2 * 1e4 * 938.272e6);
    try (WritableHdfFile file = HdfFile.write(path)) {
      WritableGroup ions =
          file.putGroup("data").putGroup("100").putGroup("particles").putGroup("ions");
      WritableGroup positions = ions.putGroup("position");
      WritableGroup momenta = ions.putGroup("momentum");
      // The first lies 100 mm behind the bunch's middle.
      Map.of("x", 0.5, "y", -3.0, "z", -100.0)
          .forEach(
              (axis, at) ->
                  positions.putDataset(axis, new double[] {at, -at}).putAttribute("unitSI", 1e-3));
      Map.of("x", 5e-3, "y", 0.01, "z", 1.0)
          .forEach(
              (axis, slope) ->
                  momenta
                      .putDataset(axis, new double[] {slope * momentum, slope * momentum})
                      .putAttribute("unitSI", 1.602176634e-19 / 299_792_458));
    }
    ParticleFile file = ParticleFile.read("bunch.h5", Files.readAllBytes(path), PROTON, false);
    assertIsTheSample(file.particles().get(0));
    assertThat(file.current()).isEmpty();
  }

  /** Each ring has the moments r²/2 and (r'² + α'²)/2 along y and along z. */
  @Test
  void aTableInRIsARoundBeam() {
    ParticleFile file =
        read(
            "beam.txt",
            "# r (mm) r' (mrad) \\alpha' (mrad) I (A) E_k (eV)|2 3 4 1 1e4|4 0 0 3 1e4");
    assertThat(file.current()).hasValue(4);
    for (int d = 1; d < 3; d++) {
      PhaseSpace.Ellipse ellipse = file.phaseSpace(1).ellipse(d);
      assertThat(ellipse.size()).isCloseTo(1e-3 * Math.sqrt((4 + 3 * 16) / 8.0), within(1e-15));
      assertThat(ellipse.angle()).isCloseTo(1e-3 * Math.sqrt(25 / 8.0), within(1e-15));
    }
    assertThat(file.particles())
        .filteredOn(one -> one.weight() == 0.25)
        .hasSize(4)
        .allSatisfy(
            one ->
                assertThat(one.y() * one.angleZ() - one.z() * one.angleY())
                    .isCloseTo(8e-6, within(1e-18)));
  }

  @Test
  void particlesMayStartAcrossTheBeamOrTowardsLowerX() {
    Particle across =
        read("a.csv", "x,y,z,vx,vy,vz|0.01,0.002,0,0,250,0|0.01,0,0,0,250,0").particles().get(0);
    assertThat(across.y()).isEqualTo(0.002);
    assertThat(Math.atan(across.angleY())).isCloseTo(Math.PI / 2, within(1e-8));
    assertThat(across.energy())
        .isCloseTo(0.5 * 1.672622e-27 * 250 * 250 / 1.602177e-19, withinPercentage(1e-3));
    assertThat(read("a.csv", "y,vx,vy|0,-250,0").backward()).isTrue();
  }

  @Test
  void steepSlopesAndUnknownColumnsAreTakenWhenAskedFor() {
    assertThat(read("a.csv", "y,y_slope,energy,skip|0,4,1,7").particles().get(0).angleY())
        .isEqualTo(4);
    byte[] stored = "y,y_angle,energy,flag\n0,0,1,7".getBytes(StandardCharsets.UTF_8);
    assertThat(ParticleFile.read("a.csv", stored, PROTON, true).particles()).hasSize(1);
  }

  /** Two protons of 10 keV along an axis, at ±3 mm and 10 mrad along another. */
  private static ParticleFile openPmd(
      Path temp, String basePath, String axes, Consumer<WritableGroup> more) throws IOException {
    Path path = Files.createTempDirectory(temp, "").resolve("beam.h5");
    double momentum = Math.sqrt(2 * 1e4 * 938.272e6) * 1.602176634e-19 / 299_792_458;
    try (WritableHdfFile file = HdfFile.write(path)) {
      file.putAttribute("basePath", basePath + "/%T/");
      file.putAttribute("particlesPath", "./");
      WritableGroup ions = file.putGroup(basePath.substring(1)).putGroup("7");
      more.accept(ions);
      WritableGroup positions = ions.putGroup("position");
      WritableGroup momenta = ions.putGroup("momentum");
      positions.putDataset(axes.substring(0, 1), new double[2]);
      positions.putDataset(axes.substring(1, 2), new double[] {3e-3, -3e-3});
      momenta.putDataset(axes.substring(0, 1), new double[] {momentum, momentum});
      momenta.putDataset(axes.substring(1, 2), new double[] {0.01 * momentum, -0.01 * momentum});
      momenta.putDataset(axes.substring(2), new double[2]);
    }
    return ParticleFile.read("beam.h5", Files.readAllBytes(path), PROTON, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xzy", "zxy", "xyz"})
  void aFlatOpenPmdBeamIsFoundByItsBasePathAndLiesInXAndY(String axes, @TempDir Path temp)
      throws IOException {
    PhaseSpace beam =
        openPmd(temp, "/screen", axes, ions -> ions.putAttribute("speciesType", "proton"))
            .phaseSpace(1);
    assertThat(beam.energy()).isCloseTo(1e4, withinPercentage(0.02));
    assertThat(beam.ellipse(1).size()).isCloseTo(3e-3, within(1e-12));
    assertThat(beam.ellipse(1).angle()).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void onlyTheEmittersSpeciesIsTakenFromOpenPmd(@TempDir Path temp) throws IOException {
    for (String type : new String[] {"H2+", "Ar+"}) {
      assertThatThrownBy(
              () -> openPmd(temp, "/data", "zxy", ions -> ions.putAttribute("speciesType", type)))
          .hasMessageContaining("none of its species (" + type + ")");
    }
    double[] masses = {3.346e-27, 1.6726e-27};
    assertThat(openPmd(temp, "/data", "zxy", ions -> ions.putDataset("mass", masses)).particles())
        .singleElement()
        .satisfies(one -> assertThat(one.y()).isEqualTo(-3e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "1,2,3,4,5 => no line names the columns",
        "species,y,yp,energy|p,1,0,5|e,1,0,5|,1,0,5 => beam.csv:4: this row names no species",
        "species,y,yp,energy|H2+,1,0,5 => holds H2+, and not the emitter's species",
        "species,y,yp,energy|p,1,0,5|P,1,0,5 => spells the species p in several ways",
        "y,yp,energy,mass|1,0,5,2.015 => this particle has 2.015 u and 1 e",
        "y,z,y_angle,energy|1,2,0,4 => beam.csv:1: there is no column z_angle",
        "y [ft],yp,energy|1,0,5 => the unit \"ft\" of column 1 is not known",
        "# Lengths in mm|y,yp,energy|1,0,5 => beam.csv:1: this line names the unit \"mm\"",
        "y,yp,energy|1,0,5|1,,5 => beam.csv:3: this row has no value of y_angle",
        "y,yp,energy|1,0,0 => beam.csv:2: this particle does not move",
        "y,vx,vy|1,4e8,0 => as fast as light",
        "y,vx,vy|1,400,0|1,-300,0 => particle 2 does not move in the beam's direction",
        "y,vx,vy,energy|0,1384015,0,2e4 => gives the emitter's species 9999 eV",
        "x,y,z,vx,vy,vz|0,0,0,0,0,1e6 => either may be the beam's axis",
        "y,yp,energy|0,3.9,5|0,0,5 => angles beyond a right angle",
        "y,yp,energy,flag|0,0,5,1 => the column \"flag\" is not understood",
        "y,yp,energy,status|0,0,5,0|0,0,5,1 => does not tell whether the particle is lost",
        "y,yp,energy,current|0,0,5,1|0,0,5,-1 => has both signs",
        "y,yp,energy,loss|0,0,5,1 => no particle that carries a current",
        "y yp energy|0 0 5 1 => does not name the 4 columns",
        "y,yp,energy|0,0,5|y,yp,energy|0,0,5 => beam.csv:3: this line is not a row"
      })
  void aRefusalNamesTheCause(String text, String message) {
    assertThatThrownBy(() -> read("beam.csv", text))
        .isInstanceOf(TextException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aTableIsNoBinaryFile() {
    String heading = "y,z,y_angle,z_angle,energy\n";
    assertThatThrownBy(() -> read("beam.dst", heading + heading))
        .hasMessageContaining("not a whole binary .dst");
    assertThatThrownBy(() -> read("beam.h5", heading))
        .hasMessageContaining("not a whole HDF5 file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      value = {
        "y(m),y',E(eV)|,deg,|0,1,1e4 => the unit \"deg\"",
        "# angles in degrees|y,y',E|0,1,1e4 => the unit \"degrees\"",
        "# velocities in units of c|y,vx,vy|0,0.01,0 => the unit \"c\"",
        "y,y',E|0,0,1e4|# energies in keV => the unit \"keV\"",
        "# energy per nucleon|y,y',E|0,0,1e4 => an energy for each u",
        "y,y',E,species|0,0,1e4,Ar+ => the table holds Ar+",
        "y,y',E,species|0,0,1e4,D+ => the table holds D+",
        "y,y',E,species|0,0,1e4,e- => the table holds e-",
        "y,y',E,current,weight|0,0,1e4,1,0 => both a current and a weight"
      })
  void nothingThatWouldChangeTheBeamIsPassedOver(String text, String message) {
    assertThatThrownBy(() -> read("a.csv", text)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "Ar40+, 39.96, 1",
    "Ar8+, 39.95, 8",
    "He3+, 3.016, 1",
    "He2+, 4.002, 2",
    "N2+, 28, 1"
  })
  void aCountInAnIonsNameMayBeOfNucleonsChargesOrAtoms(String name, double mass, double charge) {
    assertThat(
            IonName.rulesOut(
                name, new ParticleKind("own", mass * ParticleKind.ATOMIC_MASS, charge)))
        .isFalse();
    assertThat(IonName.rulesOut(name, PROTON)).isTrue();
  }

  @Test
  void anIonsNameMayDifferFromTheSpeciesAndACurrentsUnitTellsItsGrid() {
    ParticleFile file = read("a.csv", "y,y',E,species,I (mA/m)|0,0,1e4,H+,2");
    assertThat(file.particles()).hasSize(1);
    assertThat(file.lacking()).hasValue(1);
  }
}
