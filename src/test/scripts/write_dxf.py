"""Writes a drawing with ezdxf, and prints points of its curves as ezdxf understands them.

Usage: write_dxf.py FILE VERSION. Each line is a layer, and the x and y of a point on its outline.
"""
import sys

import ezdxf
from ezdxf.math import Matrix44

doc = ezdxf.new(sys.argv[2], setup=True)
space = doc.modelspace()


def on(layer):
    return {"layer": layer}


def slot(layout, layer):
    layout.add_line((0, 0), (4, 0), on(layer))
    layout.add_line((0, 2), (4, 2), on(layer))
    layout.add_arc((4, 1), 1, -90, 90, dxfattribs=on(layer))
    layout.add_polyline2d([(0, 2, 0.6), (0, 0, 0)], format="xyb", dxfattribs=on(layer))


slot(space, "Slot")
space.add_text("steel", dxfattribs=on("Slot"))
space.add_linear_dim((0, 3), (0, 0), (4, 0), dxfattribs=on("Slot")).render()
slot(space, "Mirrored")
slot(doc.blocks.new("slot", base_point=(1, 1)), "0")
doc.blocks.new("outer").add_blockref("slot", (3, 0), {"rotation": 20})
space.add_blockref("outer", (1, 2), {"layer": "Block", "xscale": -2, "yscale": 2, "rotation": 35})
space.add_circle((1, 2), 3, on("Glühkathode"))
if doc.dxfversion > "AC1009":
    space.add_ellipse((1, 1), (2, 1), 0.4, dxfattribs=on("Ellipse"))
    space.add_lwpolyline([(0, 0, 0.3), (3, 0, -0.2), (2, 3, 1.5)], "xyb", close=True, dxfattribs=on("Bulges"))
    corners = [(0, 0), (1, 3), (2, 1), (4, 4), (5, 2), (6, 0)]
    space.add_rational_spline(corners, [1, 2, 1, 0.5, 3, 1], dxfattribs=on("Spline"))
    space.add_line((0, 0), (6, 0), on("Spline"))
for entity in space.query('*[layer=="Mirrored"]'):
    entity.transform(Matrix44.scale(-1, 1, 1))
doc.saveas(sys.argv[1])


def points(entity):
    kind = entity.dxftype()
    if kind in ("INSERT", "POLYLINE", "LWPOLYLINE"):
        return [point for part in entity.virtual_entities() for point in points(part)]
    if kind == "CIRCLE":
        return list(entity.vertices(range(10, 360, 50)))
    if kind == "ARC":
        return list(entity.vertices(list(entity.angles(9))[1:-1]))
    if kind == "ELLIPSE":
        return list(entity.vertices(list(entity.params(9))[1:-1]))
    if kind == "SPLINE":
        return list(entity.construction_tool().approximate(20))[1:-1]
    return [entity.dxf.start.lerp(entity.dxf.end)] if kind == "LINE" else []


for entity in space:
    for point in points(entity):
        print(entity.dxf.layer, point.x, point.y)
