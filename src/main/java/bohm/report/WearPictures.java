package bohm.report;

import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.io.SnapshotFile;
import bohm.model.Quantity;
import bohm.report.Charts.Picture;
import bohm.text.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;

/**
 * Maps of the power density and the erosion rate on the electrodes, and of the charge on the
 * dielectrics.
 */
record WearPictures(Labels labels, FieldPictures device, SnapshotFile file) {
  /** The most faces that are drawn for one field, the most loaded first. */
  private static final int MOST_FACES = 6;

  /** A face whose peak is below this share of the highest is left out. */
  private static final double FAINT = 1e-3;

  private static final int FACE_PIXELS = 420;

  /**
   * For each field, the electrodes in a cut, and in 3D their faces too.
   *
   * @param mirrors the names of the sides in which the faces are shown with their images
   */
  List<Picture> all(Slice slice, List<String> mirrors) {
    List<Picture> pictures = new ArrayList<>();
    for (Quantity quantity : List.of(Quantity.POWER_DENSITY, Quantity.EROSION_RATE)) {
      if (file.fields().containsAll(List.of(quantity.label(), Quantity.SOLID.label()))) {
        cut(SnapshotSlice.of(file, slice, labels), quantity).ifPresent(pictures::add);
        pictures.addAll(faces(quantity, mirrors));
      }
    }
    return pictures;
  }

  /** In 3D, the faces of the solids on which a quantity is largest. */
  List<Picture> faces(Quantity quantity, List<String> mirrors) {
    List<ElectrodeFace> faces =
        file.grid().dimensions() < 3 || !file.fields().contains(quantity.label())
            ? List.of()
            : ElectrodeFace.read(file, labels.problem(), quantity.label());
    double highest = faces.stream().mapToDouble(ElectrodeFace::peak).max().orElse(0);
    return faces.stream()
        .filter(face -> face.peak() > FAINT * highest)
        .sorted(Comparator.comparingDouble(face -> -face.peak()))
        .limit(MOST_FACES)
        .map(face -> face(face, quantity, mirrors))
        .toList();
  }

  /** A coloured dot for each loaded cell beside an electrode, over the device. */
  private Optional<Picture> cut(SnapshotSlice frame, Quantity quantity) {
    int[] cells = frame.loaded(quantity.label());
    if (cells.length == 0) {
      return Optional.empty();
    }
    double peak = frame.values(quantity.label())[cells[cells.length - 1]];
    String place = frame.slice.describe(labels);
    return Optional.of(
        device.dots(
            frame,
            quantity,
            unit(quantity, peak),
            new ColourScale(0, peak, false),
            capitalised(quantity) + " on the electrodes" + (place.isEmpty() ? "" : ", " + place)));
  }

  private Picture face(ElectrodeFace face, Quantity quantity, List<String> mirrors) {
    Unit unit = unit(quantity, face.peak());
    ColourScale scale =
        new ColourScale(
            Math.min(0, face.range().getMin()) / unit.size(),
            Math.max(0, face.range().getMax()) / unit.size(),
            false);
    int normal = labels.problem().beamDirection().axis();
    Span y = Span.of(file.grid().axis(Grid.axisAcross(normal, 0)), mirrors);
    Span z = Span.of(file.grid().axis(Grid.axisAcross(normal, 1)), mirrors);
    double pixels = FACE_PIXELS / Math.max(y.high - y.low, z.high - z.low);
    int width = (int) Math.max(120, pixels * (y.high - y.low));
    int height = (int) Math.max(120, pixels * (z.high - z.low));
    IntBinaryOperator colour =
        (i, j) -> {
          double value =
              face.at(y.folded((i + 0.5) / (2 * width)), z.folded((j + 0.5) / (2 * height)));
          return Double.isNaN(value) ? 0xFFFFFF : scale.rgb(value / unit.size());
        };
    XYPlot plot =
        Charts.map(
            new XYPlot(),
            y.drawn(labels.length()),
            z.drawn(labels.length()),
            Charts.pixels(2 * width, 2 * height, colour));
    return FieldPictures.withBar(
        new Picture(
            Charts.chart(capitalised(quantity) + ", " + face.describe(), plot, false),
            width + 98,
            height + 80),
        unit.label(Labels.words(quantity.label())),
        scale);
  }

  private Unit unit(Quantity quantity, double peak) {
    return quantity == Quantity.EROSION_RATE
        ? Labels.EROSION
        : labels.unit(quantity == Quantity.SURFACE_CHARGE ? "C/m²" : "W/m²", peak);
  }

  private static String capitalised(Quantity quantity) {
    return Labels.capitalised(Labels.words(quantity.label()));
  }

  /** An axis, together with its image if it has a mirror. */
  private record Span(Axis axis, double low, double high) {
    static Span of(Axis axis, List<String> mirrors) {
      double length = axis.length();
      return new Span(
          axis,
          axis.min() - (mirrors.contains(axis.name() + "_min") ? length : 0),
          axis.max() + (mirrors.contains(axis.name() + "_max") ? length : 0));
    }

    /** The place on the grid that a share of the span shows. */
    double folded(double share) {
      double at = low + share * (high - low);
      return at < axis.min() ? 2 * axis.min() - at : at > axis.max() ? 2 * axis.max() - at : at;
    }

    NumberAxis drawn(Unit length) {
      return Charts.axis(axis.name(), length, low, high);
    }
  }
}
