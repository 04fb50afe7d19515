package bohm.io;

import bohm.beam.ParticleMover;
import bohm.config.Case;
import bohm.config.Units;
import bohm.grid.Axis;
import bohm.grid.Field;
import bohm.grid.Grid;
import bohm.model.Background;
import bohm.model.Composition;
import bohm.model.Quantity;
import bohm.model.Species;
import bohm.plasma.CellValues;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.api.WritableNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Writes a snapshot as an openPMD 1.1 file, in the units of its case. */
public final class SnapshotWriter {
  private final ParallelHdf5Writer writer;
  private final Case input;
  private final Grid grid;

  public SnapshotWriter(ParallelHdf5Writer writer, Case input) {
    this.writer = writer;
    this.input = input;
    grid = writer.grid;
  }

  /** Collective. Times are scaled. */
  public void write(
      Path file,
      long step,
      double time,
      double dt,
      CellValues source,
      List<ParticleMover> particles) {
    ParticleSample sample = new ParticleSample(writer.world, input, particles, isThetaMode());
    ParallelHdf5Writer.write(
        writer.world,
        file,
        hdf -> layOut(hdf, step, time, dt, sample),
        sink -> {
          fill(sink, source);
          sample.fill(sink);
        });
  }

  private void fill(DatasetSink sink, CellValues source) {
    Units units = input.units();
    Composition composition = input.problem().composition();
    for (Quantity quantity : input.fields()) {
      for (int d = 0; d < (quantity.isVector() ? grid.dimensions() : 1); d++) {
        fill(sink, source.values(quantity, d), units.factor(quantity), units.offset(quantity));
      }
    }
    for (Species one : input.speciesFields().values()) {
      fill(sink, source.density(composition.species().indexOf(one)), units.ionDensity(one), 0);
    }
    for (Background one : input.backgroundFields().values()) {
      double factor = units.density() / Math.abs(one.charge());
      fill(sink, source.backgroundDensity(composition.backgrounds().indexOf(one)), factor, 0);
    }
  }

  private void fill(DatasetSink sink, double[] values, double factor, double offset) {
    writer.fill(sink, Field.onCells("", values), value -> factor * value + offset);
  }

  private List<PreallocatedDataset> layOut(
      WritableHdfFile file, long step, double time, double dt, ParticleSample sample) {
    OpenPmd.describe(file, input.units(), Formats.SNAPSHOT);
    file.putAttribute("meshesPath", "meshes/");
    file.putAttribute("iterationEncoding", "fileBased");
    file.putAttribute("iterationFormat", "step_%T.h5");
    WritableGroup faces = file.putGroup("grid");
    for (Axis axis : grid.axes()) {
      faces.putDataset(
          axis.name(), IntStream.rangeClosed(0, axis.cells()).mapToDouble(axis::face).toArray());
    }
    WritableGroup iteration = file.putGroup("data").putGroup(Long.toString(step));
    iteration.putAttribute("time", input.units().time(time));
    iteration.putAttribute("dt", input.units().time(dt));
    iteration.putAttribute("timeUnitSI", 1.0);
    WritableGroup meshes = iteration.putGroup("meshes");
    List<PreallocatedDataset> datasets = new ArrayList<>();
    for (Quantity quantity : input.fields()) {
      if (quantity.isVector()) {
        WritableGroup record = meshes.putGroup(quantity.label());
        describeRecord(record, quantity);
        grid.axes().forEach(axis -> datasets.add(component(record, axis.name())));
        if (isThetaMode()) { // That geometry calls the axis z, so the same values go by both names.
          component(record, "z").alias(datasets.get(datasets.size() - 2));
        }
      } else {
        datasets.add(component(meshes, quantity.label()));
        describeRecord(datasets.get(datasets.size() - 1), quantity);
      }
    }
    for (String name : input.populationFields()) {
      datasets.add(component(meshes, name));
      describeRecord(datasets.get(datasets.size() - 1), Quantity.ION_DENSITY);
    }
    if (!sample.isEmpty()) {
      file.putAttribute("particlesPath", "particles/");
      datasets.addAll(sample.layOut(iteration.putGroup("particles")));
    }
    return datasets;
  }

  /** openPMD lists axes in the array's order, slowest first, and knows only even grids. */
  private void describeRecord(WritableNode record, Quantity quantity) {
    List<Axis> axes = new ArrayList<>(grid.axes());
    Collections.reverse(axes);
    boolean even = axes.stream().allMatch(Axis::isUniform);
    record.putAttribute("geometry", !even ? "other" : isThetaMode() ? "thetaMode" : "cartesian");
    if (!even) {
      record.putAttribute(
          "geometryParameters",
          (grid.isAxisymmetric() ? "axisymmetric about x" : "cartesian")
              + ";face coordinates in /grid");
    } else if (isThetaMode()) {
      record.putAttribute("geometryParameters", "m=1;imag=+");
    }
    record.putAttribute("dataOrder", "C");
    record.putAttribute(
        "axisLabels",
        isThetaMode()
            ? new String[] {"r", "z"}
            : axes.stream().map(Axis::name).toArray(String[]::new));
    record.putAttribute(
        "gridSpacing", axes.stream().mapToDouble(a -> a.length() / a.cells()).toArray());
    record.putAttribute("gridGlobalOffset", axes.stream().mapToDouble(Axis::min).toArray());
    record.putAttribute("gridUnitSI", 1.0);
    record.putAttribute("unitDimension", input.units().si() ? dimension(quantity) : new double[7]);
    record.putAttribute("timeOffset", 0.0);
  }

  /** Whether the grid is openPMD's cylindrical one, whose arrays have an extra axis of modes. */
  private boolean isThetaMode() {
    return grid.isAxisymmetric() && grid.axes().stream().allMatch(Axis::isUniform);
  }

  private PreallocatedDataset component(WritableGroup parent, String name) {
    PreallocatedDataset dataset =
        new PreallocatedDataset(parent, name, grid.box(), isThetaMode() ? 3 : grid.dimensions());
    dataset.putAttribute("unitSI", 1.0);
    dataset.putAttribute("position", grid.axes().stream().mapToDouble(axis -> 0.5).toArray());
    return dataset;
  }

  /** The powers of length, mass, time and current, and three more that are always zero here. */
  private static double[] dimension(Quantity quantity) {
    double[] powers =
        switch (quantity) {
          case ION_DENSITY, ELECTRON_DENSITY -> new double[] {-3};
          case POTENTIAL -> new double[] {2, 1, -3, -1};
          case POWER_DENSITY -> new double[] {0, 1, -3};
          case VELOCITY, EROSION_RATE -> new double[] {1, 0, -1};
          case ELECTRIC_FIELD -> new double[] {1, 1, -3, -1};
          case SURFACE_CURRENT_DENSITY, EXCHANGE_CURRENT_DENSITY -> new double[] {-2, 0, 0, 1};
          case SURFACE_CHARGE -> new double[] {-2, 0, 1, 1};
          case DOSE -> new double[] {-2};
          case SOLID -> new double[] {};
        };
    return Arrays.copyOf(powers, 7);
  }
}
