package bohm.config;

import bohm.expression.Expression;
import bohm.expression.ExpressionParser;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.model.Background;
import bohm.model.Composition;
import bohm.model.Electrons;
import bohm.model.Ionisation;
import bohm.model.Problem;
import bohm.model.Profile;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads {@code [ionisation]}, and joins it with the species and the gas. */
record CompositionReader(Section root, Units units, Problem problem) {
  private static final String ELECTRONS = "electron_density";

  Composition read(SpeciesReader species, List<Background> backgrounds, Electrons electrons) {
    GasReader gas = new GasReader(root, units, species);
    return new Composition(
        species.species(gas, units),
        root.wantedTable("ionisation").map(this::ionisation),
        gas.read(
            root.reading.names(problem.grid().axisNames()),
            backgrounds.stream().anyMatch(one -> !one.name().isEmpty())),
        backgrounds,
        electrons);
  }

  private Ionisation ionisation(Section table) {

    Expression atRest = table.field("rate", names(new double[] {0}), Range.NOT_NEGATIVE);
    boolean follows = !atRest.isConstant() && usesElectrons(table.text("rate"));
    if (problem.surfaces().stream().anyMatch(surface -> surface.name().equals(Ionisation.NAME))) {
      root.refuseAt(
          "electrode." + Ionisation.NAME,
          "the history has this name for the ions that are born; choose another");
    }
    if (atRest.dependsOnTime()) {
      ScheduleReader.requireTime(root, table.path("rate"));
    }
    if (root.reading.steady
        && follows
        && atRest
            .profile()
            .over(
                Extent.of(problem.grid(), problem.grid().box()), new Interval(0, Double.MAX_VALUE))
            .isZero()
        && !problem.hasInflow()) {
      table.refuse(
          "rate",
          "a rate that vanishes with the electrons makes the plasma grow or decay, and no plasma at all is a steady state too; follow it in time without [steady], or give a rate that does not depend on them");
    }
    return new Rate(atRest, follows ? Optional.of(table.text("rate")) : Optional.empty(), this);
  }

  private boolean usesElectrons(String text) {
    Set<String> used = new HashSet<>();
    ExpressionParser.parse(text, names(new double[1]), used::add);
    return used.contains(ELECTRONS);
  }

  private Map<String, Expression> names(double[] electrons) {
    Map<String, Expression> names = units.withTime(root.reading.names(problem.grid().axisNames()));
    names.put(ELECTRONS, Expression.parameter(electrons).map(density -> density * units.density()));
    return names;
  }

  /** A rate that uses the electron density keeps its text, and is parsed anew for each thread. */
  private record Rate(Expression shared, Optional<String> text, CompositionReader reader)
      implements Ionisation {
    @Override
    public Profile rate(double[] electrons) {
      Units units = reader.units;
      Expression own =
          text.map(
                  given ->
                      ExpressionParser.parse(given, reader.names(electrons), name -> {}).compiled())
              .orElse(shared);
      return own.map(rate -> rate / (units.ionDensity() * units.speed())).profile();
    }

    @Override
    public boolean dependsOnElectrons() {
      return text.isPresent();
    }
  }
}
