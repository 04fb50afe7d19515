package bohm.cli;

import bohm.verify.CheckResult;
import bohm.verify.Suite;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description =
        "Compares the schemes with solutions that do not come from the solver, and exits 1 on a miss.")
final class VerifyCommand extends Subcommand {
  private static final String ROW = "%-18s %-7s %-46s %8s %8s %6s %6s  %s%n";

  private final List<Suite.Row> rows = new ArrayList<>();

  @Parameters(
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "The checks to run; by default all of: ${COMPLETION-CANDIDATES}.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--full",
      description =
          "Adds the paper's other Riemann problems, and takes the soliton, the explosion and the expansion on grids twice as fine.")
  boolean full;

  @Override
  public Integer call() {
    Suite.run(names.isEmpty() ? Suite.names() : names, full, this::print);
    long good = rows.stream().filter(row -> row.result().passes()).count();
    context.println(good + " passed, " + (rows.size() - good) + " failed");
    return good == rows.size() ? 0 : 1;
  }

  private void print(Suite.Row row) {
    if (rows.isEmpty()) {
      context.printf(ROW, "check", "scheme", "measure", "error", "bound", "order", "least", "");
    }
    rows.add(row);
    CheckResult result = row.result();
    context.printf(
        ROW,
        row.check(),
        row.scheme().label(),
        result.measure(),
        String.format(Locale.ROOT, "%.1e", result.error()),
        number("%.1e", result.bound()),
        number("%.2f", result.order()),
        number("%.1f", result.leastOrder()),
        result.passes() ? "ok" : "MISS");
  }

  private static String number(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }

  /** For help and shell completion. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Suite.names().iterator();
    }
  }
}
