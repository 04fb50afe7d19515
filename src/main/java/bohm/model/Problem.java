package bohm.model;

import bohm.geometry.Body;
import bohm.geometry.Domain;
import bohm.geometry.SurfaceFace;
import bohm.grid.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An Euler-Poisson-Boltzmann problem in scaled units: densities against the electron density at
 * zero potential, potentials against the electron temperature, and speeds against the Bohm speed.
 *
 * @param grid with at least two cells on each axis
 * @param velocity the initial velocity, one entry an axis
 * @param sides the lower and then the upper side of each axis in turn
 */
public record Problem(
    Grid grid,
    double debyeLength,
    Profile density,
    List<Profile> velocity,
    List<Surface> sides,
    List<Electrode> electrodes,
    Numerics numerics,
    Optional<Beam> beam,
    Composition composition,
    Measurement measurement) {
  /** The least density, which stands for a vacuum and keeps denormal numbers away. */
  public static final double VACUUM = 1e-30;

  /** A problem of one species, without rays. */
  public Problem(
      Grid grid,
      double debyeLength,
      Profile density,
      List<Profile> velocity,
      List<Surface> sides,
      List<Electrode> electrodes,
      Numerics numerics) {
    this(
        grid,
        debyeLength,
        density,
        velocity,
        sides,
        electrodes,
        numerics,
        Optional.empty(),
        Composition.PLAIN,
        Measurement.NONE);
  }

  public Problem with(Optional<Beam> other) {
    return with(other, composition, measurement);
  }

  public Problem with(Composition other) {
    return with(beam, other, measurement);
  }

  public Problem with(Measurement other) {
    return with(beam, composition, other);
  }

  private Problem with(Optional<Beam> rays, Composition made, Measurement measured) {
    return new Problem(
        grid, debyeLength, density, velocity, sides, electrodes, numerics, rays, made, measured);
  }

  /** The problem as one species sees it, with its share of every density. */
  public Problem of(Species species) {
    List<Surface> shared =
        sides.stream()
            .map(
                side ->
                    side.ions() instanceof IonBoundary.Inflow inflow
                        ? new Surface(
                            side.name(),
                            new IonBoundary.Inflow(
                                inflow.density().times(species.share()),
                                inflow.velocity(),
                                inflow.byCurrent()),
                            side.potential())
                        : side)
            .toList();
    Profile share = density.times(species.share());
    return new Problem(grid, debyeLength, share, velocity, shared, electrodes, numerics)
        .with(beam, composition, measurement);
  }

  /** Whether the supplied species are fluids. If not, rays carry them everywhere. */
  public boolean hasFluid() {
    return composition.hasPlasma()
        && !composition.supplied().isEmpty()
        && composition.supplied().stream().allMatch(species -> species.charge() > 0)
        && beam.filter(rays -> rays.carrier() == Beam.Carrier.RAYS).isEmpty();
  }

  /** Whether there are rays. A run in time may have a magnetic field for its fluid alone. */
  public boolean hasRays() {
    return beam.isPresent() && (!sources().isEmpty() || hasInflow());
  }

  /** Whether any side is an inflow. */
  public boolean hasInflow() {
    return sides.stream().anyMatch(side -> side.ions() instanceof IonBoundary.Inflow);
  }

  /** Whether any surface holds the potential at a value. */
  public boolean hasBias() {
    return surfaces().stream().anyMatch(surface -> surface.potential().isBiased());
  }

  /** Whether a run in time follows particles from its start. */
  public boolean startsWithParticles() {
    return switch (numerics.ions().method()) {
      case PARTICLES -> true;
      case FLUID -> false;
      case AUTO -> hasSpreadOfEnergies() || beyondTheFluid().isPresent();
      case AUTO_WITH_SHOCKS -> composition.gas().isPresent() || beyondTheFluid().isPresent();
    };
  }

  /** Whether ions at rest appear within the flow, so that one place has ions of many energies. */
  private boolean hasSpreadOfEnergies() {
    return composition.gas().isPresent() || composition.ionisation().isPresent();
  }

  /** Whether it may ever do so. */
  public boolean mayHaveParticles() {
    return startsWithParticles() || numerics.ions().method() == Ions.Method.AUTO;
  }

  /** About how many particles of all species a cell of the plasma then has. */
  public int particlesACell() {
    return numerics.ions().inACell(grid) * Math.max(1, composition.supplied().size());
  }

  /** What the case has that a fluid cannot give in time, if anything. */
  public Optional<String> beyondTheFluid() {
    if (hasSpreadOfEnergies() && !measurement.distributions().isEmpty()) {
      return Optional.of("the spread of energies that a gas or ionisation gives to a distribution");
    } else if (composition.isWarm()
        || beam.filter(own -> own.temperature() + own.parallelTemperature() > 0).isPresent()) {
      return Optional.of("warm ions");
    } else if (sources().stream().anyMatch(source -> !source.equals(Source.IONISATION))) {
      return Optional.of("emitted ions");
    } else if (beam.filter(own -> !own.planes().isEmpty()).isPresent()) {
      return Optional.of("planes");
    } else if (!hasFluid()) {
      return Optional.of("a beam without a plasma");
    }
    return beam.flatMap(Beam::magnetic)
        .flatMap(MagneticField::suppressed)
        .map(any -> "a magnetic field with suppress_within");
  }

  /** The magnetic field, if the fluids feel it. */
  public Optional<MagneticField> fieldOnFluid() {
    return beam.flatMap(Beam::magnetic)
        .filter(
            field ->
                hasFluid() && field.suppressed().isEmpty() && numerics.scheme().handlesDevices());
  }

  /** The species that are fluids. */
  public List<Species> fluidSpecies() {
    return hasFluid() ? composition.supplied() : List.of();
  }

  /** The sources of current other than the inflows. */
  public List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    composition.ionisation().ifPresent(any -> sources.add(Source.IONISATION));
    emitters().forEach(emitter -> sources.add(emitter.source()));
    electrodes.forEach(electrode -> sources.addAll(electrode.sources()));
    return sources;
  }

  public BeamDirection beamDirection() {
    return beam.map(Beam::direction).orElseGet(() -> BeamDirection.of(this, List.of(), List.of()));
  }

  public List<InjectedBeam> emitters() {
    return beam.map(Beam::emitters).orElse(List.of());
  }

  public List<Beam.Plane> planes() {
    return beam.map(Beam::planes).orElse(List.of());
  }

  /** A source's number, which follows those of the surfaces. */
  public int sourceNumber(Source source) {
    return surfaces().size() + sources().indexOf(source);
  }

  /** The source with a name among the currents; empty for a surface. */
  public Optional<Source> source(String name) {
    return sources().stream().filter(source -> source.name().equals(name)).findFirst();
  }

  /** What carries a current: the surfaces that ions can cross, and then the sources. */
  public List<String> currentNames() {
    return Stream.concat(
            surfaces().stream()
                .filter(surface -> surface.ions().carriesCurrent())
                .map(Surface::name),
            sources().stream().map(Source::name))
        .toList();
  }

  /** Whether ions that leave one end of an axis enter at the other. */
  public boolean ionsWrap(int d) {
    return d < grid.dimensions() && sides.get(2 * d).ions() instanceof IonBoundary.Periodic;
  }

  /** The faces of a domain's block that ions can cross, or that have a given potential. */
  public List<SurfaceFace> surfaceFaces(Domain domain) {
    List<Surface> all = surfaces();
    return SurfaceFace.find(
        domain,
        s -> all.get(s).ions().carriesCurrent(),
        s -> all.get(s).potential().isBiased() || all.get(s).isDielectric());
  }

  /** Whether any of the solids is a dielectric. Those follow the electrodes. */
  public boolean hasDielectrics() {
    return electrodes.stream().anyMatch(solid -> solid.surface().isDielectric());
  }

  public List<Body> bodies() {
    return electrodes.stream().map(Electrode::body).toList();
  }

  /** This problem on another grid of the same extent, whose flow axis becomes the beam's. */
  public Problem on(Grid other) {
    return on(other, numerics);
  }

  /** The same with other numerics too. */
  public Problem on(Grid other, Numerics otherNumerics) {
    Grid along = new Grid(other.axes(), beamDirection().axis());
    return new Problem(along, debyeLength, density, velocity, sides, electrodes, otherNumerics)
        .with(beam, composition, measurement);
  }

  /** The number of the surface with a name, or -1 if there is none. */
  public int surfaceNumber(String name) {
    return surfaces().stream().map(Surface::name).toList().indexOf(name);
  }

  /** The sides, then the electrodes. A surface's number is its place in this list. */
  public List<Surface> surfaces() {
    return Stream.concat(sides.stream(), electrodes.stream().map(Electrode::surface)).toList();
  }
}
