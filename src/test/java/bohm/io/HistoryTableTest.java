package bohm.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTableTest {
  @Test
  void aThinnedHistoryKeepsEveryCrestOfAWaveform(@TempDir Path temp) throws IOException {
    String rows =
        IntStream.rangeClosed(0, 1000)
            .mapToObj(n -> n + "," + n % 10 + "\n")
            .collect(Collectors.joining());
    HistoryTable table =
        HistoryTable.read(Files.writeString(temp.resolve("history.csv"), "time,saw\n" + rows), 101);
    double[] saw = table.column("saw");

    assertThat(table.column("time")).hasSize(101).isSorted().startsWith(0).endsWith(1000);
    assertThat(Arrays.stream(saw).filter(value -> value == 9)).hasSize(50);
    assertThat(saw).containsOnly(0, 9);
  }
}
