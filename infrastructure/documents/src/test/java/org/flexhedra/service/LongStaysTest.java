package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.BoardReader;
import org.junit.jupiter.api.Test;

/** Live cars that stay beyond the horizon, where the limits hold too. */
class LongStaysTest extends InMemoryLive {
  private static final Instant NOON = time("12:00");

  private List<BoardCar> cars() {
    return new BoardReader(fleets, storage.live(), policies, livePrices, memory, 1 << 20, clock)
        .of(tenant, fleet)
        .orElseThrow()
        .cars();
  }

  private int atRisk() {
    return storage.live().overview(fleets.find(tenant, fleet).id()).orElseThrow().atRisk();
  }

  private double shortKwh() {
    return cars().stream().mapToDouble(BoardCar::shortKwh).sum();
  }

  private void startAgain(String policy) {
    clock.now = NOON;
    fleets.remove(tenant, fleet);
    fleet = fleets.create(tenant, "Depot").toString();
    policy("{" + policy + "}");
  }

  private static Instant hour(double hours) {
    return NOON.plusSeconds(Math.round(3600 * hours));
  }

  private static String van(String id, double hours, double kwh, String more) {
    return "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':11%s}"
        .formatted(id, hour(hours), kwh, more);
  }

  private static String[] vans(int count, double hours, double kwh, String more) {
    return IntStream.range(0, count)
        .mapToObj(number -> van("van " + number, hours, kwh, more))
        .toArray(String[]::new);
  }

  /** A series with a value for each hour from noon, in parts given as hours and a value. */
  private static String series(double... hoursAndValues) {
    List<String> rows = new ArrayList<>();
    for (int part = 0; part < hoursAndValues.length; part += 2) {
      for (int count = 0; count < hoursAndValues[part]; count++) {
        rows.add("{'time':'%s','value':%s}".formatted(hour(rows.size()), hoursAndValues[part + 1]));
      }
    }
    return rows.toString();
  }

  private double plannedKwh(String id) {
    return runs(id).stream()
            .mapToDouble(
                run -> run.powerKw() * Duration.between(run.start(), run.end()).toSeconds())
            .sum()
        / 3600;
  }

  private void passHours(int hours) {
    IntStream.range(0, hours).forEach(hour -> pass(Duration.ofHours(1)));
    assertThat(status().problem()).isNull();
  }

  @Test
  void vansThatFitOnlyIfTheyStartTodayStartTodayAndAreAllServed() {
    for (String more :
        List.of(
            "",
            ",'hard_limit':true",
            ",'hard_limit':true,'ocpp':{'version':'1.6'}",
            ",'whole_steps':true",
            ",'demand_charge':1")) {
      startAgain("'prices':0.2,'step':'1h','limit':22" + more);
      send(vans(15, 60, 60, ""));
      // They need 900 kWh, and the 36 hours after the horizon hold 792.
      assertThat(number(summary(), "energy_kwh")).as(more).isCloseTo(108, within(1e-3));
      assertThat(summary().get("warnings").toString()).contains("792 kWh", "The limits have room");
      assertThat(atRisk()).isZero();
      // The horizon grows by a step once the first has begun. After that, time alone changes
      // nothing.
      clock.pass(Duration.ofMinutes(7));
      send(update("van 2", "'max_power_kw':11"));
      clock.pass(Duration.ofMinutes(7));
      assertThat(send(update("van 3", "'max_power_kw':11"))).as(more).isEmpty();
      clock.now = hour(1);
      replica.tick();
      for (int hour = 1; hour < 60; hour++) {
        assertThat(atRisk()).as(more + " in hour " + hour).isZero();
        passHours(1);
      }
      assertThat(cars())
          .hasSize(15)
          .allSatisfy(car -> assertThat(car.takenKwh()).as(more).isCloseTo(60, within(0.06)));
    }
  }

  @Test
  void noCarIsReadyAtALimitOfZero() {
    for (String horizon : List.of("24h", "2h")) {
      startAgain("'prices':0.2,'limit':0,'horizon':'" + horizon + "'");
      send(vans(15, 60, 60, ""));
      assertThat(cars()).extracting(BoardCar::shortKwh).hasSize(15).containsOnly(60.0);
      assertThat(atRisk()).isEqualTo(15);
      assertThat(summary().get("status")).isEqualTo("partial");
      assertThat(number(summary(), "shortfall_kwh")).isCloseTo(900, within(1e-5));
      assertThat(number(summary(), "congestion", "least_limit_kw")).isCloseTo(15, within(1e-2));
    }
  }

