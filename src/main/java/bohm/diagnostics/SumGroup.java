package bohm.diagnostics;

import bohm.parallel.Reduction;
import java.util.List;
import java.util.stream.DoubleStream;

/** Several reductions, which are copied, saved and added up as one. */
public record SumGroup(List<Reduction> reductions) {
  /** Their exact contents on this rank, each pair of {@link Reduction#contents} after its place. */
  public double[] contents() {
    DoubleStream.Builder contents = DoubleStream.builder();
    for (int place = 0; place < reductions.size(); place++) {
      double[] own = reductions.get(place).contents();
      for (int n = 0; n < own.length; n += 2) {
        contents.add(place).add(own[n]).add(own[n + 1]);
      }
    }
    return contents.build().toArray();
  }

  /** Includes the contents of one or more groups of this shape. */
  public void include(double[] contents) {
    for (int n = 0; n < contents.length; n += 3) {
      reductions.get((int) contents[n]).include(new double[] {contents[n + 1], contents[n + 2]});
    }
  }
}
