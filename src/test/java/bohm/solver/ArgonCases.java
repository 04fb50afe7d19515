package bohm.solver;

import bohm.config.Case;
import bohm.io.HistoryRow;
import bohm.verify.VerificationRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Cases with a circuit, in argon at 1e15 m⁻³ and 2 eV. */
final class ArgonCases {
  static final double CHARGE = 1.602176634e-19;
  static final double TEMPERATURE = 2;

  /** The electrons' flux to a surface, over their density. */
  static final double THERMAL = Math.sqrt(CHARGE * TEMPERATURE / (2 * Math.PI * 9.1093837e-31));

  static final double ION_CURRENT = CHARGE * 1e15 * 3000;
  static final double FLOATING = TEMPERATURE * Math.log(3000 / THERMAL);

  static final String STREAM =
      """
      grid.x = { min = 0, max = 0.008, cells = 24 }
      initial = { density = 1e15, velocity = [3000] }
      boundary.x_min = { ions = 'inflow', density = 1e15, velocity = [3000] }
      boundary.x_max.potential = 'floating'
      time.end = 8e-6
      """;

  /** A slab of plasma between two plates. */
  static final String SLAB =
      """
      grid.x = { min = 0, max = 0.02, cells = 40 }
      initial.density = 'if(abs(x - 0.01) < 0.008, 1e15, 0)'
      boundary.x_min.potential = '100 * min(1, t / 2e-7)'
      boundary.x_max.potential = 0
      time.end = 2e-6
      """;

  private ArgonCases() {}

  static Case argon(String lines, String... overrides) {
    return Case.parse(
        "units = 'SI'\nplasma.density = 1e15\nplasma.electron_temperature = 2\nplasma.ion_mass = 39.948\nnumerics.ions = 'fluid'\n"
            + lines,
        "argon.toml",
        List.of(overrides));
  }

  /** A run, with the rows of its history. */
  record Run(VerificationRun run, List<Map<String, Number>> rows) {
    static Run of(Case input) {
      VerificationRun run = new VerificationRun(input);
      List<Map<String, Number>> rows =
          new ArrayList<>(List.of(HistoryRow.of(input, run.last(), new double[0], List.of())));
      run.advanceTo(
          input.schedule().end(),
          step -> rows.add(HistoryRow.of(input, step, new double[0], List.of())));
      return new Run(run, rows);
    }

    double at(int row, String column) {
      return rows.get(row).getOrDefault(column, Double.NaN).doubleValue();
    }

    double last(String column) {
      return at(rows.size() - 1, column);
    }

    /** The integrals over time of some currents, added up. */
    double charge(String... columns) {
      return IntStream.range(1, rows.size())
          .mapToDouble(
              row ->
                  at(row, "dt")
                      * Arrays.stream(columns).mapToDouble(column -> at(row, column)).sum())
          .sum();
    }

    /** The charge that has passed through a surface to its circuit. */
    double passed(String name) {
      return charge("current_" + name, "electron_current_" + name, "displacement_current_" + name);
    }
  }
}
