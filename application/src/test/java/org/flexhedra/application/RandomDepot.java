package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A random site whose cars mostly discharge, with batteries. It favours cars that arrive full or
 * nearly empty, stay for seconds, or need all that fits. It audits plans by the manual's rules
 * alone.
 */
final class RandomDepot {
  final RandomSite site;
  final RandomCase sample;
  final List<StationaryBattery> batteries = new ArrayList<>();
  private final Random random;

  RandomDepot(int seed, int mostSteps, int mostCars, double tightness, double minKw) {
    site = new RandomSite(seed, mostSteps, mostCars, tightness);
    sample = site.sample;
    random = sample.random;
    sample.sessions.replaceAll(
        session -> withBattery(session.toBuilder().minPowerKw(minKw).build()));
    for (int count = sample.cars().isEmpty() ? 1 : random.nextInt(4) - 1; count > 0; count--) {
      batteries.add(
          StationaryBattery.of(
                  "store-" + count,
                  battery(5 + 40 * random.nextDouble()).build(),
                  2 + 20 * random.nextDouble())
              .withMinPowerKw(minKw)
              .onCircuit(site.circuits().get(random.nextInt(site.circuits().size()))));
    }
  }

  private double oneOf(double... values) {
    return values[random.nextInt(values.length)];
  }

  private Battery.Builder battery(double kwh) {
    return Battery.builder(
            kwh, oneOf(0, 3, 100, 50, 100 * random.nextDouble(), 100 * random.nextDouble()))
        .efficiencyPercent(oneOf(100, 95, 90, 70))
        .maxSoc(oneOf(100, 100, 80))
        .wearPerKwh(oneOf(0, 0, 0.03));
  }

  private Session withBattery(Session session) {
    if (random.nextInt(4) == 0) {
      return session;
    }
    Battery.Builder battery =
        battery(5 + 60 * random.nextDouble())
            .maxDischargeKw(oneOf(3.7, 11, 20 * random.nextDouble() + 0.1))
            .minSoc(oneOf(0, 20, 45));
    if (random.nextBoolean()) {
      return session.toBuilder().battery(battery.build()).build();
    }
    return Session.builder(session.id())
        .arrival(session.arrival())
        .departure(
            random.nextInt(10) == 0
                ? session.arrival().plusSeconds(1 + random.nextInt(9))
                : session.departure())
        .maxPowerKw(session.maxPowerKw())
        .statedMinPowerKw(session.statedMinPowerKw())
        .circuit(session.circuit().orElse(""))
        .battery(battery.targetSoc(oneOf(0, 30, 100, 60 * random.nextDouble())).build())
        .build();
  }

  PlanRequest.Builder request(Goal goal) {
    return sample.request(goal).batteries(batteries);
  }

  List<ReferenceDevice> devices() {
    return ReferenceCar.allOf(
            Stream.concat(
                    sample.sessions.stream(),
                    batteries.stream().map(battery -> battery.on(sample.horizon)))
                .toList(),
            sample.horizon,
            sample.rounding)
        .stream()
        .map(car -> new ReferenceDevice(car, sample.horizon, sample.rounding))
        .toList();
  }

  private double at(Optional<Series> series, int step, double otherwise) {
    return series.map(own -> own.meanPerStep(sample.horizon)[step]).orElse(otherwise);
  }

  double exportRoomKw(Goal goal, String circuit, int step) {
    double limitKw =
        circuit.isEmpty()
            ? at(goal.exportLimitKw().or(goal::limitKw), step, 1e4)
            : site.limitKw.containsKey(circuit) ? site.limitKw.get(circuit)[step] : 1e4;
    return Math.max(0, limitKw + site.baseKw(goal, circuit, step));
  }

  /**
   * The least cost by a program written apart, in which a device may run both ways at once; NaN if
   * there is no plan. With {@code shortfall}, the least missing kWh.
   */
  double best(Goal goal, boolean shortfall) {
    return best(goal, shortfall, device -> shortfall ? 1e3 : 0, device -> true);
  }

  /** The least that some devices miss together, if no device may miss more than a given energy. */
  double leastMissing(Goal goal, IntToDoubleFunction mostMissingKwh, IntPredicate counts) {
    return best(goal, true, mostMissingKwh, counts);
  }

