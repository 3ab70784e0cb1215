package org.flexhedra.domain.internal.model.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexhedra.domain.time.Staircase;
import org.junit.jupiter.api.Test;

class FreePowerTest {
  @Test
  void onlyMinutesWithManyChangesTakeTheirLowestValue() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      double[] kw = new double[600];
      int longest = 1 + random.nextInt(90);
      Staircase.Builder stairs = new Staircase.Builder(0);
      for (int from = 0, to; from < kw.length; from = to) {
        to = Math.min(kw.length, from + 1 + random.nextInt(longest));
        Arrays.fill(kw, from, to, random.nextDouble());
        stairs.holdUntil(to, kw[from]);
      }

      Staircase calm = FreePower.calmed(stairs.build());

      assertThat(calm.startOf(calm.size())).isEqualTo(kw.length);
      for (int stair = 0; stair < calm.size(); stair++) {
        for (int second = (int) calm.startOf(stair); second < calm.startOf(stair + 1); second++) {
          int minute = second / 60 * 60;
          long changes =
              IntStream.range(Math.max(1, minute), minute + 60)
                  .filter(at -> kw[at] != kw[at - 1])
                  .count();
          double lowest = Arrays.stream(kw, minute, minute + 60).min().orElseThrow();
          assertThat(calm.valueOf(stair))
              .as("seed %d, second %d", seed, second)
              .isEqualTo(changes > 2 ? lowest : kw[second]);
        }
      }
    }
  }
}
