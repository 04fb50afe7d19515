package bohm.io;

import bohm.grid.Axis;
import bohm.grid.Grid;
import bohm.model.Quantity;
import bohm.text.Markup;
import bohm.text.Numbers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The time series as XDMF, with relative paths. Every grid is given as 3D, one cell thick along the
 * axes that it lacks, since ParaView's readers disagree on the plane of a 2D one and have no 1D
 * one. A vector is given both joined and by components, since only the XDMF 2 reader can join.
 */
public final class XdmfIndex {
  private static final String SERIES =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <Xdmf Version="2.0">
      <Domain>
      <Information Name="title" Value="%s"/>
      <Grid Name="fields" GridType="Collection" CollectionType="Temporal">
      %s</Grid></Domain></Xdmf>
      """;
  private static final String SNAPSHOT =
      """
      <Grid Name="plasma" GridType="Uniform">
      <Time Value="%s"/>
      <Topology TopologyType="3DRectMesh" Dimensions="%s"/>
      <Geometry GeometryType="VXVYVZ">
      %s</Geometry>
      %s</Grid>
      """;
  private static final String ATTRIBUTE =
      "<Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"Cell\">\n%s</Attribute>\n";
  private static final String DOUBLES =
      "<DataItem %s NumberType=\"Float\" Precision=\"8\" Dimensions=\"%s\">%s</DataItem>\n";

  private final Grid grid;

  /** A snapshot: its step, its time in the case's units, and the labels of its quantities. */
  public record Entry(long step, double time, List<String> fields) {}

  private XdmfIndex(Grid grid) {
    this.grid = grid;
  }

  /** Replaces the index of a run. */
  public static void write(RunDirectory directory, String title, Grid grid, List<Entry> snapshots) {
    String name = Markup.escape(title.replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF]", " "));
    AtomicFiles.write(
        directory.index(), SERIES.formatted(name, each(snapshots, new XdmfIndex(grid)::snapshot)));
  }

  private String snapshot(Entry snapshot) {
    String file = "fields/step_" + snapshot.step() + ".h5:";
    String meshes = file + "/data/" + snapshot.step() + "/meshes/";
    return SNAPSHOT.formatted(
        snapshot.time(),
        extents(1),
        each(List.of(0, 1, 2), d -> faces(file, d)),
        each(
            snapshot.fields(),
            field ->
                Quantity.of(field).isVector()
                    ? vector(field, meshes + field)
                    : scalar(field, meshes + field)));
  }

  private String faces(String file, int d) {
    Axis axis = grid.axis(d);
    double half = 0.5 * grid.axis(0).length() / grid.axis(0).cells();
    return d < grid.dimensions()
        ? stored(axis.cells() + 1, file + "/grid/" + axis.name())
        : DOUBLES.formatted("Format=\"XML\"", 2, Numbers.of(-half) + " " + Numbers.of(half));
  }

  private String scalar(String name, String dataset) {
    return ATTRIBUTE.formatted(Markup.escape(name), "Scalar", stored(extents(0), dataset));
  }

  private String vector(String name, String group) {
    String join =
        IntStream.range(0, 3)
            .mapToObj(d -> d < grid.dimensions() ? "$" + d : "0*$0")
            .collect(Collectors.joining(", ", "ItemType=\"Function\" Function=\"JOIN(", ")\""));
    String parts = each(grid.axes(), axis -> stored(extents(0), group + "/" + axis.name()));
    return ATTRIBUTE.formatted(name, "Vector", DOUBLES.formatted(join, extents(0) + " 3", parts))
        + each(grid.axes(), axis -> scalar(name + "_" + axis.name(), group + "/" + axis.name()));
  }

  private static String stored(Object extents, String dataset) {
    return DOUBLES.formatted("Format=\"HDF\"", extents, Markup.escape(dataset));
  }

  private static <T> String each(List<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining());
  }

  /** The counts of cells, or with one added of faces, slowest axis first. */
  private String extents(int added) {
    return IntStream.of(2, 1, 0)
        .mapToObj(d -> Integer.toString(grid.axis(d).cells() + added))
        .collect(Collectors.joining(" "));
  }
}
