package bohm.beam;

/** What is known of each ray of a batch while it takes one step. */
public final class RayStep {
  /** Whether the magnetic field is unknown where the step starts. */
  public final boolean[] outsideField = new boolean[RayBatch.CAPACITY];

  /** The weights of the cells around the step's start. */
  public final LinearWeights weights;

  /** The length of the step in time, and the share of it that is taken before a surface. */
  final double[] dt = new double[RayBatch.CAPACITY];

  final double[] share = new double[RayBatch.CAPACITY];

  /** The surface that cuts the step short, or {@link RayBoundaries#NONE}. */
  final int[] surface = new int[RayBatch.CAPACITY];

  /** The time that the ray spends around the step's start, and the cell that holds that. */
  public final double[] dwell = new double[RayBatch.CAPACITY];

  public final int[] cell = new int[RayBatch.CAPACITY];

  /** The grid's second coordinate at the step's start. */
  final double[] across = new double[RayBatch.CAPACITY];

  /** Room for what each ray deposits. */
  final double[] charges = new double[RayBatch.CAPACITY];

  final double[] fluxes = new double[RayBatch.CAPACITY];

  RayStep(RayLocator locator) {
    weights = new LinearWeights(locator);
  }
}
