package bohm.elliptic;

import bohm.grid.Metrics;
import bohm.grid.Spans;
import bohm.parallel.Reduction;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Newton's linear system about a potential, and the bounds that are found in the same pass. */
final class Linearisation {
  static final int LARGEST_SOURCE = 0;
  static final int HIGHEST_CONTACT = 1;
  static final int LARGEST_POTENTIAL = 2;

  /**
   * Above zero if a cell's own linear step would rise by more than one. When ions enter a vacuum it
   * can be 1e30, which CG would smear over the grid.
   */
  static final int ROUGH = 3;

  /** This rank's part of the maxima that the constants name. */
  final Reduction bounds = new Reduction(0, 4);

  /** The least electron density that the screening of an island stands for. */
  double leastOnIslands;

  private final Stencil stencil;
  private final Spans cells;
  private final Metrics[] metrics;
  private final Islands islands;
  private final BackgroundCharge background;
  private final ConjugateGradient linear;
  private final double[] screening = new double[Spans.LONGEST];

  /**
   * For each strip, a bound below its cells' couplings, which spares most the exact test for {@link
   * #ROUGH}.
   */
  private final double[] leastCouplings;

  /** The contacts with given potentials, and those that stand for charged surfaces. */
  private final StripContacts given;

  private final StripContacts charged;

  Linearisation(
      Stencil stencil,
      Spans cells,
      Metrics[] metrics,
      Islands islands,
      ConjugateGradient linear,
      BackgroundCharge background) {
    this.background = background;
    this.stencil = stencil;
    this.cells = cells;
    this.metrics = metrics;
    this.islands = islands;
    this.linear = linear;
    given = new StripContacts(stencil.contacts, cells);
    charged = new StripContacts(stencil.charges.contacts, cells);
    leastCouplings = new double[cells.count()];
    Arrays.setAll(
        leastCouplings,
        span ->
            Arrays.stream(stencil.couplings(cells, span), 0, cells.end(span) - cells.start(span))
                .min()
                .orElse(0));
  }

  /** Loads the system at phi, whose ghosts are filled, and finds the bounds if asked. */
  void at(double[] phi, double[] source, boolean bounded) {
    stencil.charges.linearise(phi, stencil);
    if (bounded) {
      bounds.clear();
      for (double potential : stencil.contacts.potential) {
        bounds.offer(HIGHEST_CONTACT, potential);
        bounds.offer(LARGEST_POTENTIAL, Math.abs(potential));
      }
    }
    for (int span = 0; span < cells.count(); span++) {
      setResidual(phi, source, span);
      if (bounded) {
        offerBounds(phi, source, span);
      }
      linear.load(span, screening, 0);
    }
  }

  /** Loads the system for {@link Newton#respond}. */
  void forResponse(double[] phi, IntToDoubleFunction contactRise, double plasmaRise) {
    stencil.charges.linearise(phi, stencil);
    double[] following = new double[Spans.LONGEST];
    for (int span = 0; span < cells.count(); span++) {
      // Only the screening is wanted, so any source does.
      setResidual(phi, phi, span);
      // A dielectric's electrons follow the plasma's potential too.
      System.arraycopy(screening, 0, following, 0, following.length);
      charged.addConductances(span, following);
      for (int c = cells.start(span), i = 0; c < cells.end(span); c++, i++) {
        linear.rightSide[c] = plasmaRise * following[i];
      }
      given.addResponse(span, contactRise, linear.rightSide);
      linear.load(span, screening, 0);
    }
  }

  /** Makes the correction a Jacobi step in the rough cells, and zero in the others. */
  void relaxRoughCells(double[] phi, double[] source) {
    for (int span = 0; span < cells.count(); span++) {
      int start = cells.start(span);
      setResidual(phi, source, span);
      double[] couplings = couplings(span, false);
      for (int c = start; c < cells.end(span); c++) {
        linear.solution[c] =
            linear.rightSide[c] > screening[c - start] + couplings[c - start]
                ? linear.rightSide[c]
                : 0;
      }
      couplings = couplings(span, true);
      for (int c = start; c < cells.end(span); c++) {
        linear.solution[c] /= screening[c - start] + couplings[c - start] + 1e-300;
      }
    }
  }

  /**
   * A strip's diagonal without its screening, in an array that holds until the stencil's next call.
   */
  double[] couplings(int span, boolean withContacts) {
    double[] couplings = stencil.couplings(cells, span);
    if (withContacts) {
      given.addConductances(span, couplings);
      charged.addConductances(span, couplings);
    }
    return couplings;
  }

  /** The least electron density that a strip's screening stands for. */
  double least(int span) {
    return islands.holds(span) ? leastOnIslands : 0;
  }

  private void setResidual(double[] phi, double[] source, int span) {
    int start = cells.start(span);
    double least = leastOnIslands > 0 ? least(span) : 0;
    double[] residual = linear.rightSide;
    double[] outflow = stencil.outflow(phi, cells, span);
    double across = Metrics.across(metrics, cells, span);
    double[] measure = metrics[0].measure;
    for (int i = 0, m = cells.position(span, 0), count = cells.end(span) - start; i < count; i++) {
      double volume = measure[m + i] * across;
      double electrons = background.electrons(start + i, phi[start + i]);
      screening[i] = volume * (electrons < least ? least : electrons);
      residual[start + i] = volume * (source[start + i] - electrons) - outflow[i];
    }
    for (int c = start, m = cells.position(span, 0);
        background.hasOthers() && c < cells.end(span);
        c++, m++) {
      screening[c - start] += measure[m] * across * background.othersSlope(c, phi[c]);
      residual[c] -= measure[m] * across * background.others(c, phi[c]);
    }
    given.addInflow(span, phi, residual);
    charged.addInflow(span, phi, residual);
  }

  private void offerBounds(double[] phi, double[] source, int span) {
    int start = cells.start(span);
    int count = cells.end(span) - start;
    double largestSource = Math.max(Double.MIN_NORMAL, bounds.maximum(LARGEST_SOURCE));
    double largestPotential = Math.max(1, bounds.maximum(LARGEST_POTENTIAL));
    double[] residual = linear.rightSide;
    double least = leastCouplings[span];
    boolean suspect = false;
    for (int i = 0, c = start; i < count; i++, c++) {
      if (source[c] > largestSource) {
        largestSource = source[c];
      }
      if (Math.abs(phi[c]) > largestPotential) {
        largestPotential = Math.abs(phi[c]);
      }
      if (residual[c] > screening[i] + least) {
        suspect = true;
      }
    }
    bounds.offer(LARGEST_SOURCE, largestSource);
    bounds.offer(LARGEST_POTENTIAL, largestPotential);
    if (suspect) {
      double[] couplings = couplings(span, false);
      for (int i = 0; i < count; i++) {
        if (residual[start + i] > screening[i] + couplings[i]) {
          bounds.offer(ROUGH, 1);
        }
      }
    }
  }
}
