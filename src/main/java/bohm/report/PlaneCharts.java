package bohm.report;

import bohm.geometry.Interval;
import bohm.grid.Grid;
import bohm.io.PlaneFile;
import bohm.io.RunDirectory;
import bohm.model.Beam;
import bohm.model.Problem;
import bohm.model.Species;
import bohm.report.Charts.Picture;
import bohm.report.Charts.Series;
import bohm.text.Unit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The phase space and the current's profile at a plane, along each of the grid's axes within it.
 */
record PlaneCharts(Labels labels, Beam.Plane plane, PlaneFile file) {
  private static final int DOTS = 6000;

  /** Those of all the planes that a run has written. */
  static List<Picture> of(RunDirectory directory, Labels labels) {
    Problem problem = labels.problem();
    List<Picture> charts = new ArrayList<>();
    for (Beam.Plane plane : problem.planes()) {
      Path path = directory.plane(plane.name());
      if (Files.exists(path)) {
        PlaneFile file =
            new PlaneFile(
                path, plane.axis(), labels.input().units(), problem.composition().species());
        charts.addAll(new PlaneCharts(labels, plane, file).all());
      }
    }
    return charts;
  }

  List<Picture> all() {
    List<PlaneFile.Ion> ions = new ArrayList<>();
    file.resample(DOTS, ions::add);
    List<Species> present =
        labels.problem().composition().species().stream()
            .filter(species -> ions.stream().anyMatch(ion -> ion.species().equals(species)))
            .toList();
    List<Picture> charts = new ArrayList<>();
    for (int t = 0; t < grid().dimensions() - 1 && !ions.isEmpty(); t++) {
      int axis = Grid.axisAcross(plane.axis(), t);
      charts.add(phaseSpace(ions, present, axis));
      charts.add(profile(present, axis));
    }
    return charts;
  }

  private Picture phaseSpace(List<PlaneFile.Ion> ions, List<Species> present, int axis) {
    Unit length = labels.length();
    List<Series> series = new ArrayList<>();
    for (Species species : present) {
      List<PlaneFile.Ion> own = ions.stream().filter(ion -> ion.species().equals(species)).toList();
      series.add(
          labels.series(
              species,
              length.convert(
                  own.stream().mapToDouble(ion -> ion.position().coordinate(axis)).toArray()),
              own.stream().mapToDouble(ion -> 1e3 * ion.slopes().coordinate(axis)).toArray()));
    }
    String name = Grid.CARTESIAN.get(axis);
    Picture picture =
        Charts.lines(
            "Phase space at " + plane.name() + ", in " + name,
            length.label(name),
            "slope " + name + "′ (mrad)",
            series);
    Charts.showAsDots(picture.chart().getXYPlot(), 2);
    return picture;
  }

  /** The current density against the radius, or else the current in each strip across an axis. */
  private Picture profile(List<Species> present, int axis) {
    boolean round = grid().isAxisymmetric();
    Unit length = labels.length();
    ToDoubleFunction<PlaneFile.Ion> place =
        ion -> round ? ion.position().on(grid()).y() : ion.position().coordinate(axis);
    DoubleSummaryStatistics places = new DoubleSummaryStatistics();
    file.forEach(ion -> places.accept(place.applyAsDouble(ion)));
    double low = round ? 0 : places.getMin();
    Interval range = new Interval(low, Math.max(places.getMax(), low + 1e-9 * length.size()));
    int images = round ? 1 : 1 << (grid().dimensions() - 1);
    CurrentProfile all = new CurrentProfile(range, round, images);
    List<CurrentProfile> own =
        Stream.generate(() -> new CurrentProfile(range, round, images))
            .limit(present.size())
            .toList();
    file.forEach(
        ion -> {
          all.add(place.applyAsDouble(ion), Math.abs(ion.current()));
          if (present.contains(ion.species())) {
            own.get(present.indexOf(ion.species()))
                .add(place.applyAsDouble(ion), Math.abs(ion.current()));
          }
        });
    boolean strips = grid().dimensions() == 3;
    double[] total = all.densities();
    Unit unit = labels.unit(strips ? "A/m" : "A/m²", Arrays.stream(total).max().orElseThrow());
    double[] x = length.convert(all.places());
    List<Series> series = new ArrayList<>();
    for (int n = 0; n < present.size(); n++) {
      series.add(labels.series(present.get(n), x, unit.convert(own.get(n).densities())));
    }
    if (present.size() > 1) {
      series.add(new Series("all", x, unit.convert(total), true));
    }
    String name = round ? "r" : Grid.CARTESIAN.get(axis);
    return Charts.fromZero(
        Charts.lines(
            "Current profile at " + plane.name() + ", in " + name,
            length.label(name),
            unit.label(strips ? "current per unit width" : "current density"),
            series));
  }

  private Grid grid() {
    return labels.problem().grid();
  }
}
