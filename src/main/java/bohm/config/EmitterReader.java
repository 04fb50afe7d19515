package bohm.config;

import bohm.emission.Injection;
import bohm.geometry.BeamFrame;
import bohm.geometry.Point;
import bohm.grid.Grid;
import bohm.model.InjectedBeam;
import bohm.model.PhaseSpace;
import bohm.model.Problem;
import bohm.particlefiles.ParticleFile;
import bohm.particlefiles.ParticleKind;
import bohm.text.Numbers;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads one {@code [[emitter]]}: first what the units may depend on, and then its beam. */
final class EmitterReader {
  private final Section table;
  private final String name;
  private final int species;

  /** The magnitude of its particles' charge, in elementary charges. */
  private final double charge;

  private final Optional<ParticleFile> file;

  /** In the case's units. */
  private final double energy;

  private EmitterReader(Section root, Section table, Set<String> taken, SpeciesReader all) {
    this.table = table;
    int before = table.reading.problems.size();
    name = SurfaceReader.uniqueName(table, taken);
    species = all.named(table);
    ParticleKind kind = all.kind(species);
    charge = Math.abs(kind.charge());
    if (!table.has("file")) {
      file = Optional.empty();
      energy = table.number("energy", Range.SIZE);
      return;
    }
    table.refuseAny(
        PhaseSpaceReader.keysOf(table).toList(),
        "the file gives the beam; remove this, or the file");
    if (root.word("units", List.of("SI")).isEmpty()) {
      table.refuse("file", "a file has real units; put units = \"SI\" at the top");
    }
    boolean lenient = table.reading.format < 2;
    file =
        table.reading.problems.size() > before
            ? Optional.empty()
            : table.reading.inputs.parseOnce(
                table,
                "file",
                List.of(kind, lenient),
                (path, bytes) -> ParticleFile.read(path, bytes, kind, lenient));
    energy = file.map(read -> read.phaseSpace(1).energy()).orElse(1.0);
  }

  static List<EmitterReader> of(Section root, SpeciesReader species) {
    Set<String> taken = new HashSet<>();
    return root.sections("emitter").stream()
        .map(table -> new EmitterReader(root, table, taken, species))
        .toList();
  }

  /** The mean energy over the charge. */
  double voltage() {
    return energy / charge;
  }

  InjectedBeam read(Units units, Grid grid) {
    Point position = position(grid);
    BeamFrame frame = BeamFrame.of(direction(grid, position));
    PhaseSpace space =
        table.has("file")
            ? file.<PhaseSpace>map(read -> read.phaseSpace(units.ionEnergy()))
                .orElse(PhaseSpaceReader.REFUSED)
            : new PhaseSpaceReader(table, grid, frame.along().mainAxis(), energy, units.ionEnergy())
                .read();
    return new InjectedBeam(name, species, position, frame, current(grid) / units.current(), space);
  }

  private Point position(Grid grid) {
    if (!table.has("position")) {
      return new Point(BeamReader.place(table, "x", grid.axis(0)), 0, 0);
    } else if (table.has("x") && !table.holdsTable("x")) {
      table.refuse("x", "position places the emitter; remove one of them");
    }
    Point position = table.cartesian("position", grid);
    if (!position.on(grid).equals(position) || (grid.isAxisymmetric() && position.y() != 0)) {
      table.refuse(
          "position",
          grid.isAxisymmetric()
              ? "an r-z grid holds only a beam on its axis; make all entries but the first 0, or use a 3D grid"
              : "the grid lacks an axis along which it is moved; make that entry 0");
    }
    for (int d = 0; d < grid.dimensions(); d++) {
      position = position.with(d, BeamReader.snapped(position.coordinate(d), grid.axis(d)));
    }
    return position;
  }

  private Point direction(Grid grid, Point position) {
    boolean backward =
        position.x() == grid.axis(0).max() || file.filter(ParticleFile::backward).isPresent();
    Point usual = Point.unit(0).times(backward ? -1 : 1);
    Point direction = table.has("direction") ? table.direction("direction", grid) : usual;
    int axis = direction.mainAxis();
    if (axis >= grid.dimensions() || (grid.isAxisymmetric() && direction.with(0, 0).length() > 0)) {
      table.refuse(
          "direction",
          grid.isAxisymmetric()
              ? "the axis of an r-z grid is x; give [1, 0, 0] or [-1, 0, 0], or use a 3D grid"
              : "the grid lacks the axis along which it points; add that, or turn the beam");
      return usual;
    }
    int ahead = 2 * axis + (direction.coordinate(axis) > 0 ? 1 : 0);
    if (position.coordinate(axis) == grid.placeOf(ahead)) {
      table.refuse(
          table.has("direction") ? "direction" : placing(),
          "the %s runs towards %s %s, and would leave at once; start it further along, or give another direction"
              .formatted(
                  table.has("direction") ? "beam" : "file's beam",
                  ahead % 2 == 0 ? "lower" : "higher",
                  Grid.CARTESIAN.get(axis)));
    }
    return direction;
  }

  private String placing() {
    return table.has("position") ? "position" : "x";
  }

  /** Refuses a beam of which nothing starts on the grid, or whose name a surface has. */
  void requireFit(Problem problem, InjectedBeam beam) {
    if (problem.surfaceNumber(beam.source().name()) >= 0) {
      table.refuse("name", "an electrode has this emitter's name in the history; choose another");
    } else if (new Injection(problem, beam).entering() < 0.05) {
      int across = Grid.axisAcross(beam.frame().along().mainAxis(), 0);
      table.refuse(
          file.isPresent() ? "file" : placing(),
          "the beam starts outside the grid or within an electrode, with an rms size of %s about %s = %s; move it, or check its units, which are metres unless a table's heading says otherwise, as in y [mm]"
              .formatted(
                  Numbers.of(beam.ellipse(across).size()),
                  Grid.CARTESIAN.get(across),
                  Numbers.of(beam.ellipse(across).mean())));
    }
  }

  private double current(Grid grid) {
    if (table.has("current") || !table.has("file")) {
      return table.number(
          "current",
          new Range(Range.SIZE.allows(), "a magnitude above 0, for a negative species too"));
    }
    int lacking = grid.isAxisymmetric() ? 0 : 3 - grid.dimensions();
    if (file.filter(read -> read.current().isEmpty() || read.lacking().orElse(lacking) != lacking)
        .isPresent()) {
      table.refuse(
          "current",
          "the file gives no current in "
              + List.of("A", "A/m", "A/m²").get(lacking)
              + ", as this grid needs it; add this key");
    }
    return file.map(read -> read.current().orElse(1)).orElse(1.0);
  }
}
