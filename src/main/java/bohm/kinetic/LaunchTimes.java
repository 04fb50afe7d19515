package bohm.kinetic;

/**
 * The moments of one step at which the sources give off particles. A source does so at even
 * intervals, and each particle takes the charge of one interval. The interval is a power of two, so
 * it stays the same while the current changes a little, and a source needs no memory.
 */
record LaunchTimes(double from, double to) {
  /** Takes one moment. */
  interface Visitor {
    /**
     * Takes a moment at a time.
     *
     * @param term its number among the source's moments
     * @param interval the time from one of them to the next
     */
    void visit(long term, double time, double interval);
  }

  /**
   * Visits the moments of a source in this step.
   *
   * @param frequency about how many there are in unit time
   * @param phase the share of an interval by which they are late
   */
  void forEach(double frequency, double phase, Visitor visitor) {
    if (frequency > 0) {
      double even = Math.scalb(1.0, Math.getExponent(Math.sqrt(2) * frequency));
      long last = (long) Math.floor(to * even - phase);
      for (long term = (long) Math.floor(from * even - phase) + 1; term <= last; term++) {
        visitor.visit(term, Math.max(from, Math.min(to, ((double) term + phase) / even)), 1 / even);
      }
    }
  }
}
