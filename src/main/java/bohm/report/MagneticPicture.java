package bohm.report;

import bohm.config.Units;
import bohm.geometry.Point;
import bohm.model.MagneticField;
import bohm.text.Unit;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jfree.chart.title.PaintScaleLegend;

/** Colours a cut by the strength of the magnetic field, and draws the field's direction in it. */
final class MagneticPicture {
  /** Where the field is not known, the cut has stripes of this colour. */
  private static final int UNKNOWN = 0xF2B8B5;

  /** The pixels between arrows, and the samples along each side from which the scale is found. */
  private static final int ARROW_SPACING = 64;

  private static final int SAMPLES = 100;

  private final MagneticField field;
  private final double gyrofrequency;
  private final CutPlane cut;
  private final Unit unit;
  private final ColourScale scale;

  /** The colour scale spans the field where it is visible, which is outside the electrodes. */
  MagneticPicture(MagneticField field, Units units, CutPlane cut, Predicate<Point> visible) {
    this.field = field;
    this.cut = cut;
    gyrofrequency = units.gyrofrequency();
    double peak =
        IntStream.range(0, SAMPLES * SAMPLES)
            .mapToObj(
                n ->
                    cut.atShares(
                        (n % SAMPLES + 0.5) / SAMPLES, (Math.floorDiv(n, SAMPLES) + 0.5) / SAMPLES))
            .filter(visible)
            .flatMap(point -> at(point).stream())
            .mapToDouble(Point::length)
            .max()
            .orElse(0);
    unit = units.prefixed("T", peak);
    scale = new ColourScale(0, peak > 0 ? peak / unit.size() : 1, false);
  }

  PaintScaleLegend legend() {
    return Charts.colourBar(unit.label("magnetic field"), scale);
  }

  /** The colour of a pixel, which is counted from the lower left. */
  int rgb(int x, int y, int width, int height) {
    return at(cut.atShares((x + 0.5) / width, (y + 0.5) / height))
        .map(value -> scale.rgb(value.length() / unit.size()))
        .orElse((x + y) / 8 % 2 == 0 ? UNKNOWN : 0xFFFFFF);
  }

  /** An arrow is shorter where the field points out of the cut. */
  void drawArrows(Graphics2D canvas, int width, int height) {
    canvas.setColor(Color.GRAY.brighter());
    canvas.setStroke(new BasicStroke(2));
    for (int y = ARROW_SPACING / 2; y < height; y += ARROW_SPACING) {
      for (int x = ARROW_SPACING / 2; x < width; x += ARROW_SPACING) {
        Optional<Point> direction =
            at(cut.atShares((double) x / width, (double) y / height))
                .filter(value -> value.dot(value) > 0)
                .map(Point::unit);
        if (direction.isPresent()) {
          double right =
              0.3 * ARROW_SPACING * direction.get().coordinate(cut.view().across(cut.normal()));
          double down =
              -0.3 * ARROW_SPACING * direction.get().coordinate(cut.view().up(cut.normal()));
          double tipX = x + right;
          double tipY = height - y + down;
          canvas.draw(new Line2D.Double(x - right, height - y - down, tipX, tipY));
          for (double side : new double[] {-0.25, 0.25}) {
            double barbX = tipX - 0.5 * right + side * down;
            canvas.draw(new Line2D.Double(barbX, tipY - 0.5 * down - side * right, tipX, tipY));
          }
        }
      }
    }
  }

  /** The field in the case's units, if it is known. */
  private Optional<Point> at(Point point) {
    return field.at(point).map(value -> value.times(1 / gyrofrequency));
  }
}
