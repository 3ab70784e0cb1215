package org.flexhedra.benchmarks.work;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/** A case in memory: where every entrant's clock starts. */
public final class Workload {
  public static final double HOME_LIMIT_KW_A_CAR = 1.125;
  public static final double LOW_LIMIT_KW_A_CAR = 0.5;
  public static final double MIN_POWER_KW = 4.14;
  public static final double SHORTFALL_PRICE = 1;
  public static final int CARS_A_CIRCUIT = 100;
  // Multiples of the lowest peak that the fleet can keep.
  private static final double LIMIT = 1.5;
  private static final double CIRCUIT_LIMIT = 1.7;
  private static final double TIGHT_LIMIT = 1.05;
  private static final double DEMAND_CHARGE_PER_KW = 0.3;
  private static final double RAMP_KW_A_CAR_AN_HOUR = 0.12;

  public final Task task;
  public final Fleet fleet;
  public final Horizon horizon;

  /** Per kWh, to five decimals as markets give them. */
  public final double[] prices;

  /** Whole kW, or infinite. */
  public final double limitKw;

  /**
   * Each circuit's whole kW, if the task has any. Car i is on circuit i / {@link #CARS_A_CIRCUIT}.
   */
  public final double[] circuitKw;

  public Workload(Case work) {
    task = work.task();
    Fleet cars =
        Fleet.of(
            task.hasTrips()
                ? BusDepot.stays(work.cars(), work.steps(), task == Task.TRIPS_ON_ANY_CHARGER)
                : work.population().sessions(work.cars(), work.steps()));
    int circuits = task == Task.CIRCUITS || task.hasLines() ? work.cars() / CARS_A_CIRCUIT : 0;
    fleet =
        task.hasFuse()
            ? cars.with(
                car -> car.toBuilder().minPowerKw(Math.min(MIN_POWER_KW, car.maxPowerKw())).build())
            : circuits == 0
                ? cars
                : Fleet.of(
                    IntStream.range(0, cars.size())
                        .mapToObj(car -> wired(cars.session(car), car, task.hasLines()))
                        .toList());
    circuitKw =
        IntStream.range(0, circuits)
            .mapToDouble(
                circuit ->
                    Math.ceil(
                        CIRCUIT_LIMIT
                            * lowestPeakKw(
                                Fleet.of(
                                    IntStream.range(
                                            circuit * CARS_A_CIRCUIT,
                                            (circuit + 1) * CARS_A_CIRCUIT)
                                        .mapToObj(cars::session)
                                        .toList()))))
            .toArray();
    horizon = task.hasTrips() ? BusDepot.horizon(work.steps()) : Population.horizon(work.steps());
    prices =
        task.hasTrips()
            ? BusDepot.prices(work.steps())
            : task == Task.QUARTER_HOUR_PRICES
                ? quarterHourPrices(work.steps())
                : prices(work.steps());
    limitKw =
        switch (task) {
          case FUSE_TOO_LOW, LIMIT_TOO_LOW -> Math.ceil(LOW_LIMIT_KW_A_CAR * work.cars());
          case PRICES_AND_LIMIT, QUARTER_HOUR_PRICES, FUSE, HEDGE ->
              Math.ceil(
                  Math.max(
                      LIMIT * lowestPeakKw(fleet),
                      work.population() == Population.HOME || work.population() == Population.V2G
                          ? HOME_LIMIT_KW_A_CAR * work.cars()
                          : 0));
          case CIRCUITS, LINES -> Math.ceil(0.95 * Arrays.stream(circuitKw).sum());
          case PRICES_AND_TIGHT_LIMIT -> Math.ceil(TIGHT_LIMIT * lowestPeakKw(fleet));
          default -> Double.POSITIVE_INFINITY;
        };
  }

  /**
   * Chargers are rotated in turn. Of the cars up to 7.4 kW, every fifth has two phases, and the
   * others have one.
   */
  private static Session wired(Session session, int car, boolean hasLines) {
    Session.Builder wired = session.toBuilder().circuit("row " + car / CARS_A_CIRCUIT);
    return (hasLines
            ? wired
                .phases(session.maxPowerKw() > 7.4 ? 3 : car % 5 == 0 ? 2 : 1)
                .rotation(List.of("RST", "STR", "TRS").get(car % 3))
            : wired)
        .build();
  }

  /** The whole amperes at which three lines of 230 V carry some kW. */
  public static double amperesOf(double kw) {
    return Math.ceil(kw / 0.69);
  }

