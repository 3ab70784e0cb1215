package org.flexhedra.benchmarks.inner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.benchmarks.work.WholeStepCar;
import org.flexhedra.domain.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InnerSetTest {
  private static final int STEPS = 6;

  /**
   * The exact set is all loads that put no more into any set of steps than the cars can, and have
   * their total.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void bothLieInsideTheExactSetAndAreMoreThanAPoint(int seed) {
    List<WholeStepCar> cars = new ArrayList<>(WholeStepCar.draw(seed, STEPS, seed));
    cars.add(new WholeStepCar(0, STEPS, 3, 7));
    for (InnerSet inner : List.of(new Zonotope(cars, STEPS), new Homothet(cars, STEPS))) {
      for (int set = 1; set < 1 << STEPS; set++) {
        assertThat(mostKwh(inner, set)).isLessThanOrEqualTo(exactMostKwh(cars, set) + 1e-6);
      }
      double totalKwh = exactMostKwh(cars, (1 << STEPS) - 1);
      assertThat(Vectors.sum(inner.cheapest(Vectors.filled(STEPS, 1))))
          .isCloseTo(totalKwh, within(1e-6));
      assertThat(mostKwh(inner, 0b010101) + mostKwh(inner, 0b101010)).isGreaterThan(totalKwh + 1);
    }
  }

  @Test
  void homothetOfEqualCarsIsTheirWholeSet() {
    assertThat(new Homothet(Collections.nCopies(5, new WholeStepCar(1, 5, 2, 3.4)), STEPS).scale())
        .isCloseTo(5, within(1e-6));
  }

  @Test
  void zonotopeOfTwoStepCarsIsTheirWholeSet() {
    List<WholeStepCar> cars =
        List.of(
            new WholeStepCar(0, 2, 2, 3),
            new WholeStepCar(1, 3, 1, 0.4),
            new WholeStepCar(4, 6, 3, 3));
    Zonotope zonotope = new Zonotope(cars, STEPS);
    for (int set = 1; set < 1 << STEPS; set++) {
      assertThat(mostKwh(zonotope, set)).isCloseTo(exactMostKwh(cars, set), within(1e-6));
    }
  }

  @Test
  void nearestLoadOfASegmentIsTheProjection() {
    assertThat(new Zonotope(List.of(new WholeStepCar(0, 2, 2, 2)), 2).nearest(new double[] {3, 2}))
        .containsExactly(new double[] {1.5, 0.5}, within(1e-6));
  }

  private static double mostKwh(InnerSet inner, int set) {
    double[] prices = IntStream.range(0, STEPS).mapToDouble(step -> -(set >> step & 1)).toArray();
    return -Vectors.dot(prices, inner.cheapest(prices));
  }

  private static double exactMostKwh(List<WholeStepCar> cars, int set) {
    return cars.stream()
        .mapToDouble(
            car ->
                Math.min(
                    car.energyKwh(),
                    car.stepKwh()
                        * Integer.bitCount(set & ((1 << car.end()) - (1 << car.first())))))
        .sum();
  }
}
