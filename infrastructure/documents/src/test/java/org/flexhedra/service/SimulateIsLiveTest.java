package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.flexhedra.application.Departures;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A live fleet hears of a log minute by minute, through its API and its storage. */
class SimulateIsLiveTest extends InMemoryLive {
  private static final String SITE =
      "'zone':'UTC','step':'15m','min_power':1.4,"
          + hourly(0.3, 0.2, 0.25, 0.1, 0.1, 0.3, 0.15, 0.2);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1 | actual | "'limit':18"
          2 | stated | "'limit':25,'margin':'30m'"
          3 | actual | "'limit':20,'hard_limit':true,'circuits':[{'circuit':'left','limit_kw':11},{'circuit':'right','limit_kw':15}]"
          4 | stated | "'limit':14,'hard_limit':true"
          5 | actual | "'demand_charge':0.4"
          5 | actual | "'demand_charges':[{'name':'all','price_per_kw':0.3},{'name':'late','price_per_kw':0.5,'from':'16:00','to':'21:00'}]"
          6 | actual | "'objective':'flatten'"
          7 | actual | "'limit':30"
          8 | stated | "'limit':35,'base_load':4"
          9 | stated | "'objective':'cost'"
          10 | actual | "'position':12,'buy_price':0.6,'sell_price':0.02"
          11 | actual | "'reserve':6,'reserve_duration':'20m'"
          12 | stated | "'reserve':5,'position':14,'buy_price':0.6,'sell_price':0.02,'limit':40"
          """)
  void bothGiveEachCarTheSameRuns(int seed, String departures, String more) {
    List<Session> log = log(new Random(seed));
    OptionValues options = options("{" + SITE + "," + more + "}");
    PlanRequest request =
        new PlanOptions(options, RunInputs.ofRequest(ZoneOffset.UTC))
            .requestOn(
                Fleet.of(log).with(ReadingOptions.defaults(options)),
                Horizon.of(
                    time("12:00"),
                    time("12:00").plus(Duration.ofHours(40)),
                    Duration.ofMinutes(15)))
            .departures(Departures.valueOf(departures.toUpperCase(Locale.ROOT)))
            .build();
    Simulation simulated = Planner.standard().simulate(request);

    clock.now = time("12:00");
    policy("{" + SITE + "," + more + "}");
    Map<String, List<PowerSpan>> drawn = driveLive(log, departures.equals("stated"));

    for (Session car : log) {
      List<PowerSpan> live =
          PowerSpan.between(drawn.get(car.id()), Long.MIN_VALUE, car.departure().getEpochSecond());
      assertThat(PowerSpan.areAlike(live, simulated.rollingRuns(car.id())))
          .as("%s: live %s, simulated %s", car.id(), live, simulated.rollingRuns(car.id()))
          .isTrue();
    }
    assertThat(simulated.total(Simulation.Strategy.ROLLING).energyKwh()).isGreaterThan(40);
  }

  /**
   * A replay makes fewer plans than a live fleet, which may choose another of the equally good
   * ones. So each hour's load is compared, at prices that leave no choice.
   */
  @ParameterizedTest
  @ValueSource(strings = {"'limit':60", "'limit':22", "'limit':25,'hard_limit':true"})
  void bothGiveVehiclesOnTheirTrueCurvesTheSameLoad(String more) {
    String site =
        "{'zone':'UTC','step':'1h',"
            + hourly(0.3, 0.2, 0.25, 0.11, 0.1, 0.35, 0.15, 0.22, 0.4, 0.5)
            + ","
            + more
            + "}";
    Random random = new Random(more.length());
    List<Session> log = new ArrayList<>();
    Map<String, TrueBattery> buses = new HashMap<>();
    for (String bus : List.of("red", "blue")) {
      buses.put(bus, new TrueBattery(40, true));
      for (int stay = 0; stay < 3; stay++) {
        log.add(
            Session.builder(bus + stay)
                .arrival(time("12:00").plus(Duration.ofHours(3L * stay)))
                .departure(time("14:00").plus(Duration.ofHours(3L * stay)))
                .battery(
                    (stay == 0 ? Battery.builder(40, 40) : Battery.builder(40))
                        .curve(TrueBattery.CURVE)
                        .build())
                .vehicle(bus, 10 + random.nextInt(10))
                .maxPowerKw(20)
                .build());
      }
    }
    Simulation simulated =
        Planner.standard()
            .simulate(
                new PlanOptions(options(site), RunInputs.ofRequest(ZoneOffset.UTC))
                    .requestOn(
                        Fleet.of(log),
                        Horizon.of(time("12:00"), time("20:00"), Duration.ofHours(1)))
                    .build());

    clock.now = time("12:00");
    policy(site);
    send(
        log.stream()
            .map(
                stay ->
                    "{'type':'arrive','id':'%s','vehicle':'%s','arrival':'%s','departure':'%s','trip_kwh':%s,'max_power_kw':20%s%s}"
                        .formatted(
                            stay.id(),
                            stay.vehicle().orElseThrow(),
                            stay.arrival(),
                            stay.departure(),
                            stay.tripKwh().orElseThrow(),
                            new TrueBattery(0, true).fields(),
                            stay.id().endsWith("0") ? ",'soc':40" : ""))
            .toArray(String[]::new));
    double[] liveKw = new double[8];
    for (int hour = 0; hour < liveKw.length; hour++) {
      for (Session stay :
          log.stream()
              .filter(
                  own -> !own.arrival().isAfter(clock.now) && own.departure().isAfter(clock.now))
              .toList()) {
        TrueBattery battery = buses.get(stay.vehicle().orElseThrow());
        List<PowerSpan> limits =
            runs(stay.id()).stream()
                .map(
                    run ->
                        new PowerSpan(
                            run.start().getEpochSecond(),
                            run.end().getEpochSecond(),
                            run.powerKw()))
                .toList();
        for (int second = 0; second < 3600; second++) {
          liveKw[hour] +=
              battery.draw(PowerSpan.kwAt(limits, clock.now.getEpochSecond() + second)) / 3600;
        }
      }
      clock.pass(Duration.ofHours(1));
      for (Session stay : log.stream().filter(own -> own.departure().equals(clock.now)).toList()) {
        assertThat(buses.get(stay.vehicle().orElseThrow()).drive(stay.tripKwh().orElseThrow()))
            .as(stay.id())
            .isLessThan(1e-3);
        accept(leave(stay.id(), ""));
      }
      pass(Duration.ZERO);
    }

    assertThat(simulated.load(Simulation.Strategy.ROLLING).powerKw())
        .containsExactly(liveKw, within(0.01));
    assertThat(simulated.total(Simulation.Strategy.ROLLING).unservedKwh()).isZero();
  }

  private static List<Session> log(Random random) {
    List<Session> log = new ArrayList<>();
    for (int car = 0; car < 10; car++) {
      Instant arrival = time("12:01").plusSeconds(60L * random.nextInt(240));
      Instant departure = arrival.plusSeconds(60L * (60 + random.nextInt(240)));
      log.add(
          Session.builder("car " + car)
              .arrival(arrival)
              .departure(departure)
              .statedDeparture(departure.plusSeconds(60L * (random.nextInt(100) - 40)))
              .energyKwh(3 + random.nextInt(14))
              .maxPowerKw(10)
              .circuit(car % 2 == 0 ? "left" : "right")
              .build());
    }
    return log;
  }

  /** Returns the runs that each car was told in turn. */
  private Map<String, List<PowerSpan>> driveLive(List<Session> log, boolean tellsStatements) {
    Map<String, List<PowerSpan>> told = new HashMap<>();
    while (clock.now.isBefore(time("22:00"))) {
      clock.pass(Duration.ofMinutes(1));
      List<String> news = new ArrayList<>();
      for (Session car : log) {
        if (car.arrival().equals(clock.now)) {
          news.add(
              "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10,'circuit':'%s'}"
                  .formatted(
                      car.id(),
                      tellsStatements
                          ? car.statedDeparture().orElse(car.departure())
                          : car.departure(),
                      car.energyKwh(),
                      car.circuit().orElseThrow()));
        } else if (car.departure().equals(clock.now)) {
          news.add(leave(car.id(), ""));
        }
      }
      for (String id : news.isEmpty() ? pass(Duration.ZERO) : send(news.toArray(String[]::new))) {
        List<PowerSpan> runs =
            PowerSpan.between(
                told.getOrDefault(id, List.of()), Long.MIN_VALUE, clock.now.getEpochSecond());
        runs(id)
            .forEach(
                run ->
                    PowerSpan.append(
                        runs,
                        new PowerSpan(
                            run.start().getEpochSecond(),
                            run.end().getEpochSecond(),
                            run.powerKw())));
        told.put(id, runs);
      }
    }
    return told;
  }
}