  @Test
  void limitThatIsTooLowIsSharedOverTheWholeStays() {
    startAgain("'prices':0.2,'limit':10,'horizon':'10h'");
    send(van("brief", 10, 100, ""), van("long", 20, 200, ""));
    // The 200 kWh that fit are two thirds of each need.
    assertThat(cars().stream().mapToDouble(BoardCar::shortKwh).toArray())
        .containsExactly(new double[] {100 / 3.0, 200 / 3.0}, within(1e-3));
    assertThat(number(summary(), "shortfall_kwh")).isCloseTo(100, within(1e-5));
  }

  @Test
  void carThatComesOnlyAfterTheHorizonTakesItsRoomAndCanBeShort() {
    startAgain("'prices':0.2,'limit':5");
    send(van("here", 40, 60, ""), van("booked", 40, 50, ",'arrival':'" + hour(30) + "'"));
    // Only the six hours before the booked van comes are left for the other.
    assertThat(plannedKwh("here")).isCloseTo(30, within(1e-3));
    assertThat(atRisk()).isZero();

    send(leave("here", ""), update("booked", "'energy_kwh':70"));
    assertThat(shortKwh()).isCloseTo(20, within(1e-6));
    assertThat(summary().get("status")).isEqualTo("partial");
    assertThat(number(summary(), "shortfall_kwh")).isCloseTo(20, within(1e-6));
  }

  @Test
  void circuitsAndSeriesHoldAfterTheHorizon() {
    String row = "'circuits':[{'circuit':'row','limit_kw':%s}]";
    // Each leaves 20 kWh in the 24 hours after the horizon.
    for (String site :
        List.of(
            "'limit':" + series(24, 50, 20, 0, 4, 5),
            "'limit':50,'base_load':" + series(24, 0, 22, 60, 2, 40),
            "'limit':50,'hard_limit':true,'base_load':" + series(24, 0, 22, 60, 2, 40),
            row.formatted(50) + ",'circuit_limit':{'row':" + series(24, 50, 20, 0, 4, 5) + "}",
            // A series that has ended goes on at its lowest limit.
            "'limit':" + series(23, 50, 1, 0, 2, 10))) {
      startAgain("'prices':0.2," + site);
      send(van("a", 48, 60, ",'circuit':'row'"));
      assertThat(plannedKwh("a")).as(site).isCloseTo(40, within(1e-3));
      assertThat(atRisk()).isZero();
    }
    startAgain("'prices':0.2," + row.formatted(2));
    send(van("in the row", 48, 60, ",'circuit':'row'"), van("apart", 48, 60, ""));
    assertThat(plannedKwh("in the row")).isCloseTo(12, within(1e-3));
    assertThat(plannedKwh("apart")).isZero();
  }

  @Test
  void roomAfterTheHorizonGoesToTheCarThatHasNoneBefore() {
    startAgain(
        "'prices':0.2,'limit':2,'circuits':[{'circuit':'row','limit_kw':9}],'circuit_limit':{'row':"
            + series(24, 0, 24, 9)
            + "}");
    send(van("free", 48, 40, ""), van("waiting", 48, 48, ",'circuit':'row'"));
    assertThat(plannedKwh("free")).isCloseTo(40, within(1e-3));
    assertThat(atRisk()).isZero();
  }

  @Test
  void minimumPowersLeaveAPartOfAFuseUnusedAfterTheHorizonToo() {
    startAgain("'prices':0.2,'limit':20,'hard_limit':true,'min_power':11");
    send(vans(4, 48, 88, ""));
    // One van charges at a time, so the second day holds 264 of the 352 kWh.
    assertThat(number(summary(), "energy_kwh")).isCloseTo(88, within(0.02));
    assertThat(atRisk()).isZero();

    startAgain("'prices':0.2,'limit':3,'hard_limit':true");
    send(van("big", 72, 30, ",'min_power_kw':4.14"), van("small", 72, 30, ",'min_power_kw':1.4"));
    assertThat(cars()).extracting(BoardCar::shortKwh).containsExactly(30.0, 0.0);
  }

  @Test
  void carThatCanDischargeKeepsWhatItCouldNotTakeBack() {
    startAgain("'prices':" + series(24, 0.5, 24, 0.1) + ",'limit':2,'efficiency':'100%'");
    send(van("a", 48, 60, ",'battery_kwh':200,'soc':50,'max_discharge_kw':11"));
    assertThat(plannedKwh("a")).isCloseTo(12, within(1e-3));
    assertThat(atRisk()).isZero();
  }

