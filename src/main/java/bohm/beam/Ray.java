package bohm.beam;

/** One ray in flight, in three Cartesian coordinates whatever the grid. */
final class Ray {
  /** The doubles that hold its exact state. */
  static final int WORDS = 14;

  /** The same on any split. */
  long id;

  double current;

  /** The kinetic energy plus the potential, at launch. */
  double energy;

  double x;
  double y;
  double z;
  double u;
  double v;
  double w;

  /** By how much the position's time is ahead of the velocity's. */
  double lag;

  /** The time of the last step. */
  double flown;

  /** The share of a full step that the next one may take. */
  double stride;

  int steps;

  /** How many of the stations lie below it. */
  int station;

  double kineticEnergy() {
    return 0.5 * (u * u + v * v + w * w);
  }

  void pack(Records records) {
    records.add((double) id, current, energy, x, y, z, u, v, w, lag, flown, stride, steps, station);
  }

  void unpack(double[] words, int at) {
    id = (long) words[at];
    current = words[at + 1];
    energy = words[at + 2];
    x = words[at + 3];
    y = words[at + 4];
    z = words[at + 5];
    u = words[at + 6];
    v = words[at + 7];
    w = words[at + 8];
    lag = words[at + 9];
    flown = words[at + 10];
    stride = words[at + 11];
    steps = (int) words[at + 12];
    station = (int) words[at + 13];
  }
}