  private double best(
      Goal goal, boolean shortfall, IntToDoubleFunction mostMissingKwh, IntPredicate counts) {
    List<ReferenceDevice> devices = devices();
    int steps = sample.horizon.steps();
    double hours = sample.horizon.stepHours();
    double weight = shortfall ? 0 : 1;
    Program.Builder program = Program.builder();
    double constant = 0;
    for (ReferenceDevice device : devices) {
      for (int step = 0; step < steps; step++) {
        program.variable(0, device.inKwh[step], -weight * goal.energyValue());
        program.variable(
            0,
            device.outKwh[step],
            weight * (device.wear + goal.energyValue() / (device.efficiency * device.efficiency)));
      }
      constant += weight * goal.energyValue() * device.endLeast / device.efficiency;
    }
    for (int index = 0; index < devices.size(); index++) {
      ReferenceDevice device = devices.get(index);
      int first = 2 * steps * index;
      for (int step = 1; step <= steps; step++) {
        program.row(
            device.floor,
            step < steps ? device.ceiling : device.endMost,
            IntStream.range(first, first + 2 * step).toArray(),
            device.levelFactors(step, 0));
      }
      int missing =
          program.variable(0, mostMissingKwh.applyAsDouble(index), counts.test(index) ? 1 : 0);
      program.row(
          device.endLeast,
          Double.POSITIVE_INFINITY,
          IntStream.concat(IntStream.range(first, first + 2 * steps), IntStream.of(missing))
              .toArray(),
          device.levelFactors(steps, 1));
    }
    int peak = program.variable(goal.peakSoFarKw().orElse(0), 1e3, weight * goal.demandCharge());
    for (int step = 0; step < steps; step++) {
      for (String circuit : site.circuits()) {
        int[] flows = flowsOf(devices, circuit, step);
        if (flows.length > 0) {
          program.row(
              -hours * exportRoomKw(goal, circuit, step),
              hours * Math.min(1e4, site.roomKw(goal, circuit, step)),
              flows,
              signs(flows.length));
        }
      }
      double price = weight * at(goal.prices(), step, 0);
      double paid = weight * at(goal.exportPrice().or(goal::prices), step, 0);
      double baseKwh = site.baseKw(goal, "", step) * hours;
      int sold = program.variable(0, 1e3, -paid);
      int bought = program.variable(0, 1e3, price);
      int[] meter =
          IntStream.concat(IntStream.of(sold, bought), Arrays.stream(flowsOf(devices, "", step)))
              .toArray();
      program.row(-baseKwh, -baseKwh, meter, signs(meter.length));
      program.row(Double.NEGATIVE_INFINITY, 0, new int[] {bought, sold, peak}, 1, -1, -hours);
      constant -= baseKwh * (baseKwh > 0 ? price : paid);
    }
    Answer answer = Backends.solve(program.build());
    return answer.status() == Answer.Status.INFEASIBLE
        ? Double.NaN
        : constant + program.build().objective(answer.values());
  }

  private int[] flowsOf(List<ReferenceDevice> devices, String circuit, int step) {
    return IntStream.range(0, devices.size())
        .filter(index -> site.isUnder(devices.get(index).session, circuit))
        .map(index -> 2 * (index * sample.horizon.steps() + step))
        .flatMap(in -> IntStream.of(in, in + 1))
        .toArray();
  }

  private static double[] signs(int count) {
    return IntStream.range(0, count).mapToDouble(place -> place % 2 == 0 ? 1 : -1).toArray();
  }

  /** Checks every run, and every limit both ways, on each step's mean or at every second. */
  void audit(Plan plan, boolean fuse) {
    Horizon horizon = sample.horizon;
    List<ReferenceDevice> devices = devices();
    Schedules schedules = plan.schedules();
    assertThat(schedules.size()).isEqualTo(devices.size());
    double missingKwh =
        IntStream.range(0, devices.size())
            .mapToDouble(car -> devices.get(car).audit(schedules.runs(car)))
            .sum();
    double secondsKwh = devices.stream().mapToDouble(ReferenceDevice::secondKwh).sum();
    assertThat(plan.shortfallKwh()).isCloseTo(missingKwh, within(1e-5 + secondsKwh));
    for (String circuit : site.circuits()) {
      double[] kw = new double[horizon.steps() * horizon.stepSeconds() + 1];
      IntStream.range(0, devices.size())
          .filter(car -> site.isUnder(devices.get(car).session, circuit))
          .forEach(
              car ->
                  schedules
                      .runs(car)
                      .forEach(
                          run -> {
                            kw[(int) (run.start().getEpochSecond() - horizon.startSecondOf(0))] +=
                                run.powerKw();
                            kw[(int) (run.end().getEpochSecond() - horizon.startSecondOf(0))] -=
                                run.powerKw();
                          }));
      IntStream.range(1, kw.length).forEach(second -> kw[second] += kw[second - 1]);
      double slackKw = 2e-5 + (fuse ? 0 : secondsKwh / horizon.stepHours());
      for (int step = 0; step < horizon.steps(); step++) {
        DoubleSummaryStatistics load =
            Arrays.stream(kw, step * horizon.stepSeconds(), (step + 1) * horizon.stepSeconds())
                .summaryStatistics();
        assertThat(fuse ? load.getMax() : load.getAverage())
            .as(circuit)
            .isLessThanOrEqualTo(site.roomKw(plan.goal(), circuit, step) + slackKw);
        assertThat(fuse ? load.getMin() : load.getAverage())
            .as(circuit)
            .isGreaterThanOrEqualTo(-exportRoomKw(plan.goal(), circuit, step) - slackKw);
      }
    }
  }
}
