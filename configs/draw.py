#!/usr/bin/env python3
"""Writes the CAD files of drawn-source.toml and drawn-grid.toml, in millimetres.

Usage: draw.py [FOLDER], by default the script's own.
"""
import math
import struct
import sys
from pathlib import Path


def entity(kind, layer, *groups):
    return [(0, kind), (8, layer), *groups]


def line(layer, start, end):
    return entity("LINE", layer, *zip((10, 20, 11, 21), start + end))


def polyline(layer, *vertices):
    """Closed. A vertex is x, y and the angle in degrees of the arc that leaves it."""
    groups = entity("POLYLINE", layer, (66, 1), (10, 0), (20, 0), (70, 1))
    for x, y, angle in vertices:
        groups += entity("VERTEX", layer, (10, x), (20, y), (42, math.tan(math.radians(angle) / 4)))
    return groups + entity("SEQEND", layer)


def source():
    """A section through a round source, above its axis, as DXF R12."""
    lip = [(0, 4), (0, 1), (0.2, 1), (1, 2.6), (1, 4), (0, 4)]
    groups = [(0, "SECTION"), (2, "ENTITIES")]
    for start, end in zip(lip, lip[1:]):
        groups += line("PLASMA", start, end)
    groups += polyline(
        "PULLER", (4.4, 1.1, 0), (5.2, 1.1, 0), (6, 1.5, 0), (6, 4, 0), (5.2, 4, 0), (4, 1.9, 0), (4, 1.5, 90)
    )
    groups += line("NOTES", (-2, 0), (8, 0))
    groups += entity("TEXT", "NOTES", (10, -2), (20, 4.3), (40, 0.3), (1, "Ion source, mm"))
    groups += [(0, "ENDSEC"), (0, "EOF")]
    return "".join(
        f"{code:3}\n{value if isinstance(value, str) else format(value, '.12g')}\n" for code, value in groups
    ).encode()


def plate(thickness, front, back, pitch=2.4, count=3, sides=32):
    """The triangles of a plate from x = 0 with count x count holes, of two radii at its faces."""
    for row in range(count):
        for column in range(count):
            y, z = column - (count - 1) / 2, row - (count - 1) / 2

            def rim(face, n):
                angle = 2 * math.pi * (n % sides) / sides
                radius = (front, back)[face]
                return face * thickness, y * pitch + radius * math.cos(angle), z * pitch + radius * math.sin(angle)

            def corner(face, n):
                dy, dz = ((1, 1), (-1, 1), (-1, -1), (1, -1))[n % 4]
                return face * thickness, (y + dy / 2) * pitch, (z + dz / 2) * pitch

            for n in range(sides):
                yield rim(0, n), rim(0, n + 1), corner(0, 4 * n // sides)
                yield rim(1, n + 1), rim(1, n), corner(1, 4 * n // sides)
                yield rim(0, n), rim(1, n), rim(1, n + 1)
                yield rim(0, n), rim(1, n + 1), rim(0, n + 1)
            for n, outer in enumerate((column == count - 1, row == count - 1, column == 0, row == 0)):
                yield rim(0, n * sides // 4), corner(0, n), corner(0, n - 1)
                yield rim(1, n * sides // 4), corner(1, n - 1), corner(1, n)
                if outer:
                    yield corner(0, n - 1), corner(0, n), corner(1, n)
                    yield corner(0, n - 1), corner(1, n), corner(1, n - 1)


def stl(name, triangles):
    records = []
    for a, b, c in triangles:
        u, v = ([q - p for p, q in zip(a, other)] for other in (b, c))
        normal = [u[d - 2] * v[d - 1] - u[d - 1] * v[d - 2] for d in range(3)]
        values = [part / math.hypot(*normal) for part in normal] + [*a, *b, *c]
        # Rounded, so that the bytes do not depend on the machine's sine.
        records.append(struct.pack("<12fH", *(round(value, 6) + 0.0 for value in values), 0))
    return struct.pack("<80sI", name.encode(), len(records)) + b"".join(records)


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    (folder / "drawn-source.dxf").write_bytes(source())
    (folder / "drawn-screen.stl").write_bytes(stl("Screen grid, mm", plate(0.4, 0.9, 1.05)))
    (folder / "drawn-accelerator.stl").write_bytes(stl("Accelerator grid, mm", plate(0.6, 0.7, 0.7)))
