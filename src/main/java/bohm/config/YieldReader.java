package bohm.config;

import bohm.data.YieldTable;
import bohm.expression.Expression;
import bohm.model.Profile;
import bohm.model.Sputter;
import bohm.model.Yield;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads what an electrode does when it is struck. */
record YieldReader(Units units) {
  /** An electrode's {@code sputter}. */
  Optional<Sputter> sputter(Section electrode, boolean wall) {
    if (!electrode.wants("sputter")) {
      return Optional.empty();
    } else if (!units.si()) {
      electrode.refuse(
          "sputter",
          "a yield needs real energies and masses; put units = \"SI\" at the top, or remove it");
    } else if (wall) {
      electrode.refuse(
          "sputter",
          "a wall reflects the ions, and does not wear; set ions = \"absorbing\", or remove it");
    }
    Section sputter = electrode.section("sputter").allow(Schema.keys("electrode.sputter"));
    return Optional.of(
        new Sputter(
            read(sputter),
            units.ionEnergy(),
            units.scaledMass(
                sputter.number(
                    "mass", new Range(mass -> mass >= 1, "an atom's mass in u, of at least 1"))),
            sputter.number(
                    "density",
                    new Range(density -> density >= 50, "a density in kg/m³, of at least 50"))
                / units.mass()));
  }

  /**
   * The key {@code yield} of a table: an expression in {@code energy} and {@code angle}, or a file.
   */
  Yield read(Section table) {
    if (table.namesFile("yield")) {
      return table
          .reading
          .inputs
          .parse(
              table,
              "yield",
              (file, bytes) -> YieldTable.read(file, bytes, table.reading.format < 2))
          .orElse(new Yield.Formula(new Profile.Constant(0)));
    }
    Map<String, Expression> names = table.reading.names(List.of("energy"));
    names.put("angle", Expression.variable(3));

    return new Yield.Formula(table.field("yield", names, Range.NOT_NEGATIVE).profile());
  }
}
