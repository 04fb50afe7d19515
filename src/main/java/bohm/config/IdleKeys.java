package bohm.config;

import bohm.model.Beam;
import bohm.model.Electrode;
import bohm.model.Ions;
import bohm.model.Problem;
import bohm.model.Profile;
import bohm.model.SchemeKind;
import bohm.model.Source;
import bohm.model.Surface;
import java.util.List;
import java.util.stream.Stream;

/** Refuses the keys of an otherwise sound case that the rest of it leaves nothing to act on. */
record IdleKeys(Section root, Problem problem, boolean steady) {
  private static final Profile ZERO = new Profile.Constant(0);

  void refuse() {
    ofTime();
    ofParticles();
    for (Section plane :
        steady && problem.grid().dimensions() > 1 ? List.<Section>of() : root.sections("plane")) {
      plane.refuseIdle(
          "core",
          "it selects among the rays of a steady beam in two or three dimensions; use such a run");
    }
    if (problem.density().equals(ZERO) && !problem.velocity().stream().allMatch(ZERO::equals)) {
      root.section("initial")
          .refuseIdle("velocity", "there are no ions at the start; give them a density");
    }
    if (problem.beam().isPresent()) {
      ofBeam(root.section("beam"), problem.beam().get());
    }
    if (problem.composition().gas().filter(gas -> gas.temperature() > 0).isPresent()
        && !root.section("gas").has("pressure")
        && (steady ? problem.beam().isEmpty() : !problem.startsWithParticles())) {
      root.section("gas")
          .refuseIdle(
              "temperature",
              steady
                  ? "the fluid is cold; add [beam] for rays"
                  : "the fluid is cold; remove numerics.ions");
    }
    Section constants = root.section("constants");
    constants.keys().stream()
        .filter(name -> !root.reading.used.contains(name))
        .filter(name -> Overrides.ORIGIN.equals(root.reading.origins.get(constants.path(name))))
        .forEach(
            name -> constants.refuseIdle(name, "no expression has this constant; use it in one"));
  }

  /** A case with a fluid and an end serves a run in time too, and may keep the keys for that. */
  private void ofTime() {
    Section time = root.section("time");
    boolean ownCfl = problem.numerics().cfl() != problem.numerics().scheme().defaultCfl();
    if (!steady || (time.has("end") && problem.hasFluid())) {
      if (time.has("step")) {
        Stream.of("cfl", "max_step")
            .filter(key -> ownCfl || !key.equals("cfl"))
            .forEach(key -> time.refuseIdle(key, "time.step fixes the step; leave that out"));
      }
      return;
    }
    String why =
        problem.hasFluid()
            ? "a steady run takes no steps in time; add time.end if the case is for both kinds of run"
            : "rays alone have no run in time; give the case a plasma";
    time.refuseIdle(List.of("cfl", "step", "max_step", "period", "steady_tolerance"), why);
    root.section("output").refuseIdle(List.of("times", "interval"), why);
    if (problem.surfaces().stream().noneMatch(Surface::dependsOnTime)
        && problem.composition().ionisation().isEmpty()) {
      time.refuseIdle(
          "end", "a steady run only takes its values at this time; let one depend on t");
    }
    if (problem.numerics().scheme() != SchemeKind.MUSCL
        && (!problem.hasFluid()
            || problem.beam().filter(beam -> beam.carrier() == Beam.Carrier.RAYS).isPresent())) {
      root.section("numerics")
          .refuseIdle("scheme", "rays carry all the ions; let a fluid carry the plasma");
    }
  }

  private void ofParticles() {
    Section numerics = root.section("numerics");

    if (steady && !root.section("time").has("end")) {
      root.section("output")
          .refuseIdle("particles", "a steady run has rays; add a [[plane]] for them");
      numerics.refuseIdle(
          List.of("ions", "particles", "seed"),
          "it is for a run in time; a steady one has beam.plasma and beam.rays");
    } else if (!steady && !problem.mayHaveParticles()) {
      String why = "the ions stay a fluid; set numerics.ions = \"particles\"";
      root.section("output").refuseIdle("particles", why);
      numerics.refuseIdle(List.of("particles", "seed"), why);
    }
    // A case that is told to take particles may keep the scheme that it has for its fluid.
    if (!steady
        && problem.startsWithParticles()
        && root.reading.format >= 3
        && problem.numerics().scheme() == SchemeKind.UPWIND
        && (problem.numerics().ions().method() != Ions.Method.PARTICLES
            || Overrides.ORIGIN.equals(root.reading.origins.get(numerics.path("scheme"))))) {
      numerics.refuseIdle(
          "scheme",
          "the ions are particles from the start; set numerics.ions = \"fluid\" for the fluid");
    }
    if (!problem.composition().isWarm()
        && root.section("plasma").optionalNumber("ion_temperature", Range.ANY).orElse(0) > 0) {
      root.section("plasma")
          .refuseIdle("ion_temperature", "no species takes it; remove their own temperatures");
    }
    for (Section table : root.sections("species")) {
      if (problem.composition().species().stream()
          .anyMatch(one -> one.share() == 0 && one.name().equals(table.peekText("name")))) {
        table.refuseIdle(
            "temperature", "this species is only emitted; give its emitter the temperature");
      }
    }
  }

  private void ofBeam(Section table, Beam beam) {
    if (steady && root.reading.declinesRays && root.reading.format >= 3) {
      root.refuse(
          "beam",
          "false has no effect, as a plane, a source, warm ions or a magnetic field needs rays here; leave those out, or remove it");
    }
    boolean warmed =
        problem.hasInflow()
            || problem.composition().ionisation().isPresent()
            || problem.electrodes().stream()
                .map(Electrode::emission)
                .anyMatch(
                    emission -> emission.filter(own -> own.temperature().isEmpty()).isPresent());
    String why =
        "it is for inflows, ionisation and emission without a temperature; give an [[emitter]] its own temperature, or its emittance and energy_spread";
    if (!warmed && beam.temperature() > 0) {
      table.refuseIdle("temperature", why);
    }
    if (!warmed && beam.parallelTemperature() > 0) {
      table.refuseIdle("parallel_temperature", why);
    }
    if (!steady && problem.sources().stream().allMatch(Source.IONISATION::equals)) {
      table.refuseIdle(
          "rays",
          "in time only emitters start along rays; set numerics.particles, or add [steady]");
    }
    if (!steady
        && beam.planes().isEmpty()
        && (beam.magnetic().isEmpty() || problem.emitters().isEmpty())) {
      table.refuseIdle("mirrors", "in time they only complete a plane's beam; add a [[plane]]");
    }
    if (!steady && !beam.compensation().equals(ZERO)) {
      table.refuseIdle("compensation", "in time the electrons follow the field; add [steady]");
    }
  }
}
