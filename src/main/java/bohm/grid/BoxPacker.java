package bohm.grid;

import bohm.parallel.Message;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/** Packs boxes of an array into a message, and unpacks them, as lines of evenly spaced values. */
final class BoxPacker {
  /** A box no wider than this has rows of a few cells, so it is walked along y instead. */
  private static final int NARROW = 6;

  final Message message;

  private final Block layout;

  /** Some places of a field, a stride apart, and where they go among a field's values. */
  private record Line(int first, int count, int stride, int offset) {}

  private final List<Line> lines = new ArrayList<>();
  private int values;

  /** Views of the message's bytes, which are valid until it grows. */
  private byte[] viewed = new byte[0];

  private DoubleBuffer doubles = DoubleBuffer.allocate(0);
  private FloatBuffer floats = FloatBuffer.allocate(0);

  BoxPacker(Block layout, Message message) {
    this.layout = layout;
    this.message = message;
  }

  /** Adds a box, or in a chequered layout its cells of some colour. */
  void add(Box box, CellColour colour) {
    int runs = layout.isChequered() ? 2 : 1;
    boolean narrow = box.extent(0) <= NARROW;
    for (int k = box.lowZ(); k < box.highZ(); k++) {
      for (int j = box.lowY(); j < (narrow ? box.lowY() + runs : box.highY()); j++) {
        for (int i = box.lowX(); i < (narrow ? box.highX() : box.lowX() + runs); i++) {
          if (colour.includes(i, j, k)) {
            line(
                layout.index(i, j, k),
                ((narrow ? box.highY() - j : box.highX() - i) + runs - 1) / runs,
                narrow ? layout.stride(1) : 1);
          }
        }
      }
    }
  }

  void resize(int bytesACell) {
    message.resize(Math.multiplyExact(values, bytesACell));
  }

  /** Copies arrays of doubles or of floats to the message, or from it. */
  void copy(Object[] fields, boolean packing) {
    if (viewed != message.bytes()) {
      viewed = message.bytes();
      doubles = message.rewound().asDoubleBuffer();
      floats = message.rewound().asFloatBuffer();
    }
    for (int f = 0; f < fields.length; f++) {
      for (int n = 0; n < lines.size(); n++) {
        copy(fields[f], lines.get(n), f * values + lines.get(n).offset, packing);
      }
    }
  }

  private void copy(Object field, Line line, int start, boolean packing) {
    if (line.stride > 1 || !(field instanceof double[] row)) {
      copyEach(field, line, start, packing);
    } else if (packing) {
      doubles.put(start, row, line.first, line.count);
    } else {
      doubles.get(start, row, line.first, line.count);
    }
  }

  private void copyEach(Object field, Line line, int start, boolean packing) {
    for (int m = start, c = line.first; m < start + line.count; m++, c += line.stride) {
      if (field instanceof double[] wide && packing) {
        doubles.put(m, wide[c]);
      } else if (field instanceof double[] wide) {
        wide[c] = doubles.get(m);
      } else if (packing) {
        floats.put(m, ((float[]) field)[c]);
      } else {
        ((float[]) field)[c] = floats.get(m);
      }
    }
  }

  private void line(int first, int count, int stride) {
    lines.add(new Line(first, count, stride, values));
    values = Math.addExact(values, count);
  }
}
