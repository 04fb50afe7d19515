package bohm.grid;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The cells along one direction, and their metrics. A cell's volume is the product of its {@link
 * #measure} on each axis, and a face's area is its {@link #area} times the other axes' measures.
 *
 * <p>Indices beyond the ends name ghost cells, which wrap around a periodic axis and mirror
 * otherwise. Face {@code i} is the lower face of cell {@code i}.
 */
public final class Axis {
  /** Takes the place of a direction that a 1D or 2D grid lacks. */
  static final Axis ABSENT = new Axis("", new double[] {-0.5, 0.5}, false, false, true, false);

  /** The even cells on which an axis is sampled until its faces are placed. */
  private static final int SAMPLED_CELLS = 1024;

  private final String name;
  private final double[] faces;
  private final boolean radial;
  private final boolean periodic;
  private final boolean uniform;
  private final boolean placed;

  /** For each of some equal parts of the axis, a cell at or below its start. */
  private final int[] firstCells;

  private final double partsALength;

  private Axis(
      String name,
      double[] faces,
      boolean radial,
      boolean periodic,
      boolean uniform,
      boolean placed) {
    this.name = name;
    this.faces = faces;
    this.radial = radial;
    this.periodic = periodic;
    this.uniform = uniform;
    this.placed = placed;
    firstCells = new int[uniform ? cells() : 2 * cells()];
    partsALength = firstCells.length / (max() - min());
    for (int part = 0, cell = 0; part < firstCells.length; part++) {
      while (cell + 1 < cells() && partOf(faces[cell + 1]) < part) {
        cell++;
      }
      firstCells[part] = cell;
    }
  }

  /** Equal cells. An axis named {@code r} is the radius of an axisymmetric grid. */
  public static Axis uniform(String name, double min, double max, int cells) {
    double[] faces = new double[cells + 1];
    Arrays.setAll(faces, i -> i == cells ? max : min + (max - min) * i / cells);
    return new Axis(name, faces, name.equals("r"), false, true, false);
  }

  /** Cells between the given face coordinates, which must rise. */
  public static Axis stretched(String name, double[] faces) {
    return new Axis(name, faces.clone(), name.equals("r"), false, false, false);
  }

  /** An axis of this extent whose faces Bohm is to place. Until then its cells are even. */
  public Axis unplaced() {
    return new Axis(
        name, uniform(name, min(), max(), SAMPLED_CELLS).faces, radial, periodic, false, true);
  }

  /** This axis with other faces between the same ends, which are even if its own are. */
  public Axis withFaces(double[] others) {
    return new Axis(name, others.clone(), radial, periodic, uniform, placed);
  }

  /**
   * This axis with more cells, whose widths vary smoothly. The coordinate is a monotone cubic in
   * the face's number, so a face stays where it is if its number scales to a whole one.
   */
  public Axis refined(int count) {
    double[] moved = new double[count + 1];
    for (int i = 0; i < count; i++) {
      long place = (long) i * cells();
      int cell = (int) (place / count);
      double t = (double) (place % count) / count;
      double bend =
          (1 - t) * (widthAtFace(cell) - width(cell)) - t * (widthAtFace(cell + 1) - width(cell));
      moved[i] = faces[cell] + t * (width(cell) + (1 - t) * bend);
    }
    moved[count] = max();
    return withFaces(moved);
  }

  /** The harmonic mean of the widths on either side, which keeps that cubic monotone. */
  private double widthAtFace(int face) {
    return width(face - 1) * width(face) / distance(face);
  }

  /** This axis with another number of cells, whose widths vary along it in the same way. */
  public Axis resampled(int count) {
    double[] moved = new double[count + 1];
    for (int i = 0; i < count; i++) {
      long place = (long) i * cells();
      int below = (int) (place / count);
      moved[i] =
          faces[below] + (faces[below + 1] - faces[below]) * (double) (place % count) / count;
    }
    moved[count] = max();
    return new Axis(name, moved, radial, periodic, uniform, placed);
  }

