package bohm.config;

import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.model.Profile;
import java.util.function.DoubleUnaryOperator;

/** A parsed expression, as a tree with its constant parts folded. It can only compute a number. */
sealed interface Expression extends Profile
    permits Compiled,
        Expression.Literal,
        Expression.Variable,
        Expression.Call,
        Expression.Operation,
        Expression.Choice,
        Expression.Retimed,
        Expression.Held {
  /** The longest chain of operations, which evaluation recurses through. */
  int depth();

  static Expression constant(double value) {
    return new Literal(value);
  }

  /** Coordinate 0, 1 or 2, or with 3 the time. */
  static Expression variable(int slot) {
    return new Variable(slot);
  }

  default boolean isConstant() {
    return this instanceof Literal;
  }

  /** With a function that only rises or only falls. */
  default Expression map(DoubleUnaryOperator function) {
    return map(Operators.Unary.monotone(function));
  }

  default Expression map(Operators.Unary function) {
    return folded(new Call(function, this, dependsOnTime(), depth() + 1), isConstant());
  }

  default Expression with(Operators.Binary function, Expression other) {
    return folded(
        new Operation(
            function,
            this,
            other,
            dependsOnTime() || other.dependsOnTime(),
            Math.max(depth(), other.depth()) + 1),
        isConstant() && other.isConstant());
  }

  /** Evaluates only the branch that is taken. */
  default Expression choose(Expression ifTrue, Expression ifFalse) {
    return folded(
        new Choice(
            this,
            ifTrue,
            ifFalse,
            dependsOnTime() || ifTrue.dependsOnTime() || ifFalse.dependsOnTime(),
            Math.max(depth(), Math.max(ifTrue.depth(), ifFalse.depth())) + 1),
        isConstant() && ifTrue.isConstant() && ifFalse.isConstant());
  }

  private static Expression folded(Expression whole, boolean constant) {
    return constant ? new Literal(whole.at(0, 0, 0, 0)) : whole;
  }

  /** A number. */
  record Literal(double value) implements Expression {
    @Override
    public double at(double x, double y, double z, double t) {
      return value;
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return Interval.of(value);
    }

    @Override
    public boolean dependsOnPlace() {
      return false;
    }

    @Override
    public boolean dependsOnTime() {
      return false;
    }

    @Override
    public int depth() {
      return 0;
    }
  }

  /** A coordinate or the time. */
  record Variable(int slot) implements Expression {
    @Override
    public double at(double x, double y, double z, double t) {
      return slot == 0 ? x : slot == 1 ? y : slot == 2 ? z : t;
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return slot == 3 ? time : box.along(slot);
    }

    @Override
    public boolean dependsOnPlace() {
      return slot < 3;
    }

    @Override
    public boolean dependsOnTime() {
      return slot == 3;
    }

    @Override
    public int depth() {
      return 0;
    }
  }

  /** A function of one argument. */
  record Call(Operators.Unary function, Expression argument, boolean dependsOnTime, int depth)
      implements Expression {
    @Override
    public double at(double x, double y, double z, double t) {
      return function.at().applyAsDouble(argument.at(x, y, z, t));
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return function.over().apply(argument.over(box, time));
    }

    @Override
    public boolean dependsOnPlace() {
      return argument.dependsOnPlace();
    }
  }

  /** An operator, or a function of two arguments. */
  record Operation(
      Operators.Binary function,
      Expression left,
      Expression right,
      boolean dependsOnTime,
      int depth)
      implements Expression {
    @Override
    public double at(double x, double y, double z, double t) {
      return function.at().applyAsDouble(left.at(x, y, z, t), right.at(x, y, z, t));
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return function.over().apply(left.over(box, time), right.over(box, time));
    }

    @Override
    public boolean dependsOnPlace() {
      return left.dependsOnPlace() || right.dependsOnPlace();
    }
  }

  /** One of two values, by a test. */
  record Choice(
      Expression test, Expression ifTrue, Expression ifFalse, boolean dependsOnTime, int depth)
      implements Expression {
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

    @Override
    public boolean dependsOnPlace() {
      return test.dependsOnPlace() || ifTrue.dependsOnPlace() || ifFalse.dependsOnPlace();
    }
  }

  /** Whatever the first entry of an array holds at the time. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Held(double[] value) implements Expression {
    @Override
    public double at(double x, double y, double z, double t) {
      return value[0];
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return Interval.of(value[0]);
    }

    @Override
    public boolean dependsOnTime() {
      return false;
    }

    @Override
    public int depth() {
      return 0;
    }
  }

  /** An expression in the case's time, given the scaled one. */
  record Retimed(Expression inner, double speed) implements Expression {
    @Override
    public double at(double x, double y, double z, double t) {
      return inner.at(x, y, z, t / speed);
    }

    @Override
    public Interval over(Extent box, Interval time) {
      return inner.over(box, new Interval(time.low() / speed, time.high() / speed));
    }

    @Override
    public boolean dependsOnTime() {
      return inner.dependsOnTime();
    }

    @Override
    public int depth() {
      return inner.depth() + 1;
    }

    @Override
    public boolean dependsOnPlace() {
      return inner.dependsOnPlace();
    }
  }
}
