package bohm.grid;

/** Which cells of a {@linkplain Block#chequered chequered} layout are meant. */
public enum CellColour {
  /** Those whose global indices have an even sum. */
  RED,
  BLACK,
  BOTH;

  boolean includes(int i, int j, int k) {
    return this == BOTH || ((i + j + k) & 1) == (this == RED ? 0 : 1);
  }
}