  /** This axis with a face at each of its centres, which leaves half a cell at either end. */
  public Axis shifted() {
    double[] moved = new double[cells() + 2];
    Arrays.setAll(moved, i -> i == 0 ? min() : i > cells() ? max() : centre(i - 1));
    return new Axis(name, moved, radial, periodic, false, placed);
  }

  /** The part of this axis between two faces. A periodic axis can only be taken whole. */
  Axis between(int low, int high) {
    return new Axis(
        name, Arrays.copyOfRange(faces, low, high + 1), radial, periodic, uniform, placed);
  }

  /** This axis, made periodic. */
  public Axis wrapped() {
    return new Axis(name, faces, radial, true, uniform, placed);
  }

  public String name() {
    return name;
  }

  public int cells() {
    return faces.length - 1;
  }

  public boolean isRadial() {
    return radial;
  }

  public boolean isPeriodic() {
    return periodic;
  }

  public boolean isUniform() {
    return uniform;
  }

  /** Whether Bohm chooses its faces. */
  public boolean isPlaced() {
    return placed;
  }

  /** A copy of the faces' coordinates. */
  public double[] faces() {
    return faces.clone();
  }

  /** Those between the ends. */
  public double[] innerFaces() {
    return Arrays.copyOfRange(faces, 1, cells());
  }

  public double length() {
    return max() - min();
  }

  /** The coordinate at a share of the way from one end to the other. */
  public double at(double share) {
    return min() + share * length();
  }

  public double min() {
    return faces[0];
  }

  public double max() {
    return faces[cells()];
  }

  /** The coordinate of a face, from 0 to {@link #cells}. */
  public double face(int i) {
    return faces[i];
  }

  /** The centre of a cell, or of the cell that a ghost stands for. */
  public double centre(int i) {
    int cell = inside(i);
    return 0.5 * (faces[cell] + faces[cell + 1]);
  }

  /** A cell's width. On a uniform axis all are equal to the last bit, which keeps symmetries. */
  public double width(int i) {
    int cell = inside(i);
    return uniform ? (max() - min()) / cells() : faces[cell + 1] - faces[cell];
  }

  /** The least cell width. */
  public double smallestWidth() {
    return IntStream.range(0, cells()).mapToDouble(this::width).min().orElseThrow();
  }

  /** The greatest cell width. */
  public double largestWidth() {
    return IntStream.range(0, cells()).mapToDouble(this::width).max().orElseThrow();
  }

  /** The distance between the centres on either side of a face. */
  public double distance(int face) {
    return 0.5 * (width(face - 1) + width(face));
  }

  /** This axis's factor in a cell's volume: the width, or on a radial axis the ring's area. */
  public double measure(int i) {
    return radial ? 2 * Math.PI * centre(i) * width(i) : width(i);
  }

  /** This axis's factor in a face's area: one, or on a radial axis the circumference. */
  public double area(int face) {
    return radial ? 2 * Math.PI * faces[Math.max(0, Math.min(cells(), face))] : 1;
  }

  /** The cell that holds a coordinate, or the nearest one. */
  public int cellAt(double coordinate) {
    int cell = firstCells[partOf(coordinate)];
    while (cell + 1 < cells() && coordinate >= faces[cell + 1]) {
      cell++;
    }
    return cell;
  }

  private int partOf(double coordinate) {
    return Math.max(
        0, Math.min(firstCells.length - 1, (int) ((coordinate - min()) * partsALength)));
  }

  /** The index itself, or for a ghost cell the index of the cell that it mirrors or wraps to. */
  public int inside(int i) {
    if (i >= 0 && i < cells()) {
      return i;
    } else if (periodic) {
      return Math.floorMod(i, cells());
    }
    int folded = Math.floorMod(i, 2 * cells());
    return folded < cells() ? folded : 2 * cells() - 1 - folded;
  }
}
