package bohm.config;

import bohm.model.Emission;
import bohm.model.PotentialBoundary;
import bohm.model.Secondary;
import bohm.model.Surface;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** Reads an electrode's {@code emission} and {@code secondary}. */
record EmissionReader(Units units, SpeciesReader species, List<String> coordinates) {
  Optional<Emission> emission(Section electrode, Surface surface) {
    return table(electrode, surface, "emission")
        .map(
            table ->
                new Emission(
                    species.named(table),
                    table
                        .field(
                            "current_density", table.reading.names(coordinates), Range.NOT_NEGATIVE)
                        .map(density -> density / units.current())
                        .profile(),
                    table.has("temperature") ? furtherEnergy(table) : energy(table),
                    table.has("temperature")
                        ? OptionalDouble.of(
                            table.number("temperature", Range.POSITIVE) / units.ionEnergy())
                        : OptionalDouble.empty()));
  }

  Optional<Secondary> secondary(Section electrode, Surface surface) {
    return table(electrode, surface, "secondary")
        .map(
            table ->
                new Secondary(
                    species.named(table),
                    new YieldReader(units).read(table),
                    units.ionEnergy(),
                    energy(table),
                    table.has("from")
                        ? OptionalInt.of(species.named(table, "from"))
                        : OptionalInt.empty()));
  }

  private double energy(Section table) {
    return table.number("energy", Range.POSITIVE) / units.ionEnergy();
  }

  private double furtherEnergy(Section table) {
    return table.optionalNumber("energy", Range.NOT_NEGATIVE).orElse(0) / units.ionEnergy();
  }

  private Optional<Section> table(Section electrode, Surface surface, String key) {
    if (!electrode.wants(key)) {
      return Optional.empty();
    } else if (!electrode.reading.steady && key.equals("secondary")) {
      electrode.refuse(
          key, "only the rays of a steady run release secondaries; add [steady], or remove this");
    } else if (!surface.ions().carriesCurrent()) {
      electrode.refuse(
          key,
          "a wall reflects all particles, and gives none off; set ions = \"absorbing\", or remove this");
    } else if (!(surface.potential() instanceof PotentialBoundary.Fixed)) {
      electrode.refuse(
          key,
          "only an electrode with a given potential can give particles off; give it one, or remove this");
    }
    return Optional.of(electrode.section(key).allow(Schema.keys("electrode." + key)));
  }
}
