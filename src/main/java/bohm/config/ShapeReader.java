package bohm.config;

import bohm.cad.Affine;
import bohm.cad.CadException;
import bohm.cad.DxfDrawing;
import bohm.cad.ImportedShape;
import bohm.cad.Outline;
import bohm.cad.TriangleMesh;
import bohm.geometry.Shape;
import bohm.grid.Grid;
import bohm.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the shape of an electrode: an expression, an STL file, or a layer of a DXF file. */
record ShapeReader(Units units, Grid grid, InputFiles inputs) {

  private static final int LAYERS_LISTED = 40;

  /** The placeholder for a shape that was refused. */
  private static final Shape NOTHING = (x, y, z) -> Shape.Side.OUTSIDE;

  Shape read(Section electrode) {
    if (electrode.has("file")) {
      return part(electrode).map(Shape.class::cast).orElse(NOTHING);
    }
    electrode.refuseAny(Schema.PART, "this key is for a file; name one, or remove it");
    return electrode.region(grid);
  }

  private Optional<ImportedShape> part(Section electrode) {
    List<String> problems = electrode.reading.problems;
    int before = problems.size();
    String file = electrode.text("file");
    boolean drawn = file.toLowerCase(Locale.ROOT).endsWith(".dxf");
    if (!drawn && !file.toLowerCase(Locale.ROOT).endsWith(".stl")) {
      electrode.refuse(
          "file", "the name ends in neither .stl nor .dxf; export the part as one of those");
      return Optional.empty();
    } else if (electrode.has("region")) {
      electrode.refuse("region", "give either region or file");
    }
    if (!drawn && electrode.has("layer")) {
      electrode.refuse("layer", "an STL file has no layers; remove it");
    }
    PartPlacement placement = PartPlacement.read(electrode, units, grid, drawn);
    // With a bad placement the file is still read, so that all is reported at once.
    boolean placed = problems.size() == before;
    try {
      Optional<ImportedShape> part =
          drawn
              ? inputs
                  .parseOnce(
                      electrode, "file", List.of("dxf"), (name, bytes) -> DxfDrawing.read(bytes))
                  .flatMap(drawing -> outline(electrode, file, drawing))
                  .filter(outline -> placed)
                  .map(outline -> place(outline, placement))
              : inputs
                  .parseOnce(
                      electrode, "file", List.of("stl"), (name, bytes) -> TriangleMesh.read(bytes))
                  .filter(mesh -> placed)
                  .map(mesh -> place(mesh, placement));
      if (problems.stream().noneMatch(problem -> problem.contains(": grid"))) {
        part.flatMap(found -> new PartFitCheck(found, placement, grid, units).problem())
            .ifPresent(problem -> electrode.refuse("file", file + ": " + problem));
      }
      return part;
    } catch (CadException unsound) {
      electrode.refuse("file", unsound.in(file));
    }
    return Optional.empty();
  }

  private Optional<Outline> outline(Section electrode, String file, DxfDrawing drawing) {
    Set<String> layers = drawing.layers();
    if (layers.size() == 1) {
      electrode.withDefault("layer", layers.iterator().next());
    }
    String layer = electrode.has("layer") ? electrode.text("layer").strip() : "";
    if (layers.contains(layer)) {
      return Optional.of(inputs.once(List.of(drawing, layer), () -> drawing.outline(layer)));
    }
    electrode.refuse(
        "layer",
        file
            + (electrode.has("layer")
                ? " has nothing on a layer \"" + Spelling.shorten(layer) + "\""
                : " has several layers, so this key is needed")
            + "; choose from "
            + layers.stream()
                .limit(LAYERS_LISTED)
                .map(name -> "\"" + name + "\"")
                .collect(Collectors.joining(", "))
            + (layers.size() > LAYERS_LISTED
                ? " and " + (layers.size() - LAYERS_LISTED) + " more"
                : ""));
    return Optional.empty();
  }

  private ImportedShape place(TriangleMesh mesh, PartPlacement placement) {
    return inputs.once(List.of(mesh, placement), () -> mesh.placed(placement.map()));
  }

  private ImportedShape place(Outline outline, PartPlacement placement) {
    if (grid.dimensions() == 3) {
      return placement
          .centring()
          .map(centring -> outline.revolved(centring, placement.map()))
          .orElseGet(() -> outline.extruded(placement.map()));
    }
    Affine map = placement.centring().orElse(Affine.IDENTITY).then(placement.map());
    return grid.isAxisymmetric() ? outline.meridian(map) : outline.flat(map);
  }
}
