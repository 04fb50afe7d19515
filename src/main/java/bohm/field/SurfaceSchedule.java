package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.Faults;
import bohm.geometry.Point;
import bohm.geometry.SurfaceFace;
import bohm.model.Surface;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;

/** Knows which of some faces have values that change with time, and evaluates them when due. */
public final class SurfaceSchedule {
  private final Domain domain;
  private final SurfaceFace[] faces;
  private final SurfaceFace[] varyingFaces;
  private final Point[] varyingPoints;

  /** Whether any rank has values that change, which all ranks must then check together. */
  private final boolean varies;

  private double time = Double.NaN;

  /** Takes the values on a face, and notes those that are not valid. */
  @FunctionalInterface
  public interface Evaluation {
    void evaluate(SurfaceFace face, Point point, double time, Faults faults);
  }

  /** Collective. */
  public SurfaceSchedule(Domain domain, SurfaceFace[] faces, Predicate<SurfaceFace> varying) {
    this.domain = domain;
    this.faces = faces;
    varyingFaces = Arrays.stream(faces).filter(varying).toArray(SurfaceFace[]::new);
    varyingPoints =
        Arrays.stream(varyingFaces).map(face -> face.point(domain)).toArray(Point[]::new);
    varies = domain.world.max(varyingFaces.length) > 0;
  }

  /**
   * Collective. Evaluates what changes with time, and at the first call everything.
   *
   * @return whether anything was due
   */
  public boolean moveTo(double newTime, Evaluation evaluation) {
    boolean first = Double.isNaN(time);
    if (!first && (newTime == time || !varies)) {
      return false;
    }
    time = newTime;
    Faults faults = new Faults(domain.world, domain.grid);
    SurfaceFace[] due = first ? faces : varyingFaces;
    for (int n = 0; n < due.length; n++) {
      evaluation.evaluate(due[n], first ? due[n].point(domain) : varyingPoints[n], time, faults);
    }
    faults.raise();
    return true;
  }

  /** Collective. The largest value, of at least zero, on the faces that change. */
  public double largest(ToDoubleBiFunction<SurfaceFace, Point> value) {
    if (!varies) {
      return 0;
    }
    double largest = 0;
    for (int n = 0; n < varyingFaces.length; n++) {
      largest = Math.max(largest, value.applyAsDouble(varyingFaces[n], varyingPoints[n]));
    }
    return domain.world.largest(largest);
  }

  /** Notes a value that is negative or not finite, under its key in the table of a surface. */
  public void refuse(
      Faults faults,
      SurfaceFace face,
      int surface,
      List<Surface> surfaces,
      String name,
      double value) {
    String table = surface < 2 * domain.dimensions ? "boundary." : "electrode.";
    faults.add(
        domain.block,
        face.cell,
        table + surfaces.get(surface).name() + "." + name,
        "the " + name + (Double.isFinite(value) ? " is negative" : " is " + value),
        "make the expression valid over the whole surface and at all times");
  }
}
