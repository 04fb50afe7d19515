package bohm.kinetic;

/** Where particles enter during a run. Each rank launches those that start in its own block. */
interface ParticleSource {
  /**
   * Launches the particles of one species that start within a step.
   *
   * @param meanDensity that of all species over the whole grid
   */
  void launch(Launcher launcher, LaunchTimes step, double meanDensity);

  /** Collective. The share by which its model leaves the figures of a time in doubt. */
  default double doubt(double time) {
    return 0;
  }
}
