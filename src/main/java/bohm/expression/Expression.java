package bohm.expression;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.model.Profile;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * A parsed expression, whose constant parts are folded. It can only compute a number.
 *
 * @param root the root of its tree, which is a {@link Profile.Constant} if the value is fixed
 * @param depth the longest chain of operations, which evaluation recurses through
 */
public record Expression(Profile root, int depth, boolean dependsOnTime, boolean dependsOnPlace)
    implements Profile {
  public static Expression constant(double value) {
    return new Expression(new Constant(value), 0, false, false);
  }

  /** Coordinate 0, 1 or 2, or with 3 the time. */
  public static Expression variable(int slot) {
    return new Expression(new Variable(slot), 0, slot == 3, slot < 3);
  }

  /** A parameter that the caller sets before each evaluation, in the first entry of an array. */
  public static Expression parameter(double[] value) {
    return new Expression(new Parameter(value), 0, false, true);
  }

  @Override
  public double at(double x, double y, double z, double t) {
    return root.at(x, y, z, t);
  }

  @Override
  public Interval over(Extent box, Interval time) {
    return root.over(box, time);
  }

  public boolean isConstant() {
    return root instanceof Constant;
  }

  /** This expression, or a {@link Profile.Constant} if its value is fixed. */
  public Profile profile() {
    return isConstant() ? root : this;
  }

  /** Applies a function that only rises or only falls. */
  public Expression map(DoubleUnaryOperator function) {
    return map(Operators.Unary.monotone(function));
  }

  Expression map(Operators.Unary function) {
    return folded(new Call(function, root), this);
  }

  /** Applies an operator to this expression and another. */
  public Expression with(Operators.Binary function, Expression other) {
    return folded(new Operation(function, root, other.root), this, other);
  }

  /** Takes this expression as a test. Only the branch that it picks is evaluated. */
  Expression choose(Expression ifTrue, Expression ifFalse) {
    return folded(new Choice(root, ifTrue.root, ifFalse.root), this, ifTrue, ifFalse);
  }

  /** The same expression, which is compiled once it has been evaluated often. */
  public Expression compiled() {
    return folded(new CompiledProfile(this), this);
  }

  /** A node over some operands, or its value if they are all constant. */
  private static Expression folded(Profile node, Expression... operands) {
    return Stream.of(operands).allMatch(Expression::isConstant)
        ? constant(node.at(0, 0, 0, 0))
        : new Expression(
            node,
            1 + Stream.of(operands).mapToInt(Expression::depth).max().orElseThrow(),
            Stream.of(operands).anyMatch(Expression::dependsOnTime),
            Stream.of(operands).anyMatch(Expression::dependsOnPlace));
  }

  /** A coordinate or the time. */
  record Variable(int slot) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      return slot == 0 ? x : slot == 1 ? y : slot == 2 ? z : t;
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return slot == 3 ? time : box.along(slot);
    }
  }

  /** A function of one argument. */
  record Call(Operators.Unary function, Profile argument) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      return function.at().applyAsDouble(argument.at(x, y, z, t));
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return function.over().apply(argument.over(box, time));
    }
  }

  /** An operator, or a function of two arguments. */
  record Operation(Operators.Binary function, Profile left, Profile right) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      return function.at().applyAsDouble(left.at(x, y, z, t), right.at(x, y, z, t));
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return function.over().apply(left.over(box, time), right.over(box, time));
    }
  }

  /** One of two values, by a test. */
  record Choice(Profile test, Profile ifTrue, Profile ifFalse) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      double truth = test.at(x, y, z, t);
      return Double.isNaN(truth) ? truth : (truth != 0 ? ifTrue : ifFalse).at(x, y, z, t);
    }

    @Override
    public Interval over(Extent box, Interval time) {
      Interval truth = test.over(box, time);
      if (truth.isZero() || truth.excludesZero()) {
        return (truth.isZero() ? ifFalse : ifTrue).over(box, time);
      }
      return truth.isKnown()
          ? ifTrue.over(box, time).hull(ifFalse.over(box, time))
          : Interval.UNKNOWN;
    }
  }

  /** The present value of the first entry of an array. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Parameter(double[] value) implements Profile {
    @Override
    public double at(double x, double y, double z, double t) {
      return value[0];
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return Interval.of(value[0]);
    }
  }
}