  @Test
  void marginIsKeptAfterTheHorizonUnlessItCostsEnergy() {
    startAgain("'prices':0.2,'limit':2,'margin':'4h'");
    send(van("a", 48, 60, ""));
    assertThat(plannedKwh("a")).isCloseTo(20, within(1e-3));
    send(update("a", "'energy_kwh':95"));
    assertThat(plannedKwh("a")).isCloseTo(47, within(1e-3));
    assertThat(atRisk()).isZero();
  }

  @Test
  void chargingAtOnceStartsAtOnceAndCostsNoLongStayItsEnergy() {
    startAgain("'prices':0.2,'horizon':'2h'");
    send(van("eager", 48, 60, ",'charge_now':true"));
    assertThat(runs("eager")).containsExactly(new Run(NOON, hour(2), 11));

    startAgain("'prices':0.2,'limit':10,'horizon':'4h'");
    send(van("tight", 8, 70, ""), van("eager", 48, 60, ",'charge_now':true"));
    assertThat(plannedKwh("tight")).isCloseTo(30, within(1e-3));
    assertThat(plannedKwh("eager")).isCloseTo(10, within(1e-2));
    assertThat(atRisk()).isZero();
  }

  @Test
  void withNoPlanCarsStillTakeWhatTheyCannotLeaveForLater() {
    whileFetching =
        () -> {
          throw new InvalidInputException("The market is down.");
        };
    startAgain("'prices':{'feed':'hourly','area':'X'},'limit':2");
    send(van("a", 48, 60, ""));
    assertThat(status().problem()).contains("no prices");
    assertThat(runs("a")).containsExactly(new Run(NOON, hour(6), 2));
    assertThat(atRisk()).isZero();
  }

  @Test
  void stayOfYearsIsJudgedByTheSameLimit() {
    startAgain("'prices':0.2,'limit':0.01");
    send(van("stored", 24 * 1000, 300, ""));
    assertThat(shortKwh()).isCloseTo(60, within(1e-3));
  }

  /** The same cars under a horizon that covers their stays are the reference. */
  @Test
  void shortHorizonServesAsMuchAsALongOneAndSaysSoFromTheStart() {
    int tightSites = 0;
    for (int seed = 0; seed < 15 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(1000L * seed);
      String site =
          "'prices':%s,'step':'1h','limit':%s,'base_load':%s,'hard_limit':%s,'circuits':[{'circuit':'a','limit_kw':%s},{'circuit':'b','parent':'a','limit_kw':%s}]"
              .formatted(
                  series(5, 0.3, 4, 0.1, 6, 0.2, 60, 0.05),
                  8 + random.nextInt(20),
                  series(3, 2, 1 + random.nextInt(9), random.nextInt(20), 70, random.nextInt(5)),
                  random.nextBoolean(),
                  4 + random.nextInt(12),
                  2 + random.nextInt(8));
      String[] cars =
          IntStream.range(0, 2 + random.nextInt(6))
              .mapToObj(
                  car -> {
                    int from = random.nextInt(3) == 0 ? random.nextInt(10) : 0;
                    int hours = 2 + random.nextInt(13);
                    return van(
                        "car " + car,
                        from + hours,
                        (1 + random.nextInt(5)) * hours,
                        ",'arrival':'%s','circuit':'%s'"
                            .formatted(hour(from), List.of("", "a", "b").get(random.nextInt(3))));
                  })
              .toArray(String[]::new);
      startAgain(site + ",'horizon':'24h'");
      send(cars);
      double leastShortKwh = number(summary(), "shortfall_kwh");
      tightSites += leastShortKwh > 0 ? 1 : 0;

      startAgain(site + ",'horizon':'" + (2 + random.nextInt(6)) + "h'");
      send(cars);
      assertThat(number(summary(), "shortfall_kwh"))
          .as("Foretold, on seed " + seed)
          .isCloseTo(leastShortKwh, within(0.01));
      double missedKwh = 0;
      for (int hour = 0; hour < 24; hour++) {
        clock.pass(Duration.ofHours(1));
        List<BoardCar> due =
            cars().stream().filter(car -> !car.session().departure().isAfter(clock.now)).toList();
        missedKwh +=
            due.stream().mapToDouble(car -> car.session().energyKwh() - car.takenKwh()).sum();
        due.forEach(car -> accept(leave(car.session().id(), "")));
        replica.tick();
        assertThat(status().problem()).isNull();
      }
      assertThat(missedKwh).as("Missed, on seed " + seed).isCloseTo(leastShortKwh, within(0.01));
    }
    assertThat(tightSites).isPositive();
  }
}
