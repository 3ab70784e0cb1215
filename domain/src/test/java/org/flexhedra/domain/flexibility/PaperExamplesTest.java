package org.flexhedra.domain.flexibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;

/** The worked examples of Mukhi and Abate. Their steps count from 1, and ours from 0. */
class PaperExamplesTest {
  private static final Instant START = Instant.parse("2026-01-15T00:00:00Z");
  private static final Horizon SIX_HOURS =
      Horizon.of(START, START.plus(Duration.ofHours(6)), Duration.ofHours(1));

  // The paper's (3, 1, 4, 5, 2, 6) gives each step's rank. This lists the steps by rank.
  private static final int[] ORDER = {1, 4, 0, 2, 3, 5};

  private static Session car(String id, int arrival, int departure, double kw, double kwh) {
    return Session.builder(id)
        .arrival(SIX_HOURS.startOf(arrival - 1))
        .departure(SIX_HOURS.startOf(departure - 1))
        .maxPowerKw(kw)
        .energyKwh(kwh)
        .build();
  }

  @Test
  void figureOneHasTheSixPermutationsAsVertices() {
    Permutahedron set = CarFlexibility.of(car("a", 1, 4, 1, 1.7), SIX_HOURS).permutahedron();

    assertThat(set.vertices())
        .containsExactlyInAnyOrder(
            new double[] {1, 0.7, 0},
            new double[] {1, 0, 0.7},
            new double[] {0.7, 1, 0},
            new double[] {0.7, 0, 1},
            new double[] {0, 1, 0.7},
            new double[] {0, 0.7, 1});
  }

  @Test
  void windowFromTwoToSixRanksAsOneThreeFourTwo() {
    Fleet fleet =
        Fleet.of(
            car("a", 2, 6, 1, 1), car("b", 2, 6, 1, 2), car("c", 2, 6, 1, 3), car("d", 2, 6, 1, 4));
    Aggregate aggregate = Aggregate.of(fleet, SIX_HOURS);

    assertThat(aggregate.window(1, 5)).isEqualTo(Permutahedron.of(4, 3, 2, 1));
    assertThat(aggregate.vertex(ORDER)).containsExactly(0, 4, 2, 1, 3, 0);
  }

  @Test
  void windowFromTwoToFiveRanksAsOneTwoThree() {
    Fleet fleet = Fleet.of(car("a", 2, 5, 1, 1), car("b", 2, 5, 1, 2), car("c", 2, 5, 1, 3));

    assertThat(Aggregate.of(fleet, SIX_HOURS).vertex(ORDER)).containsExactly(0, 3, 2, 1, 0, 0);
  }

  @Test
  void carsOfOneWindowSumToThePermutahedronOfTheirSummedVectors() {
    Session slow = car("slow", 1, 4, 1, 1.7);
    Session fast = car("fast", 1, 4, 3, 7);
    Permutahedron sum =
        CarFlexibility.of(slow, SIX_HOURS)
            .permutahedron()
            .plus(CarFlexibility.of(fast, SIX_HOURS).permutahedron());

    double[] nu = {4, 3.7, 1};
    assertThat(sum.monotoneVertex()).containsExactly(nu, within(1e-12));
    assertThat(Aggregate.of(Fleet.of(slow, fast), SIX_HOURS).window(0, 3).monotoneVertex())
        .containsExactly(nu, within(1e-12));
  }

  @Test
  void carThatFillsItsStayHasOneVertex() {
    assertThat(Permutahedron.ofCar(3, 2, 6).vertices()).containsExactly(new double[] {2, 2, 2});
  }

  @Test
  void permutahedronHoldsExactlyThePointsThatItsCarCanTake() {
    Permutahedron set = Permutahedron.ofCar(3, 1, 1.7);

    for (int first = -1; first <= 11; first++) {
      for (int second = -1; second <= 11; second++) {
        int third = 17 - first - second;
        boolean feasible = List.of(first, second, third).stream().allMatch(e -> e >= 0 && e <= 10);
        double[] point = {first / 10.0, second / 10.0, third / 10.0};
        assertThat(set.contains(point)).as(Arrays.toString(point)).isEqualTo(feasible);
      }
    }
    assertThat(set.contains(new double[] {0.5, 0.5, 0.5})).isFalse();
    assertThat(set.contains(new double[] {0.5, 0.5, Double.NaN})).isFalse();
  }

  @Test
  void vertexGivesTheLargestEntryToTheOrdersFirstCoordinate() {
    assertThat(Permutahedron.of(1, 5, 3).vertex(new int[] {2, 0, 1})).containsExactly(3, 1, 5);
  }

  @Test
  void tooManyVerticesAndBrokenOrdersAreRefused() {
    assertThatThrownBy(() -> Permutahedron.ofCar(48, 1, 20.5).vertices())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("vertex(order)");
    assertThatThrownBy(() -> Permutahedron.of(1, 2).vertex(new int[] {1, 1}))
        .hasMessageContaining("second 1");
  }
}
