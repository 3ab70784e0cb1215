package org.flexhedra.domain.internal.methods.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.junit.jupiter.api.Test;

class WolfeTest {
  private static final double ROUNDING = 1e-8;

  /** A car that takes an exact energy, and at most so much in each step. */
  private static final class Car {
    final double energyKwh;
    final double[] capacityKwh;

    Car(double energyKwh, double... capacityKwh) {
      this.energyKwh = energyKwh;
      this.capacityKwh = capacityKwh;
    }
  }

  /** The van, the taxi and the bus of the manual's page on the method. */
  private static final List<Car> SMALL_FLEET =
      List.of(new Car(15, 10, 10, 10), new Car(6, 6, 6, 6), new Car(12, 0, 8, 8));

  /** The load when every car fills the steps in this order. */
  private static double[] vertex(List<Car> fleet, int[] order) {
    double[] loadKwh = new double[order.length];
    for (Car car : fleet) {
      double leftKwh = car.energyKwh;
      for (int step : order) {
        double kwh = Math.min(leftKwh, car.capacityKwh[step]);
        loadKwh[step] += kwh;
        leftKwh -= kwh;
      }
    }
    return loadKwh;
  }

  private static Wolfe search(List<Car> fleet, double... targetKwh) {
    return new Wolfe(
        order -> vertex(fleet, order), targetKwh, 11, Vectors.filled(targetKwh.length, 1));
  }

  private static boolean[] proved(Wolfe wolfe) {
    return wolfe.run(false, false, Deadline.none());
  }

  /** The weighted orders must be a convex combination of vertices that gives the load. */
  private static void assertMixGives(Wolfe wolfe, List<Car> fleet, double... loadKwh) {
    double[] weights = wolfe.weights();
    double[] mixKwh = new double[loadKwh.length];
    for (int index = 0; index < weights.length; index++) {
      assertThat(weights[index]).isPositive();
      Vectors.addScaled(mixKwh, weights[index], vertex(fleet, wolfe.orders()[index]));
    }
    assertThat(Vectors.sum(weights)).isCloseTo(1, within(ROUNDING));
    assertThat(mixKwh).containsExactly(loadKwh, within(ROUNDING));
    assertThat(wolfe.energyKwh()).containsExactly(loadKwh, within(ROUNDING));
  }

  @Test
  void vertexIsReachedByItsOwnOrder() {
    Wolfe wolfe = search(SMALL_FLEET, 0, 24, 9);

    assertThat(proved(wolfe)).isNull();
    assertThat(wolfe.orders()).isDeepEqualTo(new int[][] {{1, 2, 0}});
  }

  @Test
  void midpointOfAnEdgeIsReachedByHalfOfEachEnd() {
    Wolfe wolfe = search(SMALL_FLEET, 0, 16.5, 16.5);

    assertThat(proved(wolfe)).isNull();
    assertThat(wolfe.weights()).containsExactly(new double[] {0.5, 0.5}, within(ROUNDING));
    assertMixGives(wolfe, SMALL_FLEET, 0, 16.5, 16.5);
  }

  @Test
  void innerTargetIsReachedByAMixOfThreeOrders() {
    Wolfe wolfe = search(SMALL_FLEET, 5, 14, 14);

    assertThat(proved(wolfe)).isNull();
    assertThat(wolfe.weights()).hasSize(3);
    assertMixGives(wolfe, SMALL_FLEET, 5, 14, 14);
  }

  @Test
  void targetOutOfReachGivesTheSetThatFallsFurthestShort() {
    // The first hour takes at most 16 kWh, the second 24, and both together 29.
    assertThat(proved(search(SMALL_FLEET, 0, 27, 6))).containsExactly(false, true, false);
    assertThat(proved(search(SMALL_FLEET, 12, 20, 1))).containsExactly(true, true, false);
    // The first hour is 1 kWh short, but both together are 3 short.
    assertThat(proved(search(SMALL_FLEET, 17, 15, 1))).containsExactly(true, true, false);
  }

  @Test
  void passedDeadlineLeavesALoadThatTheFleetCanRun() {
    Wolfe wolfe = search(SMALL_FLEET, 5, 15, 13);

    assertThat(wolfe.run(false, false, Deadline.after(Duration.ZERO, () -> 0))).isNull();
    assertMixGives(wolfe, SMALL_FLEET, 0, 24, 9);
  }

  @Test
  void randomTargetsAreReachedOrCutAsTryingEverySetSays() {
    int reached = 0;
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      int steps = 2 + random.nextInt(7);
      List<Car> fleet = Stream.generate(() -> randomCar(steps, random)).limit(4).toList();
      double[] shares = random.doubles(steps, 0.5, 1.5).toArray();
      double totalKwh = fleet.stream().mapToDouble(car -> car.energyKwh).sum();
      double[] targetKwh = Vectors.scaled(shares, totalKwh / Vectors.sum(shares));
      double worstKwh =
          IntStream.range(0, 1 << steps)
              .mapToDouble(set -> shortfallKwh(fleet, targetKwh, step -> (set >> step & 1) != 0))
              .max()
              .orElseThrow();
      // The leeway may change the path of the search, but never its answer.
      double[] leeway = random.doubles(steps).toArray();
      Wolfe wolfe = new Wolfe(order -> vertex(fleet, order), targetKwh, totalKwh / steps, leeway);

      boolean[] cut = proved(wolfe);

      assertThat(cut == null).as("seed %d", seed).isEqualTo(worstKwh < ROUNDING);
      if (cut == null) {
        assertMixGives(wolfe, fleet, targetKwh);
        reached++;
      } else {
        assertThat(shortfallKwh(fleet, targetKwh, step -> cut[step]))
            .as("seed %d", seed)
            .isCloseTo(worstKwh, within(ROUNDING));
      }
    }
    assertThat(reached).as("both outcomes are common").isBetween(50, 350);
  }

  private static Car randomCar(int steps, Random random) {
    double[] capacityKwh = new double[steps];
    int first = random.nextInt(steps / 2);
    Arrays.fill(capacityKwh, first, random.nextInt(first, steps) + 1, random.nextDouble(3, 11));
    capacityKwh[steps - 1] = random.nextDouble(11);
    return new Car(random.nextDouble(0.2, 0.8) * Vectors.sum(capacityKwh), capacityKwh);
  }

  /** The target in a set of steps, less the most that the cars can put there. */
  private static double shortfallKwh(List<Car> fleet, double[] targetKwh, IntPredicate set) {
    int[] steps = IntStream.range(0, targetKwh.length).filter(set).toArray();
    return Vectors.sum(Vectors.at(targetKwh, steps))
        - fleet.stream()
            .mapToDouble(
                car -> Math.min(car.energyKwh, Vectors.sum(Vectors.at(car.capacityKwh, steps))))
            .sum();
  }
}
