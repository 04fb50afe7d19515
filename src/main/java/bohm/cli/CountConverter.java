package bohm.cli;

import bohm.parallel.ProcessGroup;
import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a count on the command line, where 1e3 is as good as 1000. */
final class CountConverter implements ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    try {
      int count = new BigDecimal(text).intValueExact();
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException | ArithmeticException notACount) {
      // Reported below, as a negative one is.
    }
    throw new TypeConversionException("\"" + text + "\" is not a count; write a whole number");
  }

  /**
   * What an option counts unless it says otherwise: at least one, and no more than any machine has
   * ranks.
   */
  static int positive(String text) {
    return within(text, 1 << 20);
  }

  /** The ranks in one process. */
  static final class Threads implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return within(text, ProcessGroup.MOST_THREADS);
    }
  }

  private static int within(String text, int most) {
    int count = new CountConverter().convert(text);
    if (count == 0 || count > most) {
      throw new TypeConversionException(
          "\"" + text + "\" is out of range; write a number from 1 to " + most);
    }
    return count;
  }
}
