package bohm.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SharedWorkTest {
  /** Each piece waits for all the others, so it ends only if four threads have one each. */
  @Test
  void idleRanksTakeOneRanksWorkAndNoneLeavesBeforeItIsDone() {
    CountDownLatch started = new CountDownLatch(4);
    AtomicInteger done = new AtomicInteger();
    List<Integer> seen =
        QueueRanks.run(
            4,
            4,
            world -> {
              for (int n = 0; n < 4 && world.rank() == 2; n++) {
                world.offer(
                    () -> {
                      started.countDown();
                      done.addAndGet(opens(started) ? 1 : 0);
                    });
              }
              world.help();
              return done.get();
            });
    assertThat(seen).containsExactly(4, 4, 4, 4);
  }

  @Test
  void aSpareCoreWorksWhileTheRankDoesAndItsFailureReachesTheRank() {
    World world = new World(new SingleRank(), new SharedWork(1, true));
    CountDownLatch taken = new CountDownLatch(1);
    world.offer(
        () -> {
          taken.countDown();
          throw new ArithmeticException("in a helper");
        });
    assertThat(opens(taken)).isTrue();
    assertThatThrownBy(world::help)
        .isInstanceOf(ArithmeticException.class)
        .hasMessage("in a helper");
  }

  private static boolean opens(CountDownLatch latch) {
    try {
      return latch.await(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The first item waits for the last, so another thread must work ahead. */
  @Test
  void resultsThatThreadsFindAheadComeInTheirOrder() {
    World world = new World(new SingleRank(), new SharedWork(1, true));
    CountDownLatch lastFound = new CountDownLatch(1);
    List<Integer> squares = new ArrayList<>();
    world.map(
        List.of(1, 2, 3, 4, 5),
        2,
        item -> {
          if (item == 5) {
            lastFound.countDown();
          }
          return item > 1 || opens(lastFound) ? item * item : 0;
        },
        squares::add);
    assertThat(squares).containsExactly(1, 4, 9, 16, 25);
  }
}
