package bohm.report;

import bohm.config.CaseException;
import bohm.geometry.Extent;
import bohm.geometry.Interval;
import bohm.grid.Grid;
import bohm.model.Problem;
import bohm.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which part of a grid its pictures show, and which way round.
 *
 * @param along the axis that runs across each picture that has it, which in 3D is the beam's
 */
public record View(Extent window, int along) {
  static final String NUMBER = "[-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?";

  private static final Pattern RANGE =
      Pattern.compile("\\s*(\\w+)\\s*=\\s*(" + NUMBER + ")\\s*:\\s*(" + NUMBER + ")\\s*");

  /** A window spans at least this share of the grid, or its ticks could not be told apart. */
  private static final double NARROWEST = 1e-6;

  /** The whole grid. */
  public static View of(Problem problem) {
    Grid grid = problem.grid();
    return new View(
        Extent.of(grid, grid.box()), grid.dimensions() == 3 ? problem.beamDirection().axis() : 0);
  }

  /**
   * The part within some ranges, such as {@code x=-1e-3:3e-3,r=0:2e-3}.
   *
   * @throws CaseException if they are not ranges on the grid's axes
   */
  public View within(Grid grid, String ranges) {
    List<String> names = grid.axisNames();
    View view = this;
    for (String range : ranges.split(",", -1)) {
      Matcher parts = RANGE.matcher(range);
      int d = parts.matches() ? names.indexOf(parts.group(1).toLowerCase(Locale.ROOT)) : -1;
      if (d < 0) {
        throw new CaseException(
            "--window %s: this is not a range on one of the axes %s; write an axis and two coordinates, such as x=0:2e-3"
                .formatted(range, String.join(", ", names)));
      }
      view = view.within(d, Double.parseDouble(parts.group(2)), Double.parseDouble(parts.group(3)));
      Interval all = window.along(d);
      if (!(view.window.along(d).width() > NARROWEST * all.width())) {
        throw new CaseException(
            "--window %s: this leaves nothing of the grid; give a rising range that overlaps %s to %s"
                .formatted(range, Numbers.of(all.low()), Numbers.of(all.high())));
      }
    }
    return view;
  }

  /** The part between two coordinates on an axis. */
  View within(int d, double low, double high) {
    Interval now = window.along(d);
    return new View(
        window.with(d, new Interval(Math.max(low, now.low()), Math.min(high, now.high()))), along);
  }

  /** The axis that runs across a picture of a plane with some normal. */
  int across(int normal) {
    return normal == along ? Grid.axisAcross(normal, 0) : along;
  }

  /** The axis that runs up it; in 1D, one that the grid lacks. */
  int up(int normal) {
    return 3 - normal - across(normal);
  }

  /** The normals of the planes to show: two along the beam, and then the one across it. */
  IntStream normals(Grid grid) {
    return IntStream.of(Grid.axisAcross(along, 1), Grid.axisAcross(along, 0), along)
        .limit(grid.dimensions() == 3 ? 3 : 1);
  }
}
