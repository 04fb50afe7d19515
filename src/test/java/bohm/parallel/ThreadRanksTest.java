package bohm.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ThreadRanksTest {
  @Test
  void aMessageLongerThanOnePieceArrivesWhole() {
    byte[] received =
        ThreadRanks.run(
            2,
            world -> {
              Message out = new Message(1 - world.rank());
              Message in = new Message(1 - world.rank());
              out.resize(3 * MpjSession.PIECE_BYTES + 5);
              in.resize(out.length());
              new Random(world.rank()).nextBytes(out.bytes());
              world.exchange(List.of(out), List.of(in));
              return in.bytes();
            });
    byte[] sent = new byte[received.length];
    new Random(1).nextBytes(sent);
    assertThat(Arrays.mismatch(received, sent)).isEqualTo(-1);
  }

  @Test
  void aWaitingRankDoesNotBlockInTheDevice() {
    CompletableFuture<Thread> waiting = new CompletableFuture<>();
    List<String> frames =
        ThreadRanks.run(
            2,
            world -> {
              if (world.rank() == 1) {
                waiting.complete(Thread.currentThread());
              }
              List<String> seen = List.of();
              while (world.rank() == 0 && seen.isEmpty()) {
                ThreadInfo other =
                    ManagementFactory.getThreadMXBean().getThreadInfo(waiting.join().getId(), 50);
                if (other.getThreadState() == Thread.State.WAITING) {
                  seen =
                      Arrays.stream(other.getStackTrace())
                          .map(StackTraceElement::getClassName)
                          .toList();
                }
              }
              world.max(1);
              return seen;
            });
    assertThat(frames)
        .contains(MpjSession.class.getName())
        .noneMatch(name -> name.startsWith("xdev."));
  }

  @Test
  void anExceptionOnOneRankEndsThoseThatWaitForIt() {
    assertThatThrownBy(
            () ->
                ThreadRanks.run(
                    3,
                    world -> {
                      if (world.rank() == 2) {
                        throw new ArithmeticException("only on rank 2");
                      }
                      return world.max(1);
                    }))
        .hasMessage("only on rank 2");
  }
}
