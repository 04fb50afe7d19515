package bohm.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers, sizes and spans of wall time as people read and type them, in any locale. */
public final class Numbers {
  private static final Pattern PART =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]+)?) ?(d|h|min|m|s) ?");
  private static final Pattern CLOCK =
      Pattern.compile("(?:([0-9]{1,4})-)?([0-9]{1,6}):([0-9]{2}):([0-9]{2})");

  private Numbers() {}

  /** Four significant digits, without trailing zeros. */
  public static String of(double value) {
    return of(value, 4);
  }

  /** Four digits, with an error that is never less than the last of them. It is NaN if unknown. */
  public static String withError(double value, double error) {
    double digit =
        value == 0 ? 0 : Math.pow(10, Math.floor(Math.log10(Math.abs(value) * 1.00005)) - 3);
    return of(value)
        + " ± "
        + (Double.isNaN(error) ? "?" : of(Math.max(error, digit), error < 10 * digit ? 1 : 2));
  }

  /** Up to the given significant digits. */
  public static String of(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    if (value == 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6)) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** A count with its thousands marked. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String bytes(double bytes) {
    List<String> units = List.of("kB", "MB", "GB", "TB", "PB");
    int unit = (int) Math.max(0, Math.min(units.size() - 1, Math.log10(bytes) / 3 - 1));
    return String.format(Locale.ROOT, "%.1f %s", bytes / Math.pow(1e3, unit + 1), units.get(unit));
  }

  /** A span of wall time, such as 4.2s, 3m05s or 2h10m. */
  public static String wall(double seconds) {
    long whole = Math.round(seconds);
    return seconds < 59.5
        ? String.format(Locale.ROOT, "%.1fs", seconds)
        : whole < 3600
            ? String.format(Locale.ROOT, "%dm%02ds", whole / 60, whole % 60)
            : String.format(Locale.ROOT, "%dh%02dm", whole / 3600, whole / 60 % 60);
  }

  /** Reads 90s, 30m, 1h30m, 2d or SLURM's [D-]HH:MM:SS. A bare number is ambiguous, and refused. */
  public static Optional<Duration> parseWall(String text) {
    String typed = text.strip().toLowerCase(Locale.ROOT);
    Matcher clock = CLOCK.matcher(typed);
    if (clock.matches()) {
      String days = Objects.requireNonNullElse(clock.group(1), "0");
      typed = days + "d" + clock.group(2) + "h" + clock.group(3) + "m" + clock.group(4) + "s";
    }
    Matcher part = PART.matcher(typed);
    double seconds = 0;
    int end = 0;
    while (part.find() && part.start() == end) {
      int unit =
          switch (part.group(2)) {
            case "d" -> 86_400;
            case "h" -> 3600;
            case "s" -> 1;
            default -> 60;
          };
      seconds += unit * Double.parseDouble(part.group(1));
      end = part.end();
    }
    return end == typed.length() && seconds > 0
        ? Optional.of(Duration.ofNanos((long) (seconds * 1e9)))
        : Optional.empty();
  }
}
