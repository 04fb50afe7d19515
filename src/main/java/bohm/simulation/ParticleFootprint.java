package bohm.simulation;

import bohm.beam.ParticleStore;
import bohm.config.Case;
import bohm.geometry.Domain;
import bohm.geometry.ProblemException;
import bohm.hierarchy.GridSplits;
import bohm.kinetic.Particles;
import bohm.model.Problem;
import bohm.parallel.World;
import bohm.solver.TimeStepper;
import bohm.text.Numbers;
import java.util.Optional;

/** How many particles a run in time will have, and whether they fit its memory. */
final class ParticleFootprint {
  private ParticleFootprint() {}

  /** About how many a case starts with. */
  static double atStart(Case input) {
    return input.steady().isEmpty() && input.problem().startsWithParticles()
        ? input.problem().particlesACell()
            * GridSplits.of(World.single(), input.problem()).openCells(true)
        : 0;
  }

  /** The overview's line about them, if the case may have any. */
  static Optional<String> describe(Case input) {
    Problem problem = input.problem();
    if (input.steady().isPresent() || !problem.mayHaveParticles()) {
      return Optional.empty();
    }
    double most =
        Particles.CROWDED
            * problem.numerics().ions().inACell(problem.grid())
            * problem.composition().species().size()
            * GridSplits.of(World.single(), problem).openCells(false);
    return Optional.of(
        "  particles     %s a cell, %s, and at most %s, which would take %s"
            .formatted(
                problem.particlesACell(),
                problem.startsWithParticles()
                    ? Numbers.count(Math.round(atStart(input))) + " at the start"
                    : "if the ions' paths cross",
                Numbers.count(Math.round(most)),
                Numbers.bytes(ParticleStore.BYTES * most)));
  }

  /**
   * Collective. Refuses the particles of all ranks if they leave a process no room to go on.
   *
   * @param sharing how many ranks draw on one heap
   */
  static void require(Case input, Domain domain, double particles, int sharing) {
    Optional<String> first =
        Footprint.shortage(
            domain.world,
            ParticleStore.BYTES * particles
                + TimeStepper.bytesACell(input.problem(), true) * domain.block.size(),
            sharing);
    if (first.isPresent()) {
      throw new ProblemException(
          "numerics.particles",
          "the particles and the grid need " + first.get(),
          null,
          "resume the run with more memory or processes, or with fewer in a cell");
    }
  }
}
