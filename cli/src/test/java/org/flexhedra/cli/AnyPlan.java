package org.flexhedra.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.Method;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Scheduler;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A small request that mixes the options at random. Its numbers have more decimals than a plan's
 * files keep.
 */
final class AnyPlan {
  private static final Instant START = Instant.parse("2026-03-02T06:00:00Z");

  final Random random;
  final Horizon horizon;
  final Goal.Builder goal = Goal.builder();
  final Map<String, Double> circuitKw = new LinkedHashMap<>();
  final List<String> traits = new ArrayList<>();
  double limitKw = Double.POSITIVE_INFINITY;
  double[] baseKw;
  private final Fleet fleet;
  private final List<Consumer<PlanRequest.Builder>> settings = new ArrayList<>();

  /**
   * A {@code plain} one has prices, a site and limits on means, and nothing that makes its optimum
   * jump.
   */
  AnyPlan(int seed, boolean plain) {
    random = new Random(new SplittableRandom(seed).nextLong());
    int steps = 4 + random.nextInt(9);
    horizon = Horizon.of(START, START.plusSeconds(1800L * steps), Duration.ofMinutes(30));
    int cars = 1 + random.nextInt(9);
    if (has("circuits", 0.4)) {
      List.of("=hall", "row")
          .forEach(name -> circuitKw.put(name, 4 + 3.0 * cars * random.nextDouble()));
    }
    boolean discharges = has("discharging", 0.3);
    double minKw = !plain && has("minimum power", 0.25) ? random.nextBoolean() ? 1.38 : 4.14 : 0;
    fleet =
        Fleet.of(
            IntStream.range(0, cars)
                .mapToObj(car -> session("car, " + car, discharges, minKw))
                .toList());
    limitKw = has("limit", 0.7) ? 3 + 5.0 * cars * random.nextDouble() : limitKw;
    baseKw = has("base load", 0.4) ? series(0, 4) : new double[steps];
    if (has("solar", 0.3)) {
      goal.generation(Series.perStep(series(0, 12)));
    }
    Objective objective =
        plain || random.nextInt(5) > 1
            ? Objective.COST
            : random.nextBoolean() ? Objective.FLATTEN : Objective.TRACK;
    traits.add(objective.name());
    goal.objective(objective);
    if (objective == Objective.COST) {
      addCosts(plain);
    }
    boolean ramps = has("ramp", 0.15);
    if (ramps) {
      goal.ramp(3 + 10 * random.nextDouble());
    }
    if (objective == Objective.TRACK) {
      goal.signal(Series.perStep(series(0, 4.0 * cars)))
          .norm(
              new double[] {1, 2, Double.POSITIVE_INFINITY, 3}
                  [random.nextInt(ramps || discharges ? 3 : 4)]);
    }
    if (discharges && has("export limit", 0.3)) {
      goal.exportLimit(5 * random.nextDouble());
    }
    if (discharges) {
      set(
          "battery",
          0.4,
          request ->
              request.batteries(
                  List.of(
                      StationaryBattery.of(
                          "store",
                          Battery.builder(20, 50).maxDischargeKw(6).wearPerKwh(0.01).build(),
                          6))));
    }
    if (!plain) {
      addRules(objective);
    }
  }

  private boolean has(String trait, double chance) {
    return random.nextDouble() < chance && traits.add(trait);
  }

  private void set(String trait, double chance, Consumer<PlanRequest.Builder> setting) {
    if (has(trait, chance)) {
      settings.add(setting);
    }
  }

  private double[] series(double low, double high) {
    return random.doubles(horizon.steps(), low, high).toArray();
  }

  private Session session(String id, boolean discharges, double minKw) {
    long seconds = 1800L * horizon.steps();
    Instant arrival = START.plusSeconds(random.nextLong(seconds / 2));
    long stay = 900 + random.nextLong(seconds * 2 / 3);
    double kw = random.nextBoolean() ? 11 : 4.14 + 4 * random.nextInt(2) * random.nextDouble();
    double kwh = 0.7 * random.nextDouble() * kw * stay / 3600;
    Session.Builder session =
        Session.builder(id)
            .arrival(arrival)
            .departure(arrival.plusSeconds(stay))
            .maxPowerKw(kw)
            .minPowerKw(minKw);
    if (!circuitKw.isEmpty() && random.nextInt(4) > 0) {
      session.circuit(random.nextBoolean() ? "=hall" : "row");
    }
    return (discharges && random.nextBoolean()
            ? session.battery(
                Battery.builder(40, 50)
                    .targetSoc(Math.min(100, 45 + 2.5 * kwh))
                    .maxDischargeKw(7)
                    .wearPerKwh(0.02 * random.nextInt(2))
                    .build())
            : session.energyKwh(kwh).minEnergyKwh(random.nextInt(3) == 0 ? kwh / 2 : kwh))
        .build();
  }

