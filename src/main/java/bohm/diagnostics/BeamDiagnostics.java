package bohm.diagnostics;

import bohm.beam.Emitter;
import bohm.beam.RayObserver;
import bohm.beam.SurfaceLoad;
import bohm.geometry.ProblemException;
import bohm.geometry.Warning;
import bohm.model.SurfaceCurrent;
import bohm.plasma.Plasma;
import bohm.plasma.PlasmaRays;
import bohm.results.Figure;
import bohm.results.SurfaceFigures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The diagnostics that watch every tracing, and the results that they give once it is done. */
public final class BeamDiagnostics {
  public final RayCensus census;
  public final BeamSlices slices;

  /** One for each of the case's planes, in its order. */
  public final List<PlaneDiagnostic> planes;

  private final Plasma plasma;
  private final List<Emitter> emitters;
  private final SurfaceSums surfaces;
  private final HeatAndWear heatAndWear;
  private final List<RayDistribution> distributions;
  private final List<Diagnostic> all;

  /**
   * With a number of stations at which the beam's envelope is measured, as it is only for the
   * results.
   */
  public BeamDiagnostics(PlasmaRays rays, int envelopeStations) {
    plasma = rays.plasma;
    emitters = rays.tracer.emitters;
    surfaces = new SurfaceSums(plasma);
    census = new RayCensus(rays.chargeExchange);
    slices = new BeamSlices(plasma.problem, rays.beam, envelopeStations);
    DoubleSupplier slowNoise = () -> Arrays.stream(surfaces.noise(SurfaceSums.Ions.SLOW)).sum();
    PlaneContext context =
        new PlaneContext(slices::mirrors, surfaces::launched, surfaces::noise, slowNoise);
    planes =
        rays.beam.planes().stream()
            .map(plane -> new PlaneDiagnostic(plasma.domain.world, plasma.problem, plane, context))
            .toList();
    heatAndWear = new HeatAndWear(rays, surfaces, envelopeStations > 0);
    all =
        new ArrayList<>(
            List.of(surfaces, heatAndWear, new ReflectedCurrents(plasma.problem), census));
    rays.beam
        .magnetic()
        .ifPresent(field -> all.add(new MagneticCheck(plasma.problem, field, slices)));
    if (envelopeStations > 0) {
      all.add(new TurnedBack(plasma));
    }
    all.addAll(planes);
    distributions =
        plasma.problem.measurement().distributions().stream()
            .map(
                one ->
                    new RayDistribution(
                        plasma,
                        one,
                        plane -> planes.get(rays.beam.planes().indexOf(plane)).symmetricAxes()))
            .toList();
    all.addAll(distributions);
  }

  /** The diagnostics, followed by further observers of the same tracing. */
  public List<RayObserver> with(List<? extends RayObserver> more) {
    List<ArrivalObserver> arrivals = distributions.stream().map(one -> one.arrivals).toList();
    return Stream.of(all, List.of(slices), arrivals, more)
        .<RayObserver>flatMap(List::stream)
        .toList();
  }

  /** One for each of the problem's current names. */
  public List<SurfaceCurrent> currents() {
    return surfaces.currents(SurfaceSums.Ions.ALL);
  }

  /** Collective. The heat and wear beside this rank's cells. */
  public List<SurfaceLoad> loads() {
    return heatAndWear.loads();
  }

  /** Collective. One for each of the case's distributions. */
  public List<DistributionResult> distributions() {
    return distributions.stream().map(RayDistribution::result).toList();
  }

  /** Collective. All figures, each with the error that the rays leave in it. */
  public List<Figure> figures() {
    double launched = SurfaceFigures.inflow(currents());
    List<Figure> figures = figures(true);
    for (Diagnostic diagnostic : all) {
      figures.replaceAll(figure -> figure.widened(diagnostic.error(figure, launched)));
    }
    for (Emitter emitter : emitters) {
      double current = emitter.uncertainCurrent();
      figures.replaceAll(
          figure ->
              figure.widened(
                  figure.kind() == Figure.Kind.CURRENT
                          && figure.value() != 0
                          && !figure.isUnder("emitters")
                      ? current
                      : 0));
    }
    return figures;
  }

  /** Collective. The figures that must settle. Peaks and half-angles are not among them. */
  public List<Figure> watchedFigures() {
    return figures(false);
  }

  private List<Figure> figures(boolean unwatchedToo) {
    List<Figure> figures = new ArrayList<>();
    all.forEach(diagnostic -> diagnostic.addFigures(figures, unwatchedToo));
    return figures;
  }

  /**
   * Collective.
   *
   * @throws ProblemException if the results cannot be used
   */
  public List<Warning> warnings() {
    emitters.forEach(emitter -> emitter.requireValid(this::plasmaDensity));
    List<Warning> warnings = new ArrayList<>();
    double launched = SurfaceFigures.inflow(currents());
    all.forEach(diagnostic -> diagnostic.addWarnings(warnings, launched));
    return warnings;
  }

  /** The density of the fluids and all backgrounds in a cell, whatever their signs. */
  private double plasmaDensity(int c) {
    return (plasma.problem.hasFluid() ? plasma.ions.density(c) : 0)
        + IntStream.range(0, plasma.problem.composition().backgrounds().size())
            .mapToDouble(n -> plasma.field.background.density(n, c, plasma.field.potential()[c]))
            .sum();
  }
}
