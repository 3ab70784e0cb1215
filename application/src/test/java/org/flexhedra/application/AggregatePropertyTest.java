package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.CarFlexibility;
import org.junit.jupiter.api.Test;

class AggregatePropertyTest {
  private static Aggregate aggregateOf(RandomCase sample) {
    return Aggregate.of(sample.fleet(), sample.horizon, sample.rounding);
  }

  private static Offset<Double> rounding(List<ReferenceCar> cars) {
    return within(1e-12 * cars.stream().mapToDouble(car -> car.mostKwh).sum());
  }

  private static double mostIn(List<ReferenceCar> cars, int set) {
    return cars.stream().mapToDouble(car -> car.mostIn(set)).sum();
  }

  @Test
  void everySubsetOfStepsHasTheBoundsOfItsCars() {
    Seeds.forEach(
        200,
        seed -> {
          RandomCase sample = new RandomCase(seed, 7, 8);
          List<ReferenceCar> cars = sample.cars();
          Aggregate aggregate = aggregateOf(sample);
          for (int bits = 0; bits < 1 << aggregate.steps(); bits++) {
            int set = bits;
            double most = mostIn(cars, set);
            double least = cars.stream().mapToDouble(car -> car.leastIn(set)).sum();
            assertThat(aggregate.mostKwh(t -> (set >> t & 1) == 1)).isCloseTo(most, rounding(cars));
            assertThat(aggregate.leastKwh(t -> (set >> t & 1) == 1))
                .isCloseTo(least, rounding(cars));
            if (Integer.bitCount(set) == 1) {
              int step = Integer.numberOfTrailingZeros(set);
              assertThat(aggregate.mostKwhPerStep()[step]).isCloseTo(most, rounding(cars));
              assertThat(aggregate.leastKwhPerStep()[step]).isCloseTo(least, rounding(cars));
            }
          }
        });
  }

  @Test
  void everyOrderGivesTheGreedyVertex() {
    Seeds.forEach(
        150,
        seed -> {
          RandomCase sample = new RandomCase(seed, 5, 6);
          List<ReferenceCar> cars = sample.cars();
          Aggregate aggregate = aggregateOf(sample);
          forEachOrder(
              IntStream.rangeClosed(0, aggregate.steps()).toArray(),
              0,
              order -> {
                double[] expected = new double[order.length];
                int earlier = 0;
                for (int element : order) {
                  expected[element] = mostIn(cars, earlier | 1 << element) - mostIn(cars, earlier);
                  earlier |= 1 << element;
                }
                assertThat(aggregate.vertex(order)).containsExactly(expected, rounding(cars));
              });
        });
  }

  @Test
  void vertexOnALongHorizonIsTheSumOfTheCarsVertices() {
    Seeds.forEach(
        20,
        seed -> {
          RandomCase sample = new RandomCase(seed, 1500, 30, false);
          int steps = sample.horizon.steps();
          List<Integer> shuffled =
              new ArrayList<>(IntStream.rangeClosed(0, steps).boxed().toList());
          Collections.shuffle(shuffled, sample.random);
          int[] order = shuffled.stream().mapToInt(Integer::intValue).toArray();
          double[] sum = new double[steps + 1];
          for (Session session : sample.sessions) {
            double[] own =
                CarFlexibility.of(session, sample.horizon, sample.rounding).vertex(order);
            IntStream.rangeClosed(0, steps).forEach(t -> sum[t] += own[t]);
          }
          assertThat(aggregateOf(sample).vertex(order))
              .containsExactly(sum, rounding(sample.cars()));
        });
  }

  private static void forEachOrder(int[] order, int fixed, Consumer<int[]> check) {
    if (fixed == order.length) {
      check.accept(order);
    }
    for (int next = fixed; next < order.length; next++) {
      int[] swapped = order.clone();
      swapped[fixed] = order[next];
      swapped[next] = order[fixed];
      forEachOrder(swapped, fixed + 1, check);
    }
  }
}
