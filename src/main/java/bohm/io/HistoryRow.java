package bohm.io;

import bohm.config.Case;
import bohm.config.Units;
import bohm.diagnostics.BeamSlice;
import bohm.diagnostics.Moments;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Composition;
import bohm.model.Quantity;
import bohm.model.SurfaceCurrent;
import bohm.plasma.CellValues;
import bohm.solver.CircuitReport;
import bohm.solver.Progress;
import bohm.solver.StepReport;
import bohm.steady.IterationReport;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns a step's diagnostics into the columns of the history, in the case's units. */
public final class HistoryRow {
  private HistoryRow() {}

  /** The columns in order, given what {@link CellValues#probe} found at the case's probes. */
  public static Map<String, Number> of(
      Case input, Progress step, double[] probed, List<BeamSlice> crossings) {
    Units units = input.units();
    Map<String, Number> row = new LinkedHashMap<>();
    row.put("step", step.step());
    row.put("time", units.time(step.time()));
    if (step instanceof StepReport inTime) {
      addIntegrals(row, input, inTime);
    } else if (step instanceof IterationReport round) {
      row.put("cells", round.cells());
      row.put("change", round.change());
    }
    row.put("newton_iterations", step.newtonIterations());
    row.put("cg_iterations", step.cgIterations());
    if (step instanceof StepReport inTime) {
      row.put("retries", inTime.retries());
    }
    Composition composition = input.problem().composition();
    step.currents()
        .forEach(
            surface -> addCurrent(row, "", units, step, surface, surface.electric(composition)));
    for (int place = 0; place < composition.species().size() && composition.isNamed(); place++) {
      for (SurfaceCurrent surface : step.currents()) {
        addCurrent(
            row,
            "species_" + composition.species().get(place).name() + ":",
            units,
            step,
            surface.part(place),
            surface.electric(composition, place));
      }
    }
    if (step instanceof StepReport inTime) {
      addCircuit(row, units, inTime.circuit());
      addPlanes(row, input, inTime.dt(), crossings);
    }
    int n = 0;
    for (Case.Probe probe : input.probes()) {
      String prefix = "probe_" + probe.name() + "_";
      row.put(prefix + "density", units.value(Quantity.ION_DENSITY, probed[n++]));
      row.put(prefix + "potential", units.value(Quantity.POTENTIAL, probed[n++]));
      for (Axis axis : input.problem().grid().axes()) {
        row.put(prefix + "velocity_" + axis.name(), units.value(Quantity.VELOCITY, probed[n++]));
      }
    }
    return Collections.unmodifiableMap(row);
  }

  /** A stored run of an earlier format began its history without these columns. */
  private static void addPlanes(
      Map<String, Number> row, Case input, double dt, List<BeamSlice> crossings) {
    for (int n = 0; n < crossings.size() && input.format() >= 3; n++) {
      BeamSlice slice = crossings.get(n);
      String prefix = "plane_" + input.problem().planes().get(n).name() + "_";
      row.put(
          prefix + "current", dt > 0 ? input.units().current() * slice.electricCurrent() / dt : 0);
      for (int t = 0; t < input.problem().grid().dimensions() - 1; t++) {
        Moments moments = slice.moments().get(t);
        String axis = "_" + Grid.CARTESIAN.get(Grid.axisAcross(slice.axis(), t));
        row.put(prefix + "rms_size" + axis, moments.size());
        row.put(prefix + "rms_angle" + axis, moments.angle());
        row.put(prefix + "emittance" + axis, moments.emittance());
      }
    }
  }

  private static void addCurrent(
      Map<String, Number> row,
      String prefix,
      Units units,
      Progress step,
      SurfaceCurrent surface,
      double electric) {
    row.put(prefix + "current_" + surface.name(), units.current() * electric);
    if (step instanceof StepReport) {
      row.put(prefix + "collected_" + surface.name(), units.charge() * surface.collected());
    }
    row.put(prefix + "impact_energy_" + surface.name(), units.ionEnergy() * surface.impactEnergy());
  }

  private static void addCircuit(Map<String, Number> row, Units units, CircuitReport circuit) {
    circuit
        .plasmaPotential()
        .ifPresent(value -> row.put("plasma_potential", units.value(Quantity.POTENTIAL, value)));
    circuit
        .potentials()
        .forEach(
            (name, value) -> row.put("potential_" + name, units.value(Quantity.POTENTIAL, value)));
    circuit
        .electronCurrents()
        .forEach((name, value) -> row.put("electron_current_" + name, units.current() * value));
    circuit
        .displacementCurrents()
        .forEach((name, value) -> row.put("displacement_current_" + name, units.current() * value));
  }

  private static void addIntegrals(Map<String, Number> row, Case input, StepReport step) {
    Units units = input.units();
    row.put("dt", units.time(step.dt()));
    row.put("mass", units.mass() * step.inertia());
    if (units.si() || input.problem().composition().isNamed()) {
      row.put("charge", units.charge() * step.mass());
    }
    row.put("energy", units.energy() * step.energy());
    row.put("kinetic_energy", units.energy() * step.kineticEnergy());
    row.put("field_energy", units.energy() * step.fieldEnergy());
    row.put("electron_energy", units.energy() * step.electronEnergy());
  }
}
