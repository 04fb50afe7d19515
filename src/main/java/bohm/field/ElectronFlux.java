package bohm.field;

import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.model.Problem;
import bohm.parallel.Reduction;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/**
 * The current of the plasma's Maxwellian electrons to the surfaces: their density on a face, times
 * their mean speed towards it, times its true area. Arrays go by a surface's number, and every
 * method is collective.
 */
public final class ElectronFlux {
  private final Domain domain;
  private final ElectricField field;
  private final int surfaces;
  private final SurfaceFace[] faces;

  /** For each of the faces, its current at zero potential. */
  private final double[] saturation;

  /**
   * The electrons' current at one time.
   *
   * @param logarithm that of the current, which a surface far above the plasma would overflow
   * @param highest the highest potential on the faces, or zero if there are none
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Reading(double[] logarithm, double[] highest) {
    /** What it would be if each surface were higher by some amount. */
    public Reading raisedBy(IntToDoubleFunction rise) {
      Reading raised = new Reading(new double[highest.length], new double[highest.length]);
      Arrays.setAll(raised.logarithm, s -> logarithm[s] + rise.applyAsDouble(s));
      Arrays.setAll(raised.highest, s -> highest[s] + rise.applyAsDouble(s));
      return raised;
    }
  }

  /** For those of some faces that pass a test. */
  public ElectronFlux(
      Domain domain,
      Problem problem,
      ElectricField field,
      SurfaceFace[] all,
      Predicate<SurfaceFace> counted) {
    this.domain = domain;
    this.field = field;
    surfaces = problem.surfaces().size();
    faces =
        Arrays.stream(all)
            .filter(face -> face.ownsCell)
            .filter(counted)
            .toArray(SurfaceFace[]::new);
    double speed = problem.composition().electrons().speed();
    saturation = Arrays.stream(faces).mapToDouble(face -> speed * face.trueArea(domain)).toArray();
  }

  /** Each surface's current if it were at zero potential. */
  public double[] saturation() {
    return saturation(face -> true);
  }

  /**
   * The same without the faces from which the potential now falls, as it does behind a source's
   * plasma electrode. The electrons would have to cross that barrier. A surface that lies above all
   * around it keeps its faces.
   */
  public double[] unshadowed() {
    double[] all = saturation();
    double[] reached = saturation(face -> facesPlasma(field, face));
    Arrays.setAll(reached, s -> reached[s] > 0 ? reached[s] : all[s]);
    return reached;
  }

  /** Whether the potential rises from a face, as it does towards a plasma. Not collective. */
  public static boolean facesPlasma(ElectricField field, SurfaceFace face) {
    return field.on(face) <= field.potential()[face.cell];
  }

  private double[] saturation(Predicate<SurfaceFace> counted) {
    Reduction sums = new Reduction(surfaces, 0);
    for (int n = 0; n < faces.length; n++) {
      sums.add(faces[n].surface, counted.test(faces[n]) ? saturation[n] : 0);
    }
    return sums.sums(domain.world);
  }

  /** The currents at the present potentials. */
  public Reading read() {
    Reduction peaks = new Reduction(0, surfaces);
    for (SurfaceFace face : faces) {
      peaks.offer(face.surface, field.on(face));
    }
    peaks.reduce(domain.world);
    double[] highest = new double[surfaces];
    Arrays.setAll(highest, s -> Double.isFinite(peaks.maximum(s)) ? peaks.maximum(s) : 0);
    Reduction sums = new Reduction(surfaces, 0);
    for (int n = 0; n < faces.length; n++) {
      int s = faces[n].surface;
      sums.add(s, saturation[n] * StrictMath.exp(field.on(faces[n]) - highest[s]));
    }
    double[] logarithm = sums.sums(domain.world);
    Arrays.setAll(logarithm, s -> highest[s] + StrictMath.log(logarithm[s]));
    return new Reading(logarithm, highest);
  }
}
