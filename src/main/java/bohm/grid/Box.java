package bohm.grid;

import java.util.List;
import java.util.function.IntUnaryOperator;

/** A range of global indices on three axes, each from its low bound up to but not its high one. */
public record Box(int lowX, int lowY, int lowZ, int highX, int highY, int highZ) {
  public static final Box EMPTY = new Box(0, 0, 0, 0, 0, 0);

  /** The box with the given bounds on axes 0, 1 and 2. */
  public static Box of(IntUnaryOperator low, IntUnaryOperator high) {
    return new Box(
        low.applyAsInt(0),
        low.applyAsInt(1),
        low.applyAsInt(2),
        high.applyAsInt(0),
        high.applyAsInt(1),
        high.applyAsInt(2));
  }

  public static Box cell(int i, int j, int k) {
    return new Box(i, j, k, i + 1, j + 1, k + 1);
  }

  public int low(int d) {
    return d == 0 ? lowX : d == 1 ? lowY : lowZ;
  }

  public int high(int d) {
    return d == 0 ? highX : d == 1 ? highY : highZ;
  }

  public int extent(int d) {
    return Math.max(0, high(d) - low(d));
  }

  public long count() {
    return (long) extent(0) * extent(1) * extent(2);
  }

  public boolean isEmpty() {
    return count() == 0;
  }

  public boolean contains(int i, int j, int k) {
    return i >= lowX && i < highX && j >= lowY && j < highY && k >= lowZ && k < highZ;
  }

  /** This box with other bounds on one axis. */
  public Box with(int axis, int low, int high) {
    return of(d -> d == axis ? low : low(d), d -> d == axis ? high : high(d));
  }

  /** This box with layers added at both ends of the first {@code dimensions} axes. */
  public Box grown(int layers, int dimensions) {
    return of(
        d -> d < dimensions ? low(d) - layers : low(d),
        d -> d < dimensions ? high(d) + layers : high(d));
  }

  public Box intersection(Box other) {
    return of(d -> Math.max(low(d), other.low(d)), d -> Math.min(high(d), other.high(d)));
  }

  /** This box cut in two across its longest axis. */
  public List<Box> halves() {
    int d = extent(0) > Math.max(extent(1), extent(2)) ? 0 : extent(1) > extent(2) ? 1 : 2;
    int middle = low(d) + extent(d) / 2;
    return List.of(with(d, low(d), middle), with(d, middle, high(d)));
  }

  /** Visits every index, x fastest. For set-up and output: kernels write their own loops. */
  public void forEach(Visitor visitor) {
    for (int k = lowZ; k < highZ; k++) {
      for (int j = lowY; j < highY; j++) {
        for (int i = lowX; i < highX; i++) {
          visitor.visit(i, j, k);
        }
      }
    }
  }

  /** Whether any index passes a test. */
  public boolean anyMatch(Test test) {
    boolean[] found = {false};
    forEach((i, j, k) -> found[0] = found[0] || test.passes(i, j, k));
    return found[0];
  }

  /** A test of one index. */
  @FunctionalInterface
  public interface Test {
    boolean passes(int i, int j, int k);
  }

  /** What to do at one index. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int i, int j, int k);
  }
}
