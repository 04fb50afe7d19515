package bohm.model;

/**
 * The charge that is born at rest in a volume and time, of all species together. It is safe across
 * threads.
 */
public interface Ionisation {
  /** Its name among the currents, where it is one that enters. */
  String NAME = "ionisation";

  /**
   * The rate, for one thread, at whatever electron density the first entry of an array then holds.
   */
  Profile rate(double[] electrons);

  boolean dependsOnElectrons();
}
