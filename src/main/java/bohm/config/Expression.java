package bohm.config;

import bohm.model.Profile;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A parsed expression, as a tree of closures with its constant parts folded. It can only compute a
 * number. Functions come from {@link StrictMath}, so a case gives the same bits on any machine.
 *
 * @param depth the longest chain of operations, which evaluation recurses through
 */
record Expression(Profile value, boolean dependsOnTime, int depth) implements Profile {
  static final Map<String, DoubleUnaryOperator> UNARY =
      Map.ofEntries(
          Map.entry("abs", Math::abs),
          Map.entry("sqrt", Math::sqrt),
          Map.entry("cbrt", StrictMath::cbrt),
          Map.entry("exp", StrictMath::exp),
          Map.entry("log", StrictMath::log),
          Map.entry("ln", StrictMath::log),
          Map.entry("log10", StrictMath::log10),
          Map.entry("sin", StrictMath::sin),
          Map.entry("cos", StrictMath::cos),
          Map.entry("tan", StrictMath::tan),
          Map.entry("asin", StrictMath::asin),
          Map.entry("acos", StrictMath::acos),
          Map.entry("atan", StrictMath::atan),
          Map.entry("sinh", StrictMath::sinh),
          Map.entry("cosh", StrictMath::cosh),
          Map.entry("tanh", StrictMath::tanh),
          Map.entry("floor", Math::floor),
          Map.entry("ceil", Math::ceil),
          Map.entry("round", a -> Math.floor(a + 0.5)),
          Map.entry("sign", Math::signum));

  static final Map<String, DoubleBinaryOperator> BINARY =
      Map.of(
          "atan2", StrictMath::atan2,
          "pow", Expression::power,
          "mod", Expression::modulo);

  /** Functions of two or more arguments. */
  static final Map<String, DoubleBinaryOperator> FOLDING =
      Map.of("min", Math::min, "max", Math::max, "hypot", (a, b) -> Math.sqrt(a * a + b * b));

  static Expression constant(double value) {
    return new Expression(new Profile.Constant(value), false, 0);
  }

  /** Coordinate 0, 1 or 2, or with 3 the time. */
  static Expression variable(int slot) {
    Profile value =
        switch (slot) {
          case 0 -> (x, y, z, t) -> x;
          case 1 -> (x, y, z, t) -> y;
          case 2 -> (x, y, z, t) -> z;
          default -> (x, y, z, t) -> t;
        };
    return new Expression(value, slot == 3, 0);
  }

  @Override
  public double at(double x, double y, double z, double t) {
    return value.at(x, y, z, t);
  }

  boolean isConstant() {
    return value instanceof Profile.Constant;
  }

  Expression map(DoubleUnaryOperator function) {
    Profile a = value;
    return combine((x, y, z, t) -> function.applyAsDouble(a.at(x, y, z, t)), this);
  }

  Expression with(DoubleBinaryOperator function, Expression other) {
    Profile a = value;
    Profile b = other.value;
    return combine(
        (x, y, z, t) -> function.applyAsDouble(a.at(x, y, z, t), b.at(x, y, z, t)), this, other);
  }

  /** Evaluates only the branch that is taken. */
  Expression choose(Expression ifTrue, Expression ifFalse) {
    Profile a = ifTrue.value;
    Profile b = ifFalse.value;
    return combine(
        (x, y, z, t) -> {
          double test = value.at(x, y, z, t);
          return Double.isNaN(test) ? test : (test != 0 ? a : b).at(x, y, z, t);
        },
        this,
        ifTrue,
        ifFalse);
  }

  static double power(double base, double exponent) {
    if (exponent != (int) exponent || exponent < 1 || exponent > 8) {
      return StrictMath.pow(base, exponent);
    }
    // Small whole powers are the usual ones, and many times quicker this way.
    double power = base;
    for (int n = 1; n < exponent; n++) {
      power *= base;
    }
    return power;
  }

  private static double modulo(double a, double b) {
    return a - b * Math.floor(a / b);
  }

  private static Expression combine(Profile value, Expression... operands) {
    if (Arrays.stream(operands).allMatch(Expression::isConstant)) {
      return constant(value.at(0, 0, 0, 0));
    }
    int depth = 1 + Arrays.stream(operands).mapToInt(Expression::depth).max().orElseThrow();
    return new Expression(
        value, Arrays.stream(operands).anyMatch(Expression::dependsOnTime), depth);
  }
}
