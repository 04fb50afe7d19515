package bohm.report;

import bohm.config.Case;
import bohm.config.Units;
import bohm.geometry.Body;
import bohm.geometry.Point;
import bohm.geometry.Shape;
import bohm.geometry.SolidCells;
import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Beam;
import bohm.model.Electrode;
import bohm.model.MagneticField;
import bohm.report.Charts.Picture;
import bohm.text.Unit;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;

/**
 * Draws the cells that electrodes fill, their true outlines, and any magnetic field between them.
 * It asks the shapes about the picture's pixels only, so its cost does not grow with the grid.
 */
public final class ElectrodePictures {
  private static final int FINENESS = 2;
  private static final int NARROWEST = 120;
  private static final int MOST_ACROSS = 4;

  /** Narrower cells, in fine pixels, get no lines between them. */
  private static final int RULED = 6;

  /** How much darker those lines are. */
  private static final int SHADE = 0x181818;

  private final Labels labels;
  private final Grid grid;
  private final List<Electrode> electrodes;
  private final Unit length;
  private final Units units;
  private final Optional<MagneticField> magnetic;

  public ElectrodePictures(Case input) {
    labels = new Labels(input);
    grid = input.problem().grid();
    electrodes = input.problem().electrodes();
    length = labels.length();
    units = input.units();
    magnetic = input.problem().beam().flatMap(Beam::magnetic);
  }

  /** In 3D, two cuts along the beam, and one across it for each of the first electrodes. */
  public byte[] png(View view) {
    Charts.requireFonts();
    if (grid.dimensions() < 3) {
      return Charts.png(List.of(picture(new CutPlane(grid, view, 2, 0), 900, 600)), 1, FINENESS);
    }
    List<Shape> shapes = electrodes.stream().map(Electrode::shape).toList();
    return Charts.png(
        Stream.concat(
                view.normals(grid).limit(2).mapToObj(d -> CutPlane.busiest(grid, view, d, shapes)),
                shapes.stream()
                    .limit(MOST_ACROSS)
                    .map(shape -> CutPlane.busiest(grid, view, view.along(), List.of(shape))))
            .distinct()
            .map(cut -> picture(cut, 480, 360))
            .toList(),
        2,
        FINENESS);
  }

  private Picture picture(CutPlane cut, int widest, int tallest) {
    double wide = cut.across().length();
    double tall = grid.dimensions() == 1 ? 0 : cut.up().max() - cut.up().min();
    double pixels = Math.min(widest / wide, tallest / tall);
    int width = (int) Math.max(NARROWEST, pixels * wide);
    int height = (int) Math.max(NARROWEST, pixels * tall);
    XYPlot plot =
        Charts.map(
            new XYPlot(),
            axis(cut.across()),
            axis(cut.up()),
            paint(cut, FINENESS * width, FINENESS * height));
    plot.getRangeAxis().setVisible(grid.dimensions() > 1);
    LegendItemCollection legend = new LegendItemCollection();
    for (int n = 0; n < Math.min(12, electrodes.size()); n++) {
      legend.add(new LegendItem(electrodes.get(n).surface().name(), pale(n)));
    }
    plot.setFixedLegendItems(legend);
    String title =
        grid.dimensions() < 3
            ? magnetic.isPresent()
                ? "Electrodes, and the magnetic field"
                : "Cells, and true outlines"
            : labels.place(cut.normal(), cut.level());
    JFreeChart chart = Charts.chart(title, plot, true);
    field(cut).ifPresent(field -> chart.addSubtitle(field.legend()));
    return new Picture(chart, width + (magnetic.isPresent() ? 230 : 100), height + 108);
  }

  private Optional<MagneticPicture> field(CutPlane cut) {
    List<Body> bodies = labels.problem().bodies();
    return magnetic.map(
        field -> new MagneticPicture(field, units, cut, point -> Body.isOpen(bodies, point)));
  }

  private NumberAxis axis(Axis along) {
    return Charts.axis(along.name(), length, along.min(), along.max());
  }

  /** The image of a plane, without axes. */
  BufferedImage paint(CutPlane cut, int width, int height) {
    Optional<MagneticPicture> field = field(cut);
    double[] across = centres(cut, cut.view().across(cut.normal()), width);
    double[] up = centres(cut, cut.view().up(cut.normal()), height);
    int[][] pixels = new int[height][width];
    int[] columns = runs(across);
    int[] rows = runs(up);
    for (int j = 0; j + 1 < rows.length; j++) {
      for (int i = 0; i + 1 < columns.length; i++) {
        int colour = colour(cut.point(across[columns[i]], up[rows[j]]));
        boolean ruledAcross = columns[i + 1] - columns[i] >= RULED;
        boolean ruledUp = rows[j + 1] - rows[j] >= RULED;
        for (int y = rows[j]; y < rows[j + 1]; y++) {
          for (int x = columns[i]; x < columns[i + 1]; x++) {
            boolean rule = (ruledAcross && x == columns[i]) || (ruledUp && y == rows[j]);
            pixels[y][x] =
                field.isPresent() && colour == Color.WHITE.getRGB()
                    ? field.get().rgb(x, y, width, height)
                    : rule ? colour - SHADE : colour;
          }
        }
      }
    }
    BufferedImage image = Charts.pixels(width, height, (x, y) -> pixels[y][x]);
    Graphics2D canvas = image.createGraphics();
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    field.ifPresent(drawn -> drawn.drawArrows(canvas, width, height));
    for (int n = 0; n < electrodes.size(); n++) {
      canvas.setColor(Charts.colour(n).darker());
      for (Point dot : cut.outline(electrodes.get(n).shape(), width, height)) {
        canvas.fill(new Ellipse2D.Double(dot.x() - 1.2, height - dot.y() - 1.2, 2.4, 2.4));
      }
    }
    canvas.dispose();
    return image;
  }

  /** The colour of a cell: that of its electrode, white if it has none, and black if it has two. */
  private int colour(Point centre) {
    int holder = -1;
    for (int n = 0; n < electrodes.size(); n++) {
      if (electrodes.get(n).shape().contains(centre)) {
        if (holder >= 0) {
          return SHADE;
        }
        holder = n;
      }
    }
    int i = grid.axis(0).cellAt(centre.x());
    int j = grid.axis(1).cellAt(centre.y());
    int k = grid.axis(2).cellAt(centre.z());
    for (int n = 0; n < electrodes.size() && holder < 0; n++) {
      holder = SolidCells.fills(grid, electrodes.get(n).shape(), i, j, k) ? n : holder;
    }
    return (holder < 0 ? Color.WHITE : pale(holder)).getRGB();
  }

  static Color pale(int electrode) {
    return Charts.pale(Charts.colour(electrode));
  }

  /** The pixels at which another cell begins, and their count. */
  private static int[] runs(double[] centres) {
    return IntStream.rangeClosed(0, centres.length)
        .filter(n -> n == 0 || n == centres.length || centres[n] != centres[n - 1])
        .toArray();
  }

  /** For each pixel along the part of an axis that is shown, the centre of its cell. */
  private double[] centres(CutPlane cut, int d, int pixels) {
    Axis axis = grid.axis(d);
    return Arrays.stream(cut.pixelCentres(d, pixels))
        .map(at -> axis.centre(axis.cellAt(at)))
        .toArray();
  }
}
