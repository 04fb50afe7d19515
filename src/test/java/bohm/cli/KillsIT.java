package bohm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KillsIT {
  @Test
  void aRunKilledAt20MomentsAlwaysResumesToTheSameBits(@TempDir Path temp) throws IOException {
    assertThat(Kills.assertResumes(temp, 20)).isGreaterThanOrEqualTo(3);
  }
}
