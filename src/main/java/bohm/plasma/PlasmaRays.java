package bohm.plasma;

import bohm.beam.Tracer;
import bohm.emission.ChargeExchange;
import bohm.emission.EmittingSurface;
import bohm.emission.InflowEmitter;
import bohm.emission.InflowFace;
import bohm.emission.IonisationEmitter;
import bohm.emission.PlaneEmitter;
import bohm.emission.RayPlan;
import bohm.emission.SecondaryEmitter;
import bohm.emission.SurfaceEmitter;
import bohm.field.CentredField;
import bohm.field.OwnMagneticField;
import bohm.fluid.Inflows;
import bohm.fluid.SourceFields;
import bohm.geometry.Domain;
import bohm.geometry.Extent;
import bohm.geometry.Faults;
import bohm.geometry.Interval;
import bohm.geometry.Point;
import bohm.geometry.ProblemException;
import bohm.geometry.SurfaceAreas;
import bohm.geometry.SurfaceFace;
import bohm.model.Beam;
import bohm.model.Composition;
import bohm.model.Electrode;
import bohm.model.IonBoundary;
import bohm.model.MagneticField;
import bohm.model.Problem;
import bohm.model.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The rays of a plasma: a tracer with the emitters that the case calls for. It is collective. */
public final class PlasmaRays {
  public final Plasma plasma;
  public final Beam beam;
  public final Tracer tracer;
  public final ChargeExchange chargeExchange;

  /** The true areas of the surfaces. */
  public final SurfaceAreas areas;

  private final InflowEmitter inflows;

  /** Takes a plasma whose surface values do not change any more. */
  public PlasmaRays(Plasma plasma, Beam beam, RayPlan plan) {
    this.plasma = plasma;
    this.beam = beam;
    areas = new SurfaceAreas(plasma.domain.grid, plasma.domain.bodies);
    Composition composition = plasma.problem.composition();
    SourceFields sources = plasma.ions.sources;
    tracer = new Tracer(plasma.domain, plasma.problem, beam, plasma.field, plasma.time());
    inflows = new InflowEmitter(tracer, inflows(plasma), plan);
    tracer.emitters.add(inflows);
    if (composition.ionisation().isPresent()) {
      tracer.emitters.add(new IonisationEmitter(tracer, c -> sources.rate[c], sources::born, plan));
    }
    beam.emitters()
        .forEach(
            emitter -> tracer.emitters.add(new PlaneEmitter(tracer, emitter, plan, plasma.time())));
    emitting(plasma)
        .forEach(
            body -> tracer.emitters.add(new SurfaceEmitter(tracer, body, plan, plasma.time())));
    if (plasma.problem.sources().stream().anyMatch(Source::isSecondary)) {
      tracer.emitters.add(new SecondaryEmitter(tracer, plasma.time()));
    }
    chargeExchange = new ChargeExchange(tracer, sources.gas, plan);
    tracer.emitters.add(chargeExchange);
    if ((plan.fineness() < 1 || plan.multiple().isPresent()) && plasma.domain.world.size() > 1) {
      tracer.standingObservers.add(plasma.raySteps);
    }
  }

  public static double bytesACell(Problem problem) {
    return CentredField.bytesACell(problem.grid().dimensions())
        + OwnMagneticField.bytesACell(problem)
        + (problem.beam().flatMap(Beam::magnetic).flatMap(field -> field.terms(true)).isPresent()
            ? 3 * Float.BYTES
            : 0)
        + ChargeExchange.bytesACell(problem.composition());
  }

  /** The plan for the next finer grid, by what the last tracing has shown. */
  public RayPlan learnedPlan() {
    return inflows.learnedPlan();
  }

  /** Takes the present field, and the potential below which ions lie outside the plasma. */
  public void update(double plasmaEdge) {
    chargeExchange.plasmaEdge = plasmaEdge;
    tracer.update();
  }

  /**
   * Checks what can be checked of a beam before any ray is traced.
   *
   * @throws ProblemException if its compensation or an emission is out of range, or its field
   *     misses an inflow
   */
  static void check(Plasma plasma, Beam beam) {
    Domain domain = plasma.domain;
    Faults faults = new Faults(domain.world, domain.grid);
    Interval bounds =
        beam.compensation().over(Extent.of(domain.grid, domain.grid.box()), Interval.of(0));
    if (!(bounds.low() >= 0 && bounds.high() <= 1)) {
      domain.cells.forEach(
          c -> {
            double share = beam.compensation().at(domain.centre(c), 0);
            if (!(share >= 0 && share <= 1)) {
              faults.add(
                  domain.block,
                  c,
                  "beam.compensation",
                  "the share is not between 0 and 1",
                  "keep it so everywhere; 0.9 stands for 90%");
            }
          });
    }
    beam.magnetic()
        .ifPresent(
            field ->
                inflows(plasma).forEach(from -> requireField(domain, field, from.face, faults)));
    faults.raise();
    emitting(plasma)
        .forEach(
            body -> EmittingSurface.check(domain, plasma.problem.electrodes().get(body), body));
  }

  /** The places of the electrodes with emission. */
  private static IntStream emitting(Plasma plasma) {
    List<Electrode> electrodes = plasma.problem.electrodes();
    return IntStream.range(0, electrodes.size())
        .filter(body -> electrodes.get(body).emission().isPresent());
  }

  private static void requireField(
      Domain domain, MagneticField field, SurfaceFace face, Faults faults) {
    Point at = face.point(domain);
    if (field.at(at).isEmpty()) {
      ProblemException unknown = field.unknownAt(at);
      faults.add(
          domain.block,
          face.cell,
          unknown.key(),
          String.valueOf(unknown.getMessage()),
          unknown.cure());
    }
  }

  /** The owned faces through which ions enter. Not collective. */
  private static List<InflowFace> inflows(Plasma plasma) {
    Inflows inflows = plasma.ions.inflows;
    SurfaceAreas areas = new SurfaceAreas(plasma.domain.grid, plasma.domain.bodies);
    List<InflowFace> faces = new ArrayList<>();
    for (SurfaceFace face : inflows.faces) {
      double current = face.ownsCell ? plasma.ions.inflowCurrent(face) : 0;
      double open = current > 0 ? areas.openShare(plasma.domain, face) : 0;
      if (open > 0) {
        Point velocity = inflows.velocity(face);
        IonBoundary.Inflow inflow =
            (IonBoundary.Inflow) plasma.problem.sides().get(face.surface).ions();
        faces.add(
            new InflowFace(plasma.domain, face, inflow, plasma.time(), open * current, velocity));
      }
    }
    return faces;
  }
}
