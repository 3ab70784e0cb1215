package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.schedule.Run;
import org.junit.jupiter.api.Test;

/** Random sites that run for some hours, judged by the runs that they show at each moment. */
class LivePropertyTest extends InMemoryLive {
  private final Map<String, Double> wantedKwh = new HashMap<>();
  private final Map<String, Double> keptKwh = new HashMap<>();
  private final Map<String, Instant> leaves = new LinkedHashMap<>();
  private final Set<String> canDischarge = new HashSet<>();
  private final Set<String> staysAsSaid = new HashSet<>();
  // By car, the share of its power on each line. Any other device loads the lines evenly.
  private final Map<String, double[]> shares = new HashMap<>();
  private boolean hasLines;
  private String market = "";
  private boolean hasVehicles;
  private final List<Stay> timetable = new ArrayList<>();
  private final Map<String, TrueBattery> trueBatteries = new HashMap<>();
  // By car, the energy that its runs allowed and its battery did not take.
  private final Map<String, Double> untakenKwh = new HashMap<>();

  /** A vehicle's stay as it really happens. */
  private record Stay(
      String id,
      Instant arrival,
      boolean isLate,
      Instant departure,
      boolean leavesEarly,
      double tripKwh) {}

  @Test
  void limitsHoldAndCarsGetTheirEnergyAndNoMore() {
    // The first three once left a few cars a room of mere rounding.
    for (int seed :
        IntStream.concat(
                IntStream.of(68, 96, 238), IntStream.range(0, 20 * Integer.getInteger("seeds", 1)))
            .toArray()) {
      try {
        runSite(new Random(1000L * seed), "6h");
        if (seed % 2 == 1) {
          // Every car then stays beyond the horizon at first.
          runSite(new Random(1000L * seed), "1h");
        }
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + failure, failure);
      }
    }
  }

  @Test
  void limitsHoldAndCarsGetTheirEnergyWithAPositionAndReserve() {
    for (int seed = 0; seed < 9 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(104_729L * seed);
      hasLines = seed % 9 == 8;
      market =
          oneOf(random, ",'reserve':4", ",'reserve':15,'reserve_duration':'1h'", "")
              + ",'position':[{'time':'%s','value':3},{'time':'%s','value':11}],'buy_price':0.6,'sell_price':-0.1"
                  .formatted(time("12:00"), time("14:00"));
      try {
        runSite(random, seed % 3 == 0 ? "1h" : "6h");
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + failure, failure);
      }
    }
  }

  @Test
  void limitsInAmperesHoldOnEachLine() {
    hasLines = true;
    for (int seed = 0; seed < 4 * Integer.getInteger("seeds", 1); seed++) {
      try {
        runSite(new Random(7919L * seed), seed % 2 == 0 ? "6h" : "1h");
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + failure, failure);
      }
    }
  }

  @Test
  void limitsHoldAndVehiclesMakeTheirTripsOnTheirTrueCurves() {
    hasVehicles = true;
    for (int seed = 0; seed < 5 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(15_485_863L * seed);
      hasLines = seed % 5 == 4;
      market = seed % 5 == 3 ? ",'reserve':4" : "";
      try {
        runSite(random, seed % 3 == 0 ? "2h" : "6h");
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + failure, failure);
      }
    }
  }

  /** Announces three stays of a bus. Each has time for its trip, also if the bus is late. */
  private void announceBus(Random random, String bus, boolean mayDischarge) {
    TrueBattery battery = new TrueBattery(30 + random.nextInt(60), random.nextInt(3) > 0);
    String more = mayDischarge && random.nextBoolean() ? ",'max_discharge_kw':7" : "";
    Instant arrival = clock.now;
    for (int place = 0; place < 3; place++) {
      String id = bus + " stay " + place;
      Instant departure = arrival.plusSeconds(60L * (95 + random.nextInt(20)));
      boolean isLate = place > 0 && random.nextInt(4) == 0;
      boolean leavesEarly = random.nextInt(5) == 0;
      Stay stay =
          new Stay(
              id,
              arrival.plusSeconds(isLate ? 600 : 0),
              isLate,
              departure.minusSeconds(leavesEarly ? 2400 : 0),
              leavesEarly,
              2 + random.nextInt(15));
      accept(
          "{'type':'arrive','id':'%s','vehicle':'%s','arrival':'%s','departure':'%s','trip_kwh':%s,'max_power_kw':20%s%s%s%s}"
              .formatted(
                  id,
                  bus,
                  arrival,
                  departure,
                  stay.tripKwh,
                  battery.fields(),
                  place == 0 ? ",'soc':" + battery.soc() : "",
                  more,
                  hasLines ? wire(random, id) : ""));
      timetable.add(stay);
      trueBatteries.put(id, battery);
      arrival = departure.plusSeconds(60L * (11 + random.nextInt(20)));
    }
  }

  /** Moves the buses, and returns the stays that are under way. */
  private List<String> moveBuses(boolean isTight) {
    for (Stay stay : timetable) {
      if (stay.isLate && stay.arrival.equals(clock.now)) {
        accept("{'type':'arrive','id':'%s'}".formatted(stay.id));
      }
      if (stay.departure.equals(clock.now)) {
        accept(leave(stay.id, ""));
        double missingKwh = trueBatteries.get(stay.id).drive(stay.tripKwh);
        assertThat(isTight || stay.leavesEarly ? 0 : missingKwh)
            .as("the trip after %s", stay.id)
            .isLessThan(0.06);
      }
    }
    return timetable.stream()
        .filter(stay -> !clock.now.isBefore(stay.arrival) && clock.now.isBefore(stay.departure))
        .map(Stay::id)
        .toList();
  }

  /** What an operator or the grid may do at any time. */
  private void disturb(Random random, List<String> buses) {
    switch (random.nextInt(150)) {
      case 0 -> replica = newReplica();
      case 1 -> buses.stream().findFirst().ifPresent(id -> accept(update(id, "'charge_now':true")));
      case 2 ->
          accept(
              "{'type':'activate','id':'%s','change_kw':%s,'end':'%s'}"
                  .formatted(clock.now, random.nextBoolean() ? 5 : -5, clock.now.plusSeconds(50)));
      default -> {}
    }
  }

  /**
   * The cars are all there from the start, so a plan that sees their whole stays tells whether all
   * can be served.
   */
  @Test
  void shortHorizonServesEveryCarUnderLinesWhereALongOneDoes() {
    hasLines = true;
    int servable = 0;
    for (int seed = 0; seed < 3 * Integer.getInteger("seeds", 1); seed++) {
      if (missingKwh(new Random(7919L * seed), "4h") < 0.01) {
        servable++;
        assertThat(missingKwh(new Random(7919L * seed), "1h")).as("seed %d", seed).isLessThan(0.05);
      }
    }
    assertThat(servable).isPositive();
  }

  private double missingKwh(Random random, String horizon) {
    startAfresh();
    policy(
        "{'limit_a':16,'step':'30m','horizon':'"
            + horizon
            + "',"
            + hourly(0.4, 0.3, 0.2, 0.1)
            + "}");
    for (int car = 0; car < 5; car++) {
      String id = "car " + car;
      leaves.put(id, clock.now.plusSeconds(1800L * (4 + random.nextInt(5))));
      wantedKwh.put(id, 1.0 + random.nextInt(9));
      accept(
          "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10%s}"
              .formatted(id, leaves.get(id), wantedKwh.get(id), wire(random, id)));
    }
    for (int minute = 0; minute < 4 * 60; minute++) {
      leaveThoseDue(true);
      replica.tick();
      nextMinuteKw(List.of());
      clock.pass(Duration.ofMinutes(1));
    }
    return wantedKwh.keySet().stream()
        .mapToDouble(id -> wantedKwh.get(id) - keptKwh.getOrDefault(id, 0.0))
        .sum();
  }

  private void startAfresh() {
    Stream.of(wantedKwh, keptKwh, leaves, shares, trueBatteries, untakenKwh).forEach(Map::clear);
    timetable.clear();
    staysAsSaid.clear();
    canDischarge.clear();
    clock.now = time("12:00");
    fleets.remove(tenant, fleet);
    fleet = fleets.create(tenant, "Depot").toString();
  }

  /**
   * Puts a car on some lines, and returns what its arrival says of them, which may leave out the
   * rotation.
   */
  private String wire(Random random, String id) {
    int phases = 1 + random.nextInt(3);
    int first = random.nextInt(3);
    shares.put(
        id,
        IntStream.range(0, 3)
            .mapToDouble(line -> Math.floorMod(line - first, 3) < phases ? 1.0 / phases : 0)
            .toArray());
    return ",'phases':"
        + phases
        + (random.nextInt(5) > 0
            ? ",'rotation':'" + "RSTRS".substring(first, first + 3) + "'"
            : "");
  }

  private static String oneOf(Random random, String... texts) {
    return texts[random.nextInt(texts.length)];
  }

  private void runSite(Random random, String horizon) {
    startAfresh();
    boolean isTight = random.nextBoolean();
    boolean isHard = random.nextBoolean();
    double limitKw = isTight ? 14 : 80;
    double limitA = isTight ? 16 : 400;
    String prices = hourly(random.doubles(8, -0.05, 0.4).toArray());
    String battery =
        oneOf(
            random,
            "",
            "",
            ",'batteries':[{'id':'store','battery_kwh':20,'soc':50,'max_power_kw':8}]");
    String goal =
        oneOf(
            random,
            prices,
            prices
                + ",'demand_charges':[{'name':'all','price_per_kw':0.2},{'name':'late','price_per_kw':0.4,'from':'14:00','to':'19:00'}]",
            prices + ",'demand_charge':0.3",
            prices + ",'generation':6,'export_price':-0.05",
            "'objective':'flatten'",
            "'signal':9",
            prices + ",'ramp':12",
            prices + ",'margin':'20m'");
    if (!market.isEmpty()) {
      // Only the objective cost holds reserve, and a position has no export price.
      goal =
          (goal.startsWith(prices) ? goal.replace(",'export_price':-0.05", "") : prices) + market;
    }
    policy(
        "{"
            + goal
            + battery
            + oneOf(random, "", ",'min_power':4.14")
            + ",'step':'30m','horizon':'"
            + horizon
            + "','limit':"
            + limitKw
            + ",'hard_limit':"
            + isHard
            + (hasLines ? ",'limit_a':" + limitA : "")
            + "}");
    double generationKw = goal.contains("generation") ? 6 : 0;
    double lineKw = hasLines ? 0.23 * limitA + generationKw / 3 : Double.POSITIVE_INFINITY;
    double[] roomKw = {lineKw, lineKw, lineKw, limitKw + generationKw};
    boolean mayDischarge = random.nextInt(3) == 0;
    double[] stepKwh = new double[roomKw.length];
    for (int bus = 0; hasVehicles && bus < 2; bus++) {
      announceBus(random, "bus " + bus, mayDischarge);
    }
    for (int minute = 0; minute < 7 * 60; minute++) {
      if (minute < 180 && random.nextInt(25) == 0) {
        arrive(random, "car " + minute, mayDischarge);
      }
      leaveThoseDue(isTight);
      List<String> buses = moveBuses(isTight);
      if (hasVehicles) {
        disturb(random, buses);
      }
      replica.tick();
      assertThat(status().problem()).isNull();
      double[][] kw =
          nextMinuteKw(
              Stream.concat(buses.stream(), Stream.of("store").filter(id -> !battery.isEmpty()))
                  .toList());
      assertThat(untakenKwh)
          .as("in minute %d", minute)
          .allSatisfy((id, kwh) -> assertThat(kwh).as(id).isLessThan(0.06));
      for (int limit = 0; limit < roomKw.length; limit++) {
        stepKwh[limit] += Arrays.stream(kw[limit]).sum() / 3600;
        if (isHard) {
          assertThat(Arrays.stream(kw[limit]).max().orElseThrow())
              .as("limit %d in minute %d", limit, minute)
              .isLessThan(roomKw[limit] + 1e-4);
        }
        if (minute % 30 == 29) {
          assertThat(2 * stepKwh[limit])
              .as("limit %d in the step that ends at minute %d", limit, minute)
              .isLessThan(roomKw[limit] + 0.01);
          stepKwh[limit] = 0;
        }
      }
      clock.pass(Duration.ofMinutes(1));
    }
  }

  private void arrive(Random random, String id, boolean mayDischarge) {
    int minutes = 120 + random.nextInt(110);
    double kwh = 1 + random.nextInt(hasVehicles ? 8 : 12);
    boolean leavesEarly = random.nextInt(4) == 0;
    wantedKwh.put(id, kwh);
    keptKwh.put(id, 0.0);
    leaves.put(
        id, clock.now.plusSeconds(60L * (leavesEarly ? 1 + random.nextInt(minutes) : minutes)));
    if (!leavesEarly) {
      staysAsSaid.add(id);
    }
    boolean chargesNow = random.nextInt(6) == 0;
    if (mayDischarge && random.nextBoolean()) {
      canDischarge.add(id);
    }
    TrueBattery tapering = new TrueBattery(65, true);
    if (hasVehicles && !canDischarge.contains(id)) {
      trueBatteries.put(id, tapering);
    }
    accept(
        "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10,'charge_now':%s%s%s}"
            .formatted(
                id,
                clock.now.plusSeconds(60L * minutes),
                kwh,
                chargesNow,
                canDischarge.contains(id)
                    ? ",'battery_kwh':60,'soc':40,'max_discharge_kw':7"
                    : hasVehicles ? tapering.fields() + ",'soc':65" : "",
                hasLines ? wire(random, id) : ""));
  }

  private void leaveThoseDue(boolean isTight) {
    for (String id : List.copyOf(leaves.keySet())) {
      if (leaves.get(id).equals(clock.now)) {
        leaves.remove(id);
        accept(leave(id, ""));
        if (staysAsSaid.contains(id)) {
          assertThat(keptKwh.get(id))
              .as(id)
              .isBetween(
                  isTight
                      ? -1e-3
                      : wantedKwh.get(id)
                          - 0.01, // One that can discharge is never made to give back what it has
                  // already stored.
                  canDischarge.contains(id) ? 0.6 * 60 / 0.95 : wantedKwh.get(id) + 0.01);
        }
      }
    }
  }

  /** By second, the load on L1 to L3, and then on all together. */
  private double[][] nextMinuteKw(List<String> others) {
    double[][] kw = new double[4][60];
    long now = clock.now.getEpochSecond();
    for (String id : Stream.concat(leaves.keySet().stream(), others.stream()).toList()) {
      for (Run run : runs(id)) {
        for (long second = Math.max(now, run.start().getEpochSecond());
            second < Math.min(now + 60, run.end().getEpochSecond());
            second++) {
          double drawnKw =
              trueBatteries.containsKey(id)
                  ? trueBatteries.get(id).draw(run.powerKw())
                  : run.powerKw();
          untakenKwh.merge(id, (run.powerKw() - drawnKw) / 3600, Double::sum);
          for (int line = 0; line < 3; line++) {
            kw[line][(int) (second - now)] +=
                run.powerKw() * (shares.containsKey(id) ? shares.get(id)[line] : 1.0 / 3);
          }
          kw[3][(int) (second - now)] += run.powerKw();
          keptKwh.merge(id, drawnKw / 3600 / (run.powerKw() < 0 ? 0.95 * 0.95 : 1), Double::sum);
        }
      }
    }
    return kw;
  }
}
