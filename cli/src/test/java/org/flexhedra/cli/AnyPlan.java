package org.flexhedra.cli;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A small request that mixes the options at random. Its numbers have more decimals than a plan's
 * files keep.
 */
final class AnyPlan {
  private static final Instant START = Instant.parse("2026-03-02T06:00:00Z");
  private static final List<String> ROTATIONS =
      List.of("L1L2L3", "L2L3L1", "L3L1L2", "L1L3L2", "L2");

  final Random random;
  final Horizon horizon;
  final Goal.Builder goal = Goal.builder();
  final Map<String, Double> circuitKw = new LinkedHashMap<>();
  // By circuit, with no name for the connection.
  final Map<String, Double> circuitA = new LinkedHashMap<>();
  final double volts;
  private final Map<String, String> circuitRotations = new HashMap<>();
  final List<String> traits = new ArrayList<>();
  double limitKw = Double.POSITIVE_INFINITY;
  double[] baseKw;
  final Fleet fleet;
  final double minPowerKw;

  private final Random market;
  private final Random bills;
  private double[] solarKw;
  private double firmPercent = 100;
  private double exportLimitKw = Double.NaN;
  // By the name of a series, a change that starts and ends at odd seconds.
  private final Map<String, PowerSpan> blips = new HashMap<>();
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
    // These draw apart, so that the other options of each seed do not depend on them.
    Random later = new Random(new SplittableRandom(~seed).nextLong());
    boolean ranks = !plain && later.nextInt(5) < 2 && traits.add("priorities");
    market = new Random(new SplittableRandom(seed + (2L << 40)).nextLong());
    bills = new Random(new SplittableRandom(seed + (7L << 40)).nextLong());
    Random wiring = new Random(new SplittableRandom(seed + (1L << 40)).nextLong());
    boolean hasLines = wiring.nextInt(4) == 0 && traits.add("amperes");
    volts = hasLines && wiring.nextBoolean() ? 220 : 230;
    if (hasLines) {
      addLines(wiring, cars);
    }
    Random depot = new Random(new SplittableRandom(seed + (5L << 40)).nextLong());
    boolean hasBatteries = !plain && depot.nextInt(12) == 0 && traits.add("trips and curves");
    minPowerKw = !plain && has("minimum power", 0.4) ? random.nextBoolean() ? 1.38 : 4.14 : 0;
    fleet =
        Fleet.of(
            IntStream.range(0, cars)
                .mapToObj(car -> session(car, discharges, plain))
                .map(
                    session ->
                        session.toBuilder().priority(ranks ? later.nextInt(4) - 1 : 0).build())
                .map(session -> hasLines ? wired(session, wiring) : session)
                .flatMap(
                    session -> hasBatteries ? withCurveOrTrip(session, depot) : Stream.of(session))
                .toList());
    double kwPerCar = !plain && has("low limit", 0.3) ? 1 : 5;
    limitKw = has("limit", 0.7) ? 3 + kwPerCar * cars * random.nextDouble() : limitKw;
    baseKw = has("base load", 0.4) ? series(0, 4) : new double[steps];
    solarKw = has("solar", 0.3) ? series(0, 12) : new double[steps];
    if (traits.contains("solar") && later.nextBoolean() && traits.add("firm generation")) {
      firmPercent = 30 * later.nextInt(3);
      goal.firmGenerationPercent(firmPercent);
    }
    if (!plain && has("odd seconds", 0.4)) {
      for (String name : List.of("limit", "export limit", "base load", "solar", "row")) {
        long from = random.nextInt(1800 * steps);
        long seconds = 1L + random.nextInt(random.nextBoolean() ? 50 : 4000);
        blips.put(name, new PowerSpan(from, from + seconds, 8 * random.nextDouble()));
      }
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
    if (discharges && has("export limit", 0.5)) {
      exportLimitKw = 5 * random.nextDouble() * random.nextInt(2);
    }
    if (discharges) {
      StationaryBattery store =
          StationaryBattery.of(
              "store",
              Battery.builder(20, 10 + 90 * random.nextDouble())
                  .maxDischargeKw(6)
                  .wearPerKwh(0.01)
                  .build(),
              6);
      set("battery", 0.4, request -> request.batteries(List.of(store)));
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

  private Session session(int car, boolean discharges, boolean plain) {
    long seconds = 1800L * horizon.steps();
    Instant arrival = START.plusSeconds(random.nextLong(seconds / 2));
    long stay = 900 + random.nextLong(seconds * 2 / 3);
    double kw = random.nextBoolean() ? 11 : 4.14 + 4 * random.nextInt(2) * random.nextDouble();
    double fullness = !plain && random.nextInt(6) == 0 ? 0.02 : 0.7;
    double kwh = fullness * random.nextDouble() * kw * stay / 3600;
    Session.Builder session =
        Session.builder("car, " + car)
            .connector(1 + car)
            .transaction("" + car)
            .phases(kw > 7.4 || random.nextBoolean() ? 3 : 1)
            .arrival(arrival)
            .departure(arrival.plusSeconds(stay))
            .maxPowerKw(kw)
            .minPowerKw(minPowerKw);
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

  /** The car with a curve, or as a vehicle whose stay is cut in two by a trip, or both. */
  private static Stream<Session> withCurveOrTrip(Session car, Random depot) {
    Battery.Builder battery =
        car.battery()
            .map(Battery::toBuilder)
            .orElseGet(() -> Battery.builder(25, 15 + 40 * depot.nextDouble()));
    if (depot.nextInt(3) > 0) {
      battery.curve(
          List.of("0:12 50:12 100:4.5", "0:6 45:12 100:5", "0:12 50:11 60:6 100:5")
              .get(depot.nextInt(3)));
    }
    Session.Builder stay = car.toBuilder().battery(battery.build());
    if (depot.nextInt(3) == 0) {
      return Stream.of(stay.build());
    }
    Instant out =
        car.arrival()
            .plus(Duration.between(car.arrival(), car.departure()).dividedBy(2 + depot.nextInt(2)));
    return Stream.of(
        stay.departure(out).vehicle(car.id(), 5 * depot.nextDouble()).build(),
        stay.id(car.id() + " again")
            .transaction("10" + car.transaction().orElseThrow())
            .arrival(out.plusSeconds(depot.nextInt(400)))
            .departure(car.departure())
            .vehicle(car.id(), 8 * depot.nextDouble())
            .build());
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
    } else if (market.nextInt(4) == 0 && traits.add("position")) {
      goal.position(
              Series.perStep(market.doubles(horizon.steps(), 0, 3.0 * fleet.size()).toArray()))
          .buyPrice(Series.constant(0.6))
          .sellPrice(Series.constant(0.03));
    }
    if (!plain && market.nextInt(4) == 0 && traits.add("sold reserve")) {
      goal.reserve(
          Series.perStep(
              market
                  .doubles(horizon.steps(), -1, 0.5)
                  .map(kw -> Math.max(0, kw * fleet.size()))
                  .toArray()));
    }
    if (!plain && market.nextInt(4) == 0 && traits.add("reserve price")) {
      goal.reservePrice(Series.perStep(market.doubles(horizon.steps(), 0, 0.3).toArray()));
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
    if (bills.nextInt(4) == 0 && traits.add("tariff")) {
      addTariff();
    }
  }

  /** Two charges whose times overlap, and one that only has a peak so far. */
  private void addTariff() {
    BiFunction<String, Integer, DemandCharge> twoHoursFrom =
        (name, hour) ->
            DemandCharge.builder(name)
                .add(
                    LocalTime.of(hour, 0),
                    LocalTime.of(hour + 2, 0),
                    EnumSet.allOf(DayOfWeek.class),
                    EnumSet.allOf(Month.class),
                    bills.nextDouble())
                .build();
    boolean prorates = bills.nextBoolean();
    goal.tariff(Tariff.builder().add(twoHoursFrom.apply("morning", 7)).fixedPerMonth(9).build())
        .demandCharges(
            List.of(
                DemandCharge.of("all day", (prorates ? 100 : 1) * bills.nextDouble()),
                twoHoursFrom.apply("evening", 18)))
        .billing(prorates || bills.nextBoolean() ? Billing.MONTH : Billing.YEAR)
        .prorate(prorates)
        .peakSoFar("morning", 8 * bills.nextDouble())
        .peakSoFar("evening", 2);
  }

  private void addRules(Objective objective) {
    set("hard limit", 0.6, request -> request.hardLimit(true));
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
      Circuits.Builder wiring =
          Circuits.builder()
              .add("row", "=hall", circuitKw.get("row"))
              .add("=hall", "yard", circuitKw.get("=hall"))
              .add("yard", null, Double.POSITIVE_INFINITY);
      circuitKw
          .keySet()
          .forEach(
              name -> wiring.limitA(name, circuitA.getOrDefault(name, Double.POSITIVE_INFINITY)));
      circuitRotations.forEach(wiring::rotation);
      goal.circuits(wiring.build()).circuitLoad("row", series("row", this::rowLoadKw));
    }
    goal.limitA(circuitA.getOrDefault("", Double.POSITIVE_INFINITY)).voltage(volts);
    if (Double.isFinite(limitKw)) {
      goal.limit(series("limit", this::limitKw));
    }
    if (!Double.isNaN(exportLimitKw)) {
      goal.exportLimit(series("export limit", this::exportLimitKw));
    }
    if (traits.contains("solar")) {
      goal.generation(series("solar", this::solarKw));
    }
    return goal.baseLoad(series("base load", this::baseKw)).build();
  }

  /** A function of the seconds since the start, as rows that end at each step and each blip. */
  private Series series(String name, IntToDoubleFunction kw) {
    PowerSpan blip = blips.getOrDefault(name, new PowerSpan(0, 0, 0));
    int[] seconds =
        IntStream.concat(
                IntStream.rangeClosed(0, horizon.steps()).map(step -> 1800 * step),
                IntStream.of((int) blip.start(), (int) blip.end()))
            .filter(second -> second <= seconds())
            .sorted()
            .distinct()
            .toArray();
    DatedSeries.Builder rows = DatedSeries.builder(name);
    for (int row = 1; row < seconds.length; row++) {
      rows.add(
          START.plusSeconds(seconds[row - 1]),
          START.plusSeconds(seconds[row]),
          kw.applyAsDouble(seconds[row - 1]));
    }
    return rows.build();
  }

  int seconds() {
    return 1800 * horizon.steps();
  }

  private double blipKw(String name, int second) {
    PowerSpan blip = blips.get(name);
    return blip != null && second >= blip.start() && second < blip.end() ? blip.kw() : 0;
  }

  private double limitKw(int second) {
    return Math.max(0, limitKw - blipKw("limit", second));
  }

  private double exportLimitKw(int second) {
    return Double.isNaN(exportLimitKw)
        ? limitKw(second)
        : Math.max(0, exportLimitKw - blipKw("export limit", second));
  }

  private double baseKw(int second) {
    return baseKw[second / 1800] + blipKw("base load", second);
  }

  private double solarKw(int second) {
    return solarKw[second / 1800] + (traits.contains("solar") ? blipKw("solar", second) : 0);
  }

  private double rowLoadKw(int second) {
    return circuitKw.isEmpty() ? 0 : 0.7 + blipKw("row", second);
  }

  /**
   * The kW that the fleet may draw through a circuit at a second since the start, or with a sign of
   * -1 give back. The connection has no name.
   */
  double roomKw(String circuit, int sign, int second) {
    double mostKw =
        !circuit.isEmpty()
            ? circuitKw.get(circuit)
            : sign > 0 ? limitKw(second) : exportLimitKw(second);
    return Math.max(0, mostKw - sign * otherKw(circuit, sign, second));
  }

  private void addLines(Random wiring, int cars) {
    for (String circuit : circuitKw.keySet()) {
      if (wiring.nextBoolean()) {
        circuitA.put(circuit, 8 + 7.0 * cars * wiring.nextDouble());
      }
      if (wiring.nextInt(3) == 0) {
        circuitRotations.put(circuit, ROTATIONS.get(wiring.nextInt(ROTATIONS.size())));
      }
    }
    if (circuitA.isEmpty() || wiring.nextBoolean()) {
      circuitA.put("", 10 + 9.0 * cars * wiring.nextDouble());
    }
  }

  private static Session wired(Session session, Random wiring) {
    Session.Builder wired =
        session.toBuilder().phases(wiring.nextInt(5) == 0 ? 2 : session.phases().orElseThrow());
    return (wiring.nextInt(4) == 0
            ? wired
            : wired.rotation(ROTATIONS.get(wiring.nextInt(ROTATIONS.size()))))
        .build();
  }

  /** The lines that a device loads, as in L2L3, or none if they are not known. */
  String linesOf(Session device) {
    int phases = device.phases().orElse(3);
    boolean isBelowOneLine =
        device.circuit().isPresent() && "L2".equals(circuitRotations.get("=hall"));
    String order =
        device
            .rotation()
            .orElse(
                circuitRotations.getOrDefault(
                    device.circuit().orElse(""),
                    isBelowOneLine ? "L2" : phases == 3 ? "L1L2L3" : ""));
    return order.substring(0, Math.min(order.length(), 2 * phases));
  }

  /** The same as {@link #roomKw} for each line of a circuit, in amperes. */
  double roomA(String circuit, int sign, int second) {
    return Math.max(
        0,
        circuitA.getOrDefault(circuit, Double.POSITIVE_INFINITY)
            - sign * otherKw(circuit, sign, second) * 1000 / 3 / volts);
  }

  private double otherKw(String circuit, int sign, int second) {
    double countedKw = solarKw(second) * (sign > 0 ? firmPercent / 100 : 1);
    return rowLoadKw(second) + (circuit.isEmpty() ? baseKw(second) - countedKw : 0);
  }

  /** The circuits with a limit that a session loads. */
  static List<String> circuitsAbove(Session session) {
    return List.of("row", "=hall", "")
        .subList(List.of("row", "=hall", "").indexOf(session.circuit().orElse("")), 3);
  }

  /** Empty where the options do not go together, or allow no plan. */
  Optional<Plan> plan() {
    return plan(request -> {});
  }

  /** The plan with one more setting, which overrides the others. */
  Optional<Plan> plan(Consumer<PlanRequest.Builder> last) {
    try {
      PlanRequest.Builder request = PlanRequest.builder(fleet, horizon).goal(goal());
      settings.forEach(setting -> setting.accept(request));
      last.accept(request);
      return Optional.of(Planner.standard().plan(request.build()));
    } catch (InvalidInputException refused) {
      return Optional.empty();
    }
  }
}