  /** A day from noon, dear in the evening and the morning, with noise. */
  public static double[] prices(int steps) {
    Random random = new Random(3);
    double[] prices = new double[steps];
    for (int step = 0; step < steps; step++) {
      double angle = (24.0 * step / steps - 7) * Math.PI / 12;
      double price =
          0.25
              + 0.08 * StrictMath.cos(angle)
              + 0.04 * StrictMath.cos(2 * angle)
              + 0.01 * random.nextGaussian();
      prices[step] = Math.rint(price * 1e5) / 1e5;
    }
    return prices;
  }

  /**
   * What a kW of reserve earns in an hour of each step: from 0.01 to 0.06, and new in each hour.
   */
  public static double[] reservePrices(Horizon horizon) {
    return IntStream.range(0, horizon.steps())
        .mapToDouble(step -> 0.01 + 0.05 * (Math.floor(step * horizon.stepHours()) * 0.618 % 1))
        .toArray();
  }

  /**
   * A past log of 120 drivers who each said ten hours. They stayed from seven hours to sixteen, so
   * a third left early.
   */
  public static Fleet history() {
    Instant arrival = Population.horizon(1).start().minus(Duration.ofDays(7));
    return Fleet.of(
        IntStream.range(0, 120)
            .mapToObj(
                driver ->
                    Session.builder("past-" + driver)
                        .arrival(arrival)
                        .departure(arrival.plusSeconds(7 * 3600 + 271L * driver))
                        .statedDeparture(arrival.plus(Duration.ofHours(10)))
                        .energyKwh(10)
                        .maxPowerKw(11)
                        .build())
            .toList());
  }

  /** The same day as a day-ahead market gives it, where shorter steps share a price. */
  private static double[] quarterHourPrices(int steps) {
    double[] quarters = prices(96);
    return IntStream.range(0, steps).mapToDouble(step -> quarters[step * 96 / steps]).toArray();
  }

  // On hours, so that one fleet has one limit at every step length.
  private static double lowestPeakKw(Fleet fleet) {
    OptimiseRequest flatten =
        OptimiseRequest.builder(Aggregate.of(fleet, Population.horizon(24))).build();
    return Planner.standard().optimise(flatten).load().peakKw();
  }

  /** Flexhedra's request for this work. */
  public PlanRequest.Builder request() {
    PlanRequest.Builder request = PlanRequest.builder(fleet, horizon);
    Series series = Series.perStep(prices);
    return switch (task) {
      case PRICES -> request.minimiseCost(series);
      case FUSE, FUSE_TOO_LOW -> request.minimiseCost(series).limit(limitKw).hardLimit(true);
      case HEDGE ->
          request
              .minimiseCost(series)
              .limit(limitKw)
              .history(history())
              .shortfallPrice(SHORTFALL_PRICE);
      case PRICES_AND_LIMIT, QUARTER_HOUR_PRICES, PRICES_AND_TIGHT_LIMIT, LIMIT_TOO_LOW ->
          request.minimiseCost(series).limit(limitKw);
      case CIRCUITS -> {
        Circuits.Builder wiring = Circuits.builder();
        IntStream.range(0, circuitKw.length)
            .forEach(circuit -> wiring.add("row " + circuit, null, circuitKw[circuit]));
        yield request.minimiseCost(series).limit(limitKw).circuits(wiring.build());
      }
      case LINES, LINES_OF_CIRCUITS -> {
        Circuits.Builder wiring = Circuits.builder();
        IntStream.range(0, circuitKw.length)
            .forEach(
                circuit ->
                    wiring
                        .add("row " + circuit, null, Double.POSITIVE_INFINITY)
                        .limitA("row " + circuit, amperesOf(circuitKw[circuit])));
        yield request.minimiseCost(series).limitA(amperesOf(limitKw)).circuits(wiring.build());
      }
      case RESERVE ->
          request.minimiseCost(series).reservePrice(Series.perStep(reservePrices(horizon)));

      case TRIPS, TRIPS_ON_ANY_CHARGER -> BusDepot.request(fleet, horizon, series);
      case FLATTEN -> request.flatten();
      case DEMAND_CHARGE -> request.minimiseCost(series).demandCharge(DEMAND_CHARGE_PER_KW);
      case FLATTEN_WITH_RAMP ->
          request.flatten().ramp(RAMP_KW_A_CAR_AN_HOUR * fleet.size() * horizon.stepHours());
    };
  }
}
