package bohm.solver;

import bohm.field.ElectricField;
import bohm.fluid.State;
import bohm.geometry.Domain;
import bohm.geometry.Strip;
import bohm.grid.Metrics;
import bohm.grid.RowSums;
import bohm.grid.Spans;
import bohm.parallel.Reduction;

/** Two integrals over the plasma: a fluid's mass, or parts of the paper's discrete energy. */
final class Integrals {
  private final Domain domain;

  /** Whole rows, solid cells included, since sums need strips that start on a segment. */
  private final Spans rows;

  private final RowSums rowSums;
  private final Reduction sums = new Reduction(2, 0);

  Integrals(Domain domain) {
    this.domain = domain;
    rows = Spans.all(domain.block, domain.block.box());
    rowSums = new RowSums(domain.grid);
  }

  /**
   * Collective. Starts on the mass and the kinetic energy. A cell takes half that of both its
   * faces.
   */
  void post(State state) {
    sums.clear();
    for (int row = 0; row < rows.count(); row++) {
      Strip strip = domain.strip.select(rows, row);
      int count = strip.count;
      double[] kinetic = strip.filled(0);
      for (int d = 0; d < domain.dimensions; d++) {
        double[] lower = strip.own(state.velocity[d]);
        double[] upper = strip.shifted(state.velocity[d], state.upperVelocity(d));
        for (int i = 0; i < count; i++) {
          kinetic[i] += lower[i] * lower[i] + upper[i] * upper[i];
        }
      }
      double[] volume = volumes(strip, row);
      double[] mass = strip.own(state.density);
      for (int i = 0; i < count; i++) {
        mass[i] *= volume[i];
        kinetic[i] *= 0.25 * mass[i];
      }
      rowSums.add(sums, 0, mass, count);
      rowSums.add(sums, 1, kinetic, count);
    }
    sums.post(domain.world);
  }

  /** Collective. Starts on the energies of the field and of the electrons. */
  void post(ElectricField electric, double debyeLength) {
    sums.clear();
    double halfPermittivity = 0.5 * debyeLength * debyeLength;
    double[] phi = electric.potential();
    for (int row = 0; row < rows.count(); row++) {
      Strip strip = domain.strip.select(rows, row);
      double[] field = strip.filled(0);
      for (int d = 0; d < domain.dimensions; d++) {
        addLowerFaces(strip, d, phi, field);
      }
      double[] volume = volumes(strip, row);
      double[] electrons = strip.filled(0);
      for (int i = 0, c = strip.start; i < strip.count; i++, c++) {
        field[i] *= halfPermittivity * volume[i];
        if (domain.has(c, Domain.FLUID)) {
          electrons[i] = volume[i] * (phi[c] - 1) * electric.background.electrons(c, phi[c]);
        }
      }
      rowSums.add(sums, 0, field, strip.count);
      rowSums.add(sums, 1, electrons, strip.count);
    }
    electric.surfaces.contacts.addEnergy(phi, sums, 0);
    electric.dielectrics.ifPresent(own -> own.addEnergy(phi, sums, 0));
    sums.post(domain.world);
  }

  /**
   * Collective. The two that were posted, which have shared the messages of any reduction since.
   */
  double[] await() {
    sums.await(domain.world);
    return new double[] {sums.sum(0), sums.sum(1)};
  }

  private double[] volumes(Strip strip, int row) {
    double[] volume = strip.metric(domain.metrics[0].measure, 0, 0);
    double across = Metrics.across(domain.metrics, rows, row);
    for (int i = 0; i < strip.count; i++) {
      volume[i] *= across;
    }
    return volume;
  }

  /** A cell takes its lower face's field energy. */
  private void addLowerFaces(Strip strip, int d, double[] potential, double[] field) {
    double[] phi = strip.own(potential);
    double[] below = strip.beside(potential, d, -1, Domain.COUPLED);
    double[] inverseDistance = strip.metric(domain.metrics[d].inverseDistance, d, 0);
    double[] area = strip.metric(domain.metrics[d].lowerArea, d, 0);
    for (int i = 0; i < strip.count; i++) {
      double drop = phi[i] - below[i];
      field[i] += drop * drop * inverseDistance[i] * area[i];
    }
  }
}
