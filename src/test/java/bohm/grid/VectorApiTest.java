package bohm.grid;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorApiTest {
  @ParameterizedTest
  @CsvSource({
    "amd64, 17, UseAVX, 2, true",
    "amd64, 25, UseAVX, 1, false",
    "aarch64, 17, UseSVE, 1, false",
    "aarch64, 17, UseSVE, 0, true",
    "aarch64, 21, UseSVE, 2, true",
    "ppc64le, 21, UseAVX, 2, false"
  })
  void theTwinsAreTakenOnlyWhereTheyAreCompiled(
      String architecture, int release, String option, int value, boolean taken) {
    assertThat(
            VectorApi.isCompiled(
                architecture,
                release,
                name -> name.equals(option) ? value : name.equals("TieredStopAtLevel") ? 4 : 0))
        .isEqualTo(taken);
    assertThat(VectorApi.isCompiled(architecture, release, name -> name.equals(option) ? value : 1))
        .isFalse();
  }
}
