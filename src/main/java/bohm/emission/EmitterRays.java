package bohm.emission;

import bohm.geometry.Domain;
import bohm.geometry.Point;
import bohm.geometry.SurfaceAreas.Patch;
import bohm.model.Electrode;
import bohm.model.Emission;
import bohm.model.InjectedBeam;
import bohm.model.Problem;
import bohm.model.Source;
import bohm.model.Species;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The rays with which an emitter or an emitting electrode would start in a steady run, for a run in
 * time to give off particles along. Those of an electrode all start on its surface.
 *
 * @param species their place in the case
 * @param source what their current is booked to
 * @param beam empty for an electrode
 * @param rays those that start in this rank's block
 */
public record EmitterRays(int species, int source, Optional<InjectedBeam> beam, List<Ray> rays) {
  /**
   * One of them, in Cartesian coordinates.
   *
   * @param number its place among those of all ranks
   */
  public record Ray(
      long number,
      Point position,
      Point velocity,
      double current,
      double age,
      Optional<ChildLayer> layer) {}

  /** Collective. Those of all of a problem's emitters. */
  public static List<EmitterRays> of(Domain domain, Problem problem) {
    List<EmitterRays> all = new ArrayList<>();
    problem.emitters().forEach(beam -> all.add(of(domain, problem, beam)));
    for (int body = 0; body < problem.electrodes().size(); body++) {
      if (problem.electrodes().get(body).emission().isPresent()) {
        all.add(of(domain, problem, body));
      }
    }
    return all;
  }

  private static EmitterRays of(Domain domain, Problem problem, InjectedBeam beam) {
    Species species = problem.composition().species().get(beam.species());
    Injection injection = new Injection(problem, beam);
    List<Ray> rays = new ArrayList<>();
    long[] number = {0};
    injection
        .particles(injection.rays(RayPlan.once(problem)))
        .forEachOrdered(
            particle -> {
              double speed = species.speed() * Math.sqrt(2 * particle.energy() / species.charge());
              if (domain.ownedCellAt(particle.position().on(domain.grid)) >= 0) {
                rays.add(
                    new Ray(
                        number[0],
                        particle.position(),
                        particle.direction().times(speed),
                        particle.current(),
                        particle.flown() / species.trueSpeed(speed),
                        Optional.empty()));
              }
              number[0]++;
            });
    return new EmitterRays(
        beam.species(), problem.sourceNumber(beam.source()), Optional.of(beam), rays);
  }

  private static EmitterRays of(Domain domain, Problem problem, int body) {
    Electrode electrode = problem.electrodes().get(body);
    Emission emission = electrode.emission().orElseThrow();
    EmittingSurface surface = new EmittingSurface(domain, problem, body, RayPlan.once(problem), 0);
    double charge = problem.composition().species().get(emission.species()).charge();
    double energy = emission.energy() / charge;
    double temperature = emission.alongNormal(problem.beam().orElseThrow()) / charge;
    List<Ray> rays = new ArrayList<>();
    surface.parts.forEach(
        (number, part) -> {
          for (int n = 0; n < part.patches.size() * surface.copies; n++) {
            Patch patch = part.patches.get(n / surface.copies);
            long term = 1 + surface.firstPatch[number] * surface.copies + n;
            double turns = domain.grid.isAxisymmetric() ? Sampling.golden(term) : 0;
            if (domain.ownedCellAt(patch.outside()) >= 0) {
              rays.add(
                  new Ray(
                      term,
                      Sampling.turnedAboutAxis(patch.outside(), turns),
                      Sampling.turnedAboutAxis(
                          ThermalLaunch.velocity(problem, emission, patch, term, 0), turns),
                      part.currents[n / surface.copies] / surface.copies,
                      0,
                      ChildLayer.of(
                          domain,
                          problem.sides().size() + body,
                          patch,
                          part.k,
                          energy,
                          temperature)));
            }
          }
        });
    return new EmitterRays(
        emission.species(),
        problem.sourceNumber(Source.emission(electrode)),
        Optional.empty(),
        rays);
  }
}
