package bohm.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bohm.config.CaseException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
  private static final Goal GOAL = new Goal("f", false, 0.01, null, List.of());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          k=-0.1:0.3:5                  | -0.1;0;0.1;0.2;0.3
          k=3e17:1e17:3                 | 3e17;2e17;1e17
          k= 1, 2*mm ,upwind            | 1;2*mm;upwind
          k=[1, 0],[2, 0]               | [1, 0];[2, 0]
          k=max(1, x),{ a = 1, b = 2 }  | max(1, x);{ a = 1, b = 2 }
          k="a, \\"b: c",it's,'d,e'     | "a, \\"b: c";it's;'d,e'
          """)
  void valuesAreSplitOutsideQuotesAndBrackets(String text, String values) {
    assertThat(Variation.parse(text, 0).values()).containsExactly(values.split(";", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          k             | 0 | write KEY=A,B,C
          k=1,,2        | 0 | a value is missing
          k=1:2         | 0 | with a count
          k=1:2:1       | 0 | with a count
          k=1:2:99999   | 0 | with a count
          k=1:a:3       | 0 | plain numbers
          k=1:1e999:3   | 0 | plain numbers
          k=1:1.0:3     | 0 | the ends are the same
          k=1,2,1.0     | 0 | comes twice
          k=muscl,upwind| 5 | a search needs numbers
          """)
  void badValuesAreRefusedWithTheCure(String text, int scan, String cure) {
    assertThatThrownBy(() -> Variation.parse(text, scan))
        .isInstanceOf(CaseException.class)
        .hasMessageContainingAll("--vary " + text, cure);
  }

  @Test
  void severalKeysSpanAGridWithinALimit() {
    assertThat(Plan.of(List.of(), List.of("a=1,2", "b=x,y"), null).settings())
        .containsExactly(
            List.of("1", "x"), List.of("1", "y"), List.of("2", "x"), List.of("2", "y"));
    assertThatThrownBy(() -> Plan.of(List.of(), List.of("a=0:1:101", "b=0:1:100"), null))
        .hasMessageContaining("limit of 10,000");
    assertThatThrownBy(() -> Plan.of(List.of(), List.of("a=1,2", "a=3,4"), null))
        .hasMessageContaining("varied twice");
  }

  @Test
  void aSearchScansFromLowToHighAndInManyKeysOnlyThroughTheMiddle() {
    assertThat(Plan.of(List.of(), List.of("a=4,0"), GOAL).variations().get(0).values())
        .containsExactly("0", "1", "2", "3", "4");
    assertThat(Plan.of(List.of(), List.of("a=0:2", "b=0:2", "c=0:2", "d=0:2"), GOAL).settings())
        .hasSize(1 + 2 * 4);
  }
}
