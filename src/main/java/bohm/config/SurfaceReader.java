package bohm.config;

import bohm.expression.Expression;
import bohm.geometry.Shape;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Electrode;
import bohm.model.IonBoundary;
import bohm.model.PotentialBoundary;
import bohm.model.Surface;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads {@code [boundary]}, {@code [[electrode]]} and {@code [[dielectric]]}. */
record SurfaceReader(
    Section root,
    Units units,
    InflowReader inflows,
    CircuitReader circuit,
    Grid grid,
    boolean quasineutral) {
  private static final List<String> IONS =
      List.of("wall", "absorbing", "open", "periodic", "inflow");
  private static final List<String> POTENTIALS = List.of("neumann", "periodic", "floating");

  /**
   * The lower and the upper side of each axis in turn.
   *
   * @param metalAbsorbs whether a side with a given potential absorbs ions by default
   */
  List<Surface> sides(boolean metalAbsorbs) {
    Section boundary = root.section("boundary").allow(sideNames());
    List<Surface> sides = new ArrayList<>();
    for (Axis axis : grid.axes()) {
      Surface low = side(boundary, axis.name() + "_min", sides.size(), metalAbsorbs);
      Surface high = side(boundary, axis.name() + "_max", sides.size() + 1, metalAbsorbs);
      checkPair(boundary, axis, low, high);
      sides.addAll(List.of(low, high));
    }
    return List.copyOf(sides);
  }

  List<Electrode> electrodes(SpeciesReader species) {
    EmissionReader emissions = new EmissionReader(units, species, grid.axisNames());
    ShapeReader shapes = new ShapeReader(units, grid, root.reading.inputs);
    Set<String> taken = new HashSet<>(sideNames());
    List<Electrode> electrodes = new ArrayList<>();
    for (Section section : root.sections("electrode")) {
      String name = uniqueName(section, taken);
      Shape shape = shapes.read(section);
      boolean wall =
          section
              .withDefault("ions", "absorbing")
              .choice("ions", List.of("absorbing", "wall"))
              .equals("wall");
      PotentialBoundary potential = potential(section);
      if (potential instanceof PotentialBoundary.Periodic) {
        section.refuse("potential", "only a side can be periodic; give a value or \"neumann\"");
      }
      Surface surface =
          new Surface(name, wall ? new IonBoundary.Wall() : new IonBoundary.Absorbing(), potential);
      electrodes.add(
          new Electrode(
              surface,
              shape,
              new YieldReader(units).sputter(section, wall),
              emissions.emission(section, surface),
              emissions.secondary(section, surface)));
    }
    for (Section section : root.sections("dielectric")) {
      Surface surface =
          new Surface(uniqueName(section, taken), new IonBoundary.Absorbing(), dielectric(section));
      electrodes.add(new Electrode(surface, shapes.read(section)));
    }
    return List.copyOf(electrodes);
  }

  private PotentialBoundary dielectric(Section section) {
    double permittivity =
        section.number(
            "permittivity", Range.between(1, 1e4, "a relative permittivity from 1 to 1e4"));
    if (inflows.hasPlasma() && !units.si()) {
      section.refuse(
          "permittivity",
          "the charge on a dielectric depends on the ions' real mass; put units = \"SI\" at the top");
    }
    return new PotentialBoundary.Dielectric(
        permittivity, inflows.hasPlasma() ? units.electronSpeed() : 0);
  }

  /** A name that can head a column of the history, and is not yet taken. */
  static String uniqueName(Section section, Set<String> taken) {
    String name = section.text("name");
    if (name.isBlank() || name.length() > 200 || name.chars().anyMatch(Character::isISOControl)) {
      section.refuse(
          "name",
          "it is empty, too long or has a control character; use one line of up to 200 characters");
    } else if (!taken.add(name)) {
      section.refuse("name", "\"" + name + "\" is already taken; choose another");
    }
    return name;
  }

  private List<String> sideNames() {
    return grid.axisNames().stream()
        .flatMap(axis -> Stream.of(axis + "_min", axis + "_max"))
        .toList();
  }

  private Surface side(Section boundary, String name, int number, boolean metalAbsorbs) {
    Section side = boundary.section(name).allow(Schema.keys("boundary.SIDE"));
    boolean metal = side.has("potential") && side.word("potential", POTENTIALS).isEmpty();
    boolean absorbs = floats(side) || (metal && metalAbsorbs);
    String kind = side.withDefault("ions", absorbs ? "absorbing" : "wall").choice("ions", IONS);
    IonBoundary ions =
        switch (kind) {
          case "absorbing" -> new IonBoundary.Absorbing();
          case "open" -> new IonBoundary.Open();
          case "periodic" -> new IonBoundary.Periodic();
          case "inflow" -> inflows.read(side, number);
          default -> new IonBoundary.Wall();
        };
    if (!kind.equals("inflow") && side.word("ions", IONS).isPresent()) {
      side.refuseAny(
          InflowReader.KEYS, "only an inflow has one; set ions = \"inflow\", or remove it");
    }
    PotentialBoundary potential =
        potential(side.withDefault("potential", kind.equals("periodic") ? "periodic" : "neumann"));
    if (kind.equals("periodic") && !(potential instanceof PotentialBoundary.Periodic)) {
      side.refuse(
          "potential",
          "ions that wrap around need a field across the join; set it to \"periodic\", or leave it out");
    }
    return new Surface(name, ions, potential);
  }

  private PotentialBoundary potential(Section surface) {
    Optional<String> word = surface.word("potential", POTENTIALS);
    if (!floats(surface)) {
      surface.refuseAny(
          List.of("drive", "capacitance"),
          "only a floating surface has one; set potential = \"floating\", or remove it");
    }
    if (word.isPresent() && !floats(surface)) {
      return word.get().equals("neumann")
          ? new PotentialBoundary.Neumann()
          : new PotentialBoundary.Periodic();
    }
    if (quasineutral && surface.has("potential")) {
      surface.refuse(
          "potential",
          "with debye_length = 0 there is no sheath to hold a bias, and the density alone sets the potential; use \"neumann\", or a Debye length above 0");
    }
    Map<String, Expression> names = units.withTime(root.reading.names(grid.axisNames()));
    return floats(surface)
        ? floating(surface)
        : new PotentialBoundary.Fixed(
            circuit.relative(surface.field("potential", names, Range.ANY)));
  }

  private static boolean floats(Section surface) {
    return surface.word("potential", List.of("floating")).isPresent();
  }

  private PotentialBoundary floating(Section surface) {
    if (!inflows.hasPlasma() && surface.reading.steady) {
      surface.refuse(
          "potential",
          "without [plasma] nothing carries a beam's charge off, so it has no steady potential; give it a value, or run in time");
    } else if (!units.si()) {
      surface.refuse(
          "potential",
          "the floating potential depends on the ions' real mass; put units = \"SI\" at the top, or give it a value");
    } else if (surface.word("ions", List.of("absorbing")).isEmpty()) {
      surface.refuse(
          "ions",
          "a surface floats by the ions that it takes; set it to \"absorbing\", or give the potential a value");
    }
    return circuit.floating(surface);
  }

  private static void checkPair(Section boundary, Axis axis, Surface low, Surface high) {
    boolean lowWraps = low.potential() instanceof PotentialBoundary.Periodic;
    boolean highWraps = high.potential() instanceof PotentialBoundary.Periodic;
    if (lowWraps != highWraps
        || low.ions() instanceof IonBoundary.Periodic
            != high.ions() instanceof IonBoundary.Periodic) {
      boundary.refuse(
          (lowWraps ? low : high).name(),
          "only one of %s and %s is periodic; make both so, or neither"
              .formatted(low.name(), high.name()));
    } else if (axis.isRadial() && lowWraps) {
      boundary.refuse(high.name(), "a radius cannot be periodic; choose another boundary");
    } else if (axis.isRadial() && axis.min() == 0 && !low.isMirror()) {
      boundary.refuse(
          low.name(), "r = 0 is the axis of symmetry, not a surface; leave this side out");
    }
  }
}