  private void addCosts(boolean plain) {
    boolean ties = !plain && has("tied prices", 0.3);
    goal.prices(
        Series.perStep(
            Arrays.stream(series(!plain && has("negative prices", 0.15) ? -0.2 : 0.1, 0.5))
                .map(price -> ties ? Math.rint(5 * price) / 5 : price)
                .toArray()));
    if (has("export price", 0.3)) {
      goal.exportPrice(Series.constant(plain || random.nextBoolean() ? 0.05 : 0.2));
    }
    if (has("price slope", 0.2)) {
      goal.priceSlope(Series.constant(0.004));
    }
    if (has("energy value", 0.3)) {
      goal.energyValue(0.3);
    }
    if (has("demand charge", 0.25)) {
      goal.demandCharge(0.4).peakSoFar(10 * random.nextDouble());
    }
  }

  private void addRules(Objective objective) {
    set("hard limit", 0.3, request -> request.hardLimit(true));
    set("margin", 0.15, request -> request.margin(Duration.ofMinutes(20)));
    set("whole steps", 0.1, request -> request.rounding(StayRounding.WHOLE_STEPS));
    set("proportional", 0.2, request -> request.scheduler(Scheduler.PROPORTIONAL));
    Method method = List.of(Method.values()).get(random.nextInt(Method.values().length));
    set(method.name(), 0.5, request -> request.method(method));
    set(
        "whole steps",
        method == Method.LIFTED ? 1 : 0,
        request -> request.rounding(StayRounding.WHOLE_STEPS));
    Fleet history =
        Fleet.of(
            IntStream.range(0, 24)
                .mapToObj(
                    past -> {
                      Instant arrival =
                          START
                              .minus(Duration.ofDays(7L * (1 + past % 4)))
                              .plusSeconds(random.nextInt(9000));
                      return Session.builder("past " + past)
                          .arrival(arrival)
                          .departure(arrival.plusSeconds(3000 + random.nextInt(9000)))
                          .statedDeparture(arrival.plusSeconds(9000))
                          .energyKwh(1 + random.nextDouble())
                          .maxPowerKw(7)
                          .build();
                    })
                .toList());
    if (objective == Objective.COST) {
      set("hedge", 0.15, request -> request.history(history));
    }
    set("expected arrivals", 0.15, request -> request.history(history).expectArrivals(true));
    set(
        "previous",
        0.2,
        request ->
            request.previous(
                Planner.standard()
                    .plan(
                        PlanRequest.builder(
                                Fleet.of(
                                    StreamSupport.stream(fleet.spliterator(), false)
                                        .skip(1)
                                        .toList()),
                                horizon)
                            .goal(goal())
                            .hardLimit(traits.contains("hard limit"))
                            .build())));
  }

  private Goal goal() {
    if (!circuitKw.isEmpty()) {
      goal.circuits(
              Circuits.builder()
                  .add("row", "=hall", circuitKw.get("row"))
                  .add("=hall", "yard", circuitKw.get("=hall"))
                  .add("yard", null, Double.POSITIVE_INFINITY)
                  .build())
          .circuitLoad("row", Series.constant(0.7));
    }
    if (Double.isFinite(limitKw)) {
      goal.limit(limitKw);
    }
    return goal.baseLoad(Series.perStep(baseKw)).build();
  }

  /** Empty where the options do not go together, or allow no plan. */
  Optional<Plan> plan() {
    try {
      PlanRequest.Builder request = PlanRequest.builder(fleet, horizon).goal(goal());
      settings.forEach(setting -> setting.accept(request));
      return Optional.of(Planner.standard().plan(request.build()));
    } catch (InvalidInputException refused) {
      return Optional.empty();
    }
  }
}
