package bohm.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "2.5, 4.5e-16, 2.5 ± 0.001",
    "1234.56, 12.3, 1235 ± 12",
    "0, 0.123, 0 ± 0.12",
    "7, NaN, 7 ± ?"
  })
  void anErrorIsNeverFinerThanTheLastDigit(double value, double error, String text) {
    assertThat(Numbers.withError(value, error)).isEqualTo(text);
  }
}
