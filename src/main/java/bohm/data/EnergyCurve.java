package bohm.data;

import bohm.text.Spelling;
import bohm.text.TextException;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The two columns of a table that gives a cross-section or a yield by the energy. */
final class EnergyCurve {
  private static final Pattern ENERGY =
      Pattern.compile(
          "(ion|kinetic|impact|incident|collision|projectile|beam|primary|electron|lab(oratory)?|cm|rel(ative)?|cent(er|re)ofmass)*"
              + "(energy|energies|e|w|x)(k|kin|lab|cms?|com|c\\.m\\.|rel|i|ion|p|0)?");
  private static final Pattern VALUE =
      Pattern.compile(
          "(total|sputter(ing)?|secondary|electron|emission)*(yields?|(se?)?y|gamma|γ|delta|δ|sigma|σ|q|crosssection|area)([a-z]{1,2}|exp|fit|calc|measured|tot(al)?)?");

  /** Columns that say where a row is from, or how sure it is. */
  private static final Pattern REMARK =
      Pattern.compile(
          ".*(err|uncert|std|stdev|deviation|±|\\+/).*|\\+|[dδ]e?(y|yield|sigma|σ|q)|(n|no\\.?|#|id|index|row|year|ref(erence)?|source|notes?|comments?|skip)");

  /** A label that says that the numbers are not the values themselves. */
  private static final Pattern TRANSFORMED =
      Pattern.compile("(log|lg|ln|sqrt).*|[0-9]+[x×*].*|.*([x×*]10|10\\^|1e\\+?[0-9]).*");

  private final NumberTable table;
  private final Dimension dimension;
  private final int energy;
  private final int value;
  private final boolean lenient;
  private Heading heading;

  /**
   * Tells the columns by their labels. Without any, the energy comes first.
   *
   * @param lenient whether doubtful labels and units in prose are passed over, as in the first
   *     format of cases
   * @throws TextException unless there are just two that count
   */
  EnergyCurve(NumberTable table, Dimension dimension, boolean lenient) {
    this.table = table;
    this.lenient = lenient;
    this.dimension = dimension;
    heading = Heading.of(table, EnergyCurve::isLabel, 1);
    List<Integer> counting =
        IntStream.range(0, table.columns())
            .filter(
                n ->
                    table.columns() == 2
                        || (holdsNumbers(n) && !is(REMARK, n) && !heading.isSpare(n)))
            .boxed()
            .sorted(Comparator.comparing(n -> !isEnergy(heading.columns().get(n))))
            .toList();
    if (counting.size() != 2 || table.rows() < 2) {
      throw heading.fault(
          "this table has %s columns of numbers and %s rows; give at least two rows and two columns, the energy and its value, and head any other \"error\" or \"skip\""
              .formatted(counting.size(), table.rows()));
    }
    energy = counting.get(0);
    value = counting.get(1);
    Column first = heading.columns().get(energy);
    boolean doubtful =
        (heading.hasLabels() && !isEnergy(first))
            || counting.stream().anyMatch(n -> is(TRANSFORMED, n))
            || is(REMARK, value)
            || isUnknownYield(heading.columns().get(value));
    if (doubtful && !lenient) {
      throw heading.fault(
          "the columns \"%s\" and \"%s\" are not plainly an energy and its value; give those two, under labels such as Energy (eV) and %s"
              .formatted(
                  Spelling.shorten(first.label()),
                  Spelling.shorten(heading.columns().get(value).label()),
                  dimension == Dimension.YIELD ? "Yield (atoms/ion)" : "Cross section (m2)"));
    }
    takeUnitFromText(energy, Dimension.ENERGY);
    takeUnitFromText(value, dimension);
  }

  Heading heading() {
    return heading;
  }

  /** Whether the energies are for each u of the particle's mass. */
  boolean isPerMass() {
    return heading.columns().get(energy).measures(Dimension.ENERGY_PER_MASS);
  }

  /**
   * The rising energies in eV, and their values. A table may also fall throughout.
   *
   * @param mass the particle's, in u
   * @param factor on the energies
   */
  double[][] points(double mass, double factor) {
    Heading units = lenient ? heading.withoutProse() : heading;
    double energyUnit = factor * units.energySize(energy, mass);
    double valueUnit = units.size(value, dimension);
    int last = table.rows() - 1;
    int step = table.get(0, energy) > table.get(last, energy) ? -1 : 1;
    IntStream.Builder kept = IntStream.builder();
    for (int n = 0; n <= last; n++) {
      int row = step > 0 ? n : last - n;
      if (Double.isNaN(table.get(row, energy) + table.get(row, value))) {
        throw table.at(table.line(row), "this row lacks a value; fill it in, or remove the row");
      } else if (table.get(row, energy) < 0 || table.get(row, value) < 0) {
        throw table.at(
            table.line(row),
            "a value here is negative; give the values themselves, not their logarithms");
      } else if (n == 0 || table.get(row, energy) > table.get(row - step, energy)) {
        kept.add(row);
      } else if (table.get(row, energy) < table.get(row - step, energy)
          || table.get(row, value) != table.get(row - step, value)) {
        throw table.at(
            table.line(row),
            "the energies do not rise here; sort the rows, and keep one for each energy");
      }
    }
    int[] rows = kept.build().toArray();
    return new double[][] {
      IntStream.of(rows).mapToDouble(row -> energyUnit * table.get(row, energy)).toArray(),
      IntStream.of(rows).mapToDouble(row -> valueUnit * table.get(row, value)).toArray()
    };
  }

  /** The columns differ in dimension, so a sentence such as "energies in keV" suits only one. */
  private void takeUnitFromText(int column, Dimension own) {
    if (heading.columns().get(column).unit().isEmpty()) {
      for (Heading.Mention one : heading.mentions(own).filter(Heading.Mention::stated).toList()) {
        heading =
            one.line() == heading.line()
                ? heading
                : heading.withUnit(column, one.unit(), one.line());
      }
    }
  }

  /**
   * An area in a wrong unit is far too large, but any number may pass for a yield. "Xe on Mo" names
   * one.
   */
  private boolean isUnknownYield(Column column) {
    return dimension == Dimension.YIELD
        && column.unit().isEmpty()
        && !column.word().isEmpty()
        && !VALUE.matcher(column.word()).matches()
        && !column.label().matches("\\S+( on | ?-> ?| ?→ ?)\\S+");
  }

  /** Whether the energies' label names the centre of mass. */
  boolean isCentred() {
    return heading
        .columns()
        .get(energy)
        .word()
        .matches("(cm|rel|cent).*|.*(cms?|com|c\\.m\\.|rel)");
  }

  /** Any unit makes a label, so that a table by the angle or the speed is not taken as bare. */
  private static boolean isLabel(Column column) {
    return isEnergy(column)
        || VALUE.matcher(column.word()).matches()
        || Dimension.anySize(column.unit()).isPresent()
        || column.unit().matches("deg.*|°|k?V|K");
  }

  private static boolean isEnergy(Column column) {
    return ENERGY.matcher(column.word()).matches()
        || column.measures(Dimension.ENERGY)
        || column.measures(Dimension.ENERGY_PER_MASS);
  }

  private boolean is(Pattern kind, int column) {
    return kind.matcher(heading.columns().get(column).word()).matches();
  }

  private boolean holdsNumbers(int column) {
    return IntStream.range(0, table.rows())
        .anyMatch(row -> !Double.isNaN(table.cells().number(row, column)));
  }
}
