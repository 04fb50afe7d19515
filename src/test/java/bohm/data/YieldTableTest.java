package bohm.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import bohm.model.Yield;
import bohm.text.TextException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YieldTableTest {
  private static Yield read(String rows) {
    return YieldTable.read(
        "y.csv", rows.replace('|', '\n').getBytes(StandardCharsets.UTF_8), false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "100 0.1|300 0.5",
        "# Sputter yield of Mo, after a fit of 1996|100 0.1|300 0.5",
        "Energy (keV),Yield (atoms/ion)|0.1,0.1|0.3,0.5",
        "Energy/eV;Yield (%)|100;10|300;50",
        "Yield,Energy|0.1,100|0.5,300",
        "Xe on Mo,E_keV|0.5,0.3|0.1,0.1",
        "Energy,Yield,Error|keV,%,%|0.1,10,1|0.3,50,2",
        "\"ion energy [eV]\",\"yield\",\"who\",\"how\"|100,0.1,\"Smith, 2003\",fit|300,0.5,Jones,fit",
        "x,y,source|100,0.1,Smith 2003|300,0.5,a fit",
        ",energy,yield|0,100,0.1|1,300,0.5",
        "Energy,Yield_pct|100,10|300,50",
        "100 10|300 50|# yields in percent",
        "# SRIM/U. Michigan. Yields in Doerner/Whyte, converted from eV/amu|Energy (eV),Y_Mo|100,0.1|300,0.5",
        "Energy,SEY|100,0.1|300,0.5",
        "# Energies in keV|0.1 0.1|0.3 0.5"
      })
  void everyFormGivesTheSameYield(String rows) {
    Yield yield = read(rows);
    assertThat(DoubleStream.of(99, 150, 1e4).map(energy -> yield.at(energy, 0)).toArray())
        .containsExactly(new double[] {0, 0.2, 0.5}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "energy,angle,yield|100,0,0.1|300,45,0.5 => y.csv:1: this table has 3 columns",
        "100 0.1 0.2|300 0.5 0.7 => this table has 3 columns",
        "theta (deg),Mo|10,0.1|30,0.5 => not plainly an energy",
        "angle,yield|10,0.1|30,0.5 => not plainly an energy",
        "energy,log10 yield|100,0.1|300,0.5 => not plainly an energy",
        "energy,yield (mg/C)|100,0.1|300,0.5 => the unit \"mg/C\" of column 2",
        "energy (keV/amu),yield|1,0.1|3,0.5 => the whole ion",
        "energy (eV),yield|keV,-|1,0.1|3,0.5 => y.csv:2: column 1 has the two units eV and keV",
        "E_cm (eV),Yield|100,0.1|300,0.5 => in the laboratory",
        "Energy per amu (eV),Yield|100,0.1|300,0.5 => an energy for each u",
        "Energy,Atoms per 100 ions|100,10|300,50 => not plainly an energy and its value",
        "Energy,1000*Y|100,10|300,50 => not plainly an energy and its value",
        "# erosion yield in ug/C|100 10|300 50 => y.csv:1: this line names the unit \"ug/C\"",
        "0.1 100|0.5 300 => 0.5 eV cannot free 300 particles",
        "energy,yield|100,0.1|200,high|300,0.5 => y.csv:3: \"high\" is not a number"
      })
  void whatCouldBeMisreadIsRefusedWithItsCause(String rows, String message) {
    assertThatThrownBy(() -> read(rows))
        .isInstanceOf(TextException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void aByteOrderMarkTellsTheEncoding(String encoding) {
    byte[] file = "\uFEFFE (keV),Y\r\n0.1,0.1\r\n0.3,0.5".getBytes(Charset.forName(encoding));
    assertThat(YieldTable.read("y.csv", file, false).highestEnergy()).isEqualTo(300);
  }

  @Test
  void unitsAreReadInAnyLetterCaseAndAsWindowsSavesThem() {
    assertThat(Dimension.ANGLE.size("MRAD")).hasValue(1e-3);
    assertThat(Dimension.ENERGY.size("MEV")).hasValue(1e6);
    assertThat(Dimension.ENERGY.size("meV")).hasValue(1e-3);
    assertThat(Dimension.ENERGY.size("mev")).isEmpty();
    assertThat(Dimension.LENGTH.size(fromWindows("µm"))).hasValue(1e-6);
    assertThat(Dimension.AREA.size(fromWindows("10^-16 cm²"))).hasValue(1e-20);
    assertThat(Dimension.LENGTH.size(fromWindows("Å"))).isEmpty();
  }

  private static String fromWindows(String text) {
    return new String(text.getBytes(Charset.forName("windows-1252")), StandardCharsets.UTF_8);
  }
}
