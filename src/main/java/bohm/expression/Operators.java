package bohm.expression;

import bohm.geometry.Interval;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * The operators and functions of expressions, on numbers and on bounds. Functions come from {@link
 * StrictMath}, so a case gives the same bits on any machine.
 */
public final class Operators {
  /** A function of one number. */
  record Unary(DoubleUnaryOperator at, UnaryOperator<Interval> over) {
    /** A function that only rises or only falls. */
    static Unary monotone(DoubleUnaryOperator function) {
      return new Unary(function, a -> a.map(function));
    }
  }

  /** A function of two numbers. */
  public record Binary(DoubleBinaryOperator at, BinaryOperator<Interval> over) {
    /** A function that is monotone in each argument. */
    static Binary monotone(DoubleBinaryOperator function) {
      return new Binary(function, (a, b) -> a.with(function, b));
    }
  }

  static final Binary PLUS = Binary.monotone((a, b) -> a + b);
  public static final Binary MINUS = Binary.monotone((a, b) -> a - b);
  static final Binary TIMES = Binary.monotone((a, b) -> a * b);
  public static final Binary OVER =
      new Binary(
          (a, b) -> a / b,
          (a, b) -> b.excludesZero() ? a.with((p, q) -> p / q, b) : Interval.UNKNOWN);
  static final Binary POWER = new Binary(Operators::power, Operators::power);

  /** Longer symbols come first, so that {@code <=} is not read as {@code <}. */
  static final List<String> COMPARISONS = List.of("<=", ">=", "==", "!=", "<", ">");

  static final List<String> UNARY =
      List.of(
          "abs", "sqrt", "cbrt", "exp", "log", "ln", "log10", "sin", "cos", "tan", "asin", "acos",
          "atan", "sinh", "cosh", "tanh", "floor", "ceil", "round", "sign");
  static final List<String> BINARY = List.of("atan2", "pow", "mod");

  /** Functions of two or more arguments. */
  static final List<String> VARIADIC = List.of("min", "max", "hypot");

  private Operators() {}

  /** One of {@link #UNARY}. Each is made only when it is asked for, which shortens start-up. */
  static Unary unary(String name) {
    return switch (name) {
      case "abs" -> new Unary(Math::abs, Interval::abs);
      case "sqrt" -> Unary.monotone(Math::sqrt);
      case "cbrt" -> Unary.monotone(StrictMath::cbrt);
      case "exp" -> Unary.monotone(StrictMath::exp);
      case "log", "ln" -> Unary.monotone(StrictMath::log);
      case "log10" -> Unary.monotone(StrictMath::log10);
      case "sin" -> new Unary(StrictMath::sin, a -> wave(a, StrictMath::sin, Math.PI / 2));
      case "cos" -> new Unary(StrictMath::cos, a -> wave(a, StrictMath::cos, 0));
      case "tan" ->
          new Unary(
              StrictMath::tan,
              a -> reaches(a, Math.PI / 2, Math.PI) ? Interval.UNKNOWN : a.map(StrictMath::tan));
      case "asin" -> Unary.monotone(StrictMath::asin);
      case "acos" -> Unary.monotone(StrictMath::acos);
      case "atan" -> Unary.monotone(StrictMath::atan);
      case "sinh" -> Unary.monotone(StrictMath::sinh);
      case "cosh" -> new Unary(StrictMath::cosh, a -> a.abs().map(StrictMath::cosh));
      case "tanh" -> Unary.monotone(StrictMath::tanh);
      case "floor" -> Unary.monotone(Math::floor);
      case "ceil" -> Unary.monotone(Math::ceil);
      case "round" -> Unary.monotone(a -> Math.floor(a + 0.5));
      case "sign" -> Unary.monotone(Math::signum);
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** One of {@link #BINARY}, {@link #VARIADIC} or {@link #COMPARISONS}. */
  static Binary binary(String name) {
    return switch (name) {
      case "atan2" -> new Binary(StrictMath::atan2, Operators::angle);
      case "pow" -> POWER;
      case "mod" -> new Binary(Operators::modulo, Operators::modulo);
      case "min" -> Binary.monotone(Math::min);
      case "max" -> Binary.monotone(Math::max);
      case "hypot" ->
          new Binary(Operators::hypot, (a, b) -> a.abs().with(Operators::hypot, b.abs()));
      case "<=" -> Binary.monotone((a, b) -> a <= b ? 1 : 0);
      case ">=" -> Binary.monotone((a, b) -> a >= b ? 1 : 0);
      case "<" -> Binary.monotone((a, b) -> a < b ? 1 : 0);
      case ">" -> Binary.monotone((a, b) -> a > b ? 1 : 0);
      case "==" -> new Binary((a, b) -> a == b ? 1 : 0, Operators::equal);
      case "!=" ->
          new Binary((a, b) -> a != b ? 1 : 0, (a, b) -> equal(a, b).map(same -> 1 - same));
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static double power(double base, double exponent) {
    if (2 * exponent != (int) (2 * exponent) || exponent < 1 || exponent > 8) {
      return StrictMath.pow(base, exponent);
    }
    // Small whole and half powers are the usual ones, and many times quicker this way.
    double power = exponent == (int) exponent ? 1 : Math.sqrt(base);
    for (int n = 1; n <= exponent; n++) {
      power *= base;
    }
    return power;
  }

  private static Interval power(Interval base, Interval exponent) {
    boolean fixed = exponent.width() == 0;
    if (fixed && exponent.low() % 2 == 0) {
      return base.abs().with(Operators::power, exponent);
    }
    return base.low() >= 0 || (fixed && (exponent.low() > 0 || base.excludesZero()))
        ? base.with(Operators::power, exponent)
        : Interval.UNKNOWN;
  }

  private static double hypot(double a, double b) {
    return Math.sqrt(a * a + b * b);
  }

  private static double modulo(double a, double b) {
    return a - b * Math.floor(a / b);
  }

  private static Interval modulo(Interval a, Interval b) {
    Interval periods = OVER.over().apply(a, b).map(Math::floor);
    return !periods.isKnown()
        ? Interval.UNKNOWN
        : periods.width() == 0 ? a.with(Operators::modulo, b) : b.hull(Interval.of(0));
  }

  private static Interval angle(Interval y, Interval x) {
    Interval corners = y.with(StrictMath::atan2, x);
    return x.low() > 0 || y.excludesZero()
        ? corners
        : corners.hull(new Interval(-Math.PI, Math.PI));
  }

  private static Interval equal(Interval a, Interval b) {
    Interval difference = MINUS.over().apply(a, b);
    return new Interval(difference.isZero() ? 1 : 0, difference.excludesZero() ? 0 : 1);
  }

  private static Interval wave(Interval a, DoubleUnaryOperator function, double crest) {
    Interval ends = a.map(function);
    return !ends.isKnown()
        ? ends
        : new Interval(
            reaches(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low(),
            reaches(a, crest, 2 * Math.PI) ? 1 : ends.high());
  }

  /** Whether an interval holds a number, or any that lies whole periods from it. */
  private static boolean reaches(Interval a, double number, double period) {
    return Math.ceil((a.low() - number) / period) <= Math.floor((a.high() - number) / period);
  }
}
