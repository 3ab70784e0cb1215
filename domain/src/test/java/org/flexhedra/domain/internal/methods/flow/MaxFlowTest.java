package org.flexhedra.domain.internal.methods.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaxFlowTest {
  private static final Instant START = Instant.parse("2025-01-06T00:00:00Z");
  private static final double ROUNDING = 1e-9;

  private final List<Session> sessions = new ArrayList<>();
  private final List<double[]> schedules = new ArrayList<>();

  /** Adds a car that arrives in step {@code first}, and takes these energies hour by hour. */
  private void addCar(String circuit, double maxKw, int first, double... kwh) {
    sessions.add(
        Session.builder("car " + sessions.size())
            .arrival(START.plus(Duration.ofHours(first)))
            .departure(START.plus(Duration.ofHours(first + kwh.length)))
            .maxPowerKw(maxKw)
            .energyKwh(Vectors.sum(kwh))
            .circuit(circuit)
            .build());
    schedules.add(kwh);
  }

  private StepEnergies energiesOn(int steps) {
    Horizon horizon = Horizon.of(START, START.plus(Duration.ofHours(steps)), Duration.ofHours(1));
    Cars cars = new Cars(Fleet.of(sessions), horizon, false);
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      for (int hour = 0; hour < cars.staySteps(car); hour++) {
        energies.set(car, cars.first[car] + hour, schedules.get(car)[hour]);
      }
    }
    return energies;
  }

  private static MaxFlow flow(StepEnergies energies, double[] excessKwh) {
    return flow(
        energies,
        new FlowNodes(Network.plain(energies.cars), Orders.identity(energies.cars.slots)),
        excessKwh);
  }

  private static MaxFlow flow(StepEnergies energies, FlowNodes nodes, double[] excessKwh) {
    int[] cars = Orders.identity(energies.cars.size);
    return new MaxFlow(new ResidualArcs(energies, new double[0], nodes, cars), excessKwh, 1e-12);
  }

  private static double[] scheduleOf(StepEnergies energies, int car) {
    return IntStream.rangeClosed(energies.cars.first[car], energies.cars.last[car])
        .mapToDouble(step -> energies.kwh(car, step))
        .toArray();
  }

  private static double totalExcess(double[] excessKwh) {
    return Arrays.stream(excessKwh).filter(kwh -> kwh > 0).sum();
  }

  @Test
  void energyPassesAlongAChainOfCars() {
    addCar("", 4, 0, 3, 0);
    addCar("", 4, 1, 4, 0);
    StepEnergies energies = energiesOn(3);
    double[] excessKwh = {3, 0, -3};

    assertThat(flow(energies, excessKwh).run(Deadline.none())).isTrue();

    assertThat(excessKwh).containsOnly(0);
    assertThat(scheduleOf(energies, 0)).containsExactly(0, 3);
    assertThat(scheduleOf(energies, 1)).containsExactly(1, 3);
  }

  @Test
  void slowCarInTheChainIsTheMinimumCut() {
    addCar("", 4, 0, 3, 0);
    addCar("", 2, 1, 2, 0);
    double[] excessKwh = {3, 0, -3};
    MaxFlow flow = flow(energiesOn(3), excessKwh);

    assertThat(flow.run(Deadline.none())).isTrue();

    assertThat(totalExcess(excessKwh)).isEqualTo(1);
    assertThat(excessKwh[2]).isEqualTo(-1);
    assertThat(IntStream.range(0, 3).filter(flow::canReachDeficit)).containsExactly(2);
  }

  @Test
  void stepTakesNoMoreThanItsDeficit() {
    addCar("", 9, 0, 0, 6, 0);
    StepEnergies energies = energiesOn(3);

    flow(energies, new double[] {-1, 5, -2}).run(Deadline.none());

    assertThat(scheduleOf(energies, 0)).containsExactly(1, 3, 2);
  }

  @Test
  void circuitPassesNoMoreThanItsRoom() {
    // The circuit carries 5 kWh in an hour, and the second car already takes 2 of the second
    // hour's.
    addCar("garage", 5, 0, 5, 0);
    addCar("garage", 2, 1, 2);
    StepEnergies energies = energiesOn(2);
    Circuits tree = Circuits.builder().add("garage", null, 5).build();
    Network network =
        Network.of(
            tree,
            Circuits.CONNECTION,
            energies.cars,
            circuit -> step -> circuit == Circuits.CONNECTION ? 100 : 5);
    FlowNodes nodes = new FlowNodes(network, Orders.identity(network.size));
    double[] excessKwh = network.ownLoadKwh(energies);
    nodes.passUp(excessKwh);
    excessKwh[1] -= 7;

    flow(energies, nodes, excessKwh).run(Deadline.none());

    assertThat(excessKwh[1]).isEqualTo(-2);
    assertThat(totalExcess(excessKwh)).isEqualTo(2);
    assertThat(nodes.passedKwh[network.shift(0) + 1]).isEqualTo(5);
  }

  @Test
  void passedDeadlineOrSpentRoundsStopTheFlowUnfinished() {
    addCar("", 4, 0, 3, 0);
    double[] excessKwh = {3, -3};
    MaxFlow flow = flow(energiesOn(2), excessKwh);

    assertThat(flow.run(Deadline.after(Duration.ZERO, () -> 0))).isFalse();
    assertThat(flow.run(Deadline.none(), 0)).isFalse();
    assertThat(excessKwh).containsExactly(3, -3);
  }

  /** From step 60 on, the eight steps lie in two words of the flow's bit sets. */
  @ParameterizedTest
  @ValueSource(ints = {0, 60})
  void randomFlowsLeaveJustTheExcessThatTheWorstCutTraps(int firstStep) {
    int steps = firstStep + 8;
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      addRandomCars(firstStep, steps, random);
      StepEnergies before = energiesOn(steps);
      double[] startKwh = new double[steps];
      Arrays.setAll(startKwh, step -> step < firstStep ? 0 : random.nextDouble(-6, 6));
      double worstKwh =
          IntStream.range(0, 1 << 8)
              .mapToDouble(
                  set ->
                      trappedKwh(
                          before,
                          startKwh,
                          step -> step >= firstStep && (set >> (step - firstStep) & 1) != 0))
              .max()
              .orElseThrow();
      StepEnergies after = energiesOn(steps);
      double[] excessKwh = startKwh.clone();
      MaxFlow flow = flow(after, excessKwh);

      assertThat(flow.run(Deadline.none(), 1000)).isTrue();

      assertThat(totalExcess(excessKwh)).as("seed %d", seed).isCloseTo(worstKwh, within(ROUNDING));
      if (worstKwh > 0) {
        assertThat(trappedKwh(before, startKwh, step -> !flow.canReachDeficit(step)))
            .isCloseTo(worstKwh, within(ROUNDING));
      }
      assertThat(Vectors.minus(after.loadKwh(), before.loadKwh()))
          .containsExactly(Vectors.minus(excessKwh, startKwh), within(ROUNDING));
      for (int car = 0; car < after.cars.size; car++) {
        double mostKwh = after.cars.maxPowerKw(car) + ROUNDING;
        assertThat(after.totalKwh(car)).isCloseTo(before.totalKwh(car), within(ROUNDING));
        assertThat(Arrays.stream(scheduleOf(after, car)))
            .allMatch(kwh -> kwh >= 0 && kwh <= mostKwh);
      }
    }
  }

  private void addRandomCars(int firstStep, int steps, Random random) {
    sessions.clear();
    schedules.clear();
    for (int car = random.nextInt(8); car >= 0; car--) {
      int first = random.nextInt(firstStep, steps - 1);
      int maxKw = random.nextInt(1, 6);
      int hours = random.nextInt(2, Math.min(4, steps - first) + 1);
      addCar("", maxKw, first, random.ints(hours, 0, maxKw + 1).asDoubleStream().toArray());
    }
  }

  /** The excess in a set of steps, less all that the cars can carry out of the set. */
  private static double trappedKwh(StepEnergies energies, double[] excessKwh, IntPredicate set) {
    Cars cars = energies.cars;
    double kwh =
        IntStream.range(0, excessKwh.length).filter(set).mapToDouble(step -> excessKwh[step]).sum();
    for (int car = 0; car < cars.size; car++) {
      double heldInsideKwh = 0;
      double roomOutsideKwh = 0;
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        if (set.test(step)) {
          heldInsideKwh += energies.kwh(car, step);
        } else {
          roomOutsideKwh += cars.maxPowerKw(car) - energies.kwh(car, step);
        }
      }
      kwh -= Math.min(heldInsideKwh, roomOutsideKwh);
    }
    return kwh;
  }
}
