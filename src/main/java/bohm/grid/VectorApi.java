package bohm.grid;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * Chooses between a class with hot loops and its "twin": the subclass, named with the prefix {@code
 * Vector}, that uses Java's Vector API (SIMD). A twin does the same operations in the same order,
 * so the results have the same bits. Read the plain class; a JVM without the API runs it.
 *
 * <p>Twins follow three rules. The last vector of a strip may overlap the one before, so a loop
 * never writes what it reads. A strip shorter than a vector goes to the plain class. And methods
 * stay short, and no vector is passed to another of our methods or out of an if-else, since Java 17
 * would then allocate it on the heap. For the same reason {@code jvm.options} forbids inlining
 * them.
 */
public final class VectorApi {
  private static final String MODULE = "jdk.incubator.vector";

  /** On smaller blocks, the Vector API's slow start before it is compiled outweighs its speed. */
  private static final long LEAST_CELLS = 4000;

  /** The same threshold for a {@linkplain Block#isForShortRun short run}. */
  private static final long LEAST_CELLS_IN_A_SHORT_RUN = 8_000_000;

  private static final long LEAST_SMOOTHED_IN_A_SHORT_RUN = 1_000_000;

  private VectorApi() {}

  /**
   * The twin, if this JVM compiles the API and the block is large enough, and else the plain class.
   *
   * @param arguments those of the twin's one constructor
   */
  public static <T> T choose(Class<T> type, Block block, Supplier<T> plain, Object... arguments) {
    return choose(type, block, LEAST_CELLS_IN_A_SHORT_RUN, plain, arguments);
  }

  /**
   * The same for the smoother, which takes so much of a solve that even a short run gains sooner.
   */
  public static <T> T chooseForSmoother(
      Class<T> type, Block block, Supplier<T> plain, Object... arguments) {
    return choose(type, block, LEAST_SMOOTHED_IN_A_SHORT_RUN, plain, arguments);
  }

  private static <T> T choose(
      Class<T> type, Block block, long leastInAShortRun, Supplier<T> plain, Object[] arguments) {
    if (block.box().count() < (block.isForShortRun() ? leastInAShortRun : LEAST_CELLS)
        || !Processor.HAS_VECTORS) {
      return plain.get();
    }
    try {
      // With --add-modules the JVM prints a warning on every rank of every run. So the launcher
      // exports the JDK's own loader of late modules instead.
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return type.cast(
          Class.forName(type.getPackageName() + ".Vector" + type.getSimpleName())
              .getConstructors()[0]
              .newInstance(arguments));
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return plain.get();
    }
  }

  /**
   * Whether a JVM turns the twins into vector instructions. Where it does not it emulates them,
   * many times slower than plain loops.
   *
   * @param option the value of one of HotSpot's options, or zero if it has no such
   */
  static boolean isCompiled(String architecture, int release, ToIntFunction<String> option) {
    boolean optimising = option.applyAsInt("TieredStopAtLevel") == 4;
    return optimising
        && switch (architecture) {
          case "amd64", "x86_64" -> option.applyAsInt("UseAVX") >= 2;
          case "aarch64" -> option.applyAsInt("UseSVE") == 0 || release >= 21;
          default -> false;
        };
  }

  /** Queries the JVM on first use only, since that takes a moment. */
  private static final class Processor {
    static final boolean HAS_VECTORS =
        isCompiled(System.getProperty("os.arch"), Runtime.version().feature(), Processor::option);

    private static int option(String name) {
      try {
        return Integer.parseInt(
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption(name)
                .getValue());
      } catch (RuntimeException | LinkageError unknown) {
        return 0;
      }
    }
  }
}
