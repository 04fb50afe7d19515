package bohm.config;

import bohm.elliptic.DensityLaw;
import bohm.geometry.Extent;
import bohm.geometry.Shape;
import bohm.grid.Grid;
import bohm.model.Background;
import bohm.model.Problem;
import bohm.model.Region;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads {@code [[background]]}, and the region of the plasma's own electrons. */
final class BackgroundReader {
  /** A population that the plasma would make this many factors of e denser needs a region. */
  private static final double FLOODING = 10;

  private final Section root;
  private final List<Section> tables;
  private final double[] charges;

  /** The temperature or the energy of each, in electronvolts. */
  private final double[] energies;

  private final double[] shares;

  BackgroundReader(Section root) {
    this.root = root;
    tables = root.sections("background");
    charges =
        tables.stream()
            .mapToDouble(table -> table.number("charge", SpeciesReader.CHARGE))
            .toArray();
    energies = tables.stream().mapToDouble(BackgroundReader::energy).toArray();
    Range share =
        new Range(value -> value > 0 && value <= 100, "a share above 0; 0.3 stands for 30%");
    shares =
        tables.stream()
            .mapToDouble(table -> table.optionalNumber("share", share).orElse(0))
            .toArray();
  }

  /** The least temperature or energy of a charge, in volts. */
  OptionalDouble coldest() {
    return IntStream.range(0, tables.size())
        .mapToDouble(n -> energies[n] / Math.abs(charges[n]))
        .min();
  }

  /** The share of the inflow's charge that is left for the plasma's own electrons to balance. */
  double electronShare() {
    return 1
        + IntStream.range(0, tables.size())
            .mapToDouble(n -> Math.signum(charges[n]) * shares[n])
            .sum();
  }

  /**
   * The Bohm speed of the plasma with the populations that share its inflow, over that with its own
   * electrons alone.
   */
  double bohmSpeed(double electronTemperature) {
    return 1
        / Math.sqrt(
            Math.max(0, electronShare())
                + IntStream.range(0, tables.size())
                    .mapToDouble(
                        n -> shares[n] * Math.abs(charges[n]) * electronTemperature / energies[n])
                    .sum());
  }

  /** The plasma's electrons if the case has a plasma, and then the others. */
  List<Background> read(Optional<Section> plasma, Units units, Problem problem) {
    List<Background> all = new ArrayList<>();
    plasma.ifPresent(table -> all.add(Background.electrons(region(table, problem))));
    Set<String> taken = new HashSet<>();
    for (int n = 0; n < tables.size(); n++) {
      Section table = tables.get(n);
      double perEnergy = charges[n] * units.temperature() / energies[n];
      double potential =
          (table.optionalNumber("potential", Range.ANY).orElse(0) - units.referencePotential())
              / units.temperature();
      DensityLaw law =
          table.has("energy")
              ? new DensityLaw.Directed(perEnergy, potential)
              : new DensityLaw.Boltzmann(perEnergy, potential);
      all.add(
          new Background(
              SpeciesReader.fieldName(table, taken),
              charges[n],
              law,
              density(n, units, problem),
              region(table, problem)));
      if (plasma.isPresent() && !table.has("region") && law.barrier(0) < -FLOODING) {
        table.refuse(
            "region",
            "at the plasma's potential this population would be absurdly dense; give the region that it keeps to, such as \"x > 2*mm\", or set its potential to the plasma's");
      }
    }
    if (!tables.isEmpty() && !root.reading.steady) {
      root.refuse(
          "background",
          "a run in time has no backgrounds but the plasma's electrons; add [steady], or remove this");
    } else if (!tables.isEmpty() && !problem.hasBias()) {
      root.refuse(
          "background",
          "it needs a surface with a given potential; give a side or an electrode one");
    } else if (plasma.isPresent() && !plasma.get().has("density") && electronShare() <= 0) {
      root.refuse(
          "background",
          "the shares leave the plasma no electrons of its own; keep their sum below 1");
    }
    return List.copyOf(all);
  }

  private static double energy(Section table) {
    if (table.has("energy") && table.has("temperature")) {
      table.refuse(
          "energy",
          "give a temperature for Boltzmann's law, or an energy for a directed population, but not both");
    }
    return table.number(table.has("energy") ? "energy" : "temperature", Range.POSITIVE);
  }

  private Background.Density density(int n, Units units, Problem problem) {
    Section table = tables.get(n);
    if (table.has("share") && table.has("density")) {
      table.refuse("share", "give either a density or a share");
    } else if (table.has("share") && !problem.hasInflow()) {
      table.refuse(
          "share",
          "it is a share of an inflow's density, and the case has no inflow; give a density");
    }
    return table.has("density")
        ? new Background.Given(
            table.number("density", Range.POSITIVE) * Math.abs(charges[n]) / units.density())
        : table.has("share") ? new Background.Share(shares[n]) : new Background.Neutralising();
  }

  private static Optional<Shape> region(Section table, Problem problem) {
    if (!table.has("region")) {
      return Optional.empty();
    }
    Grid grid = problem.grid();
    Region region = table.region(grid);
    if (problem.debyeLength() == 0) {
      table.refuse(
          "region",
          "with debye_length = 0 the potential is unknown where there are no electrons; remove it");
    } else if (!problem.hasBias()) {
      table.refuse(
          "region", "it needs a surface with a given potential; give a side or an electrode one");
    } else if (region.over(Extent.of(grid, grid.box())) == Shape.Side.OUTSIDE) {
      table.refuse("region", "it holds no part of the grid; check its units, or remove it");
    }
    return Optional.of(region);
  }
}
