package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.service.live.LiveStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A day of a garage as events, into chargers that obey only their payloads. */
class LiveReplayTest extends InMemoryLive {
  private static final Path DATA =
      Path.of(System.getProperty("flexhedra.root")).resolveSibling("shared/data");

  private final SimulatedChargers chargers = new SimulatedChargers();
  private Circuits tree;
  private double limitKw;

  @ParameterizedTest
  @CsvSource({"120,true,A", "75,true,W", "120,false,W"})
  void dayOfTheRealGarage(double limit, boolean hard, String unit) throws IOException {
    Path log = DATA.resolve("sessions/acn_jpl_2019.csv.gz");
    assumeTrue(Files.exists(log), "Skipped: the public data is not at " + log);
    ZoneId zone = ZoneId.of("America/Los_Angeles");
    List<Session> day = new ArrayList<>();
    try (Input input = Input.ofFile(log)) {
      SessionReader.read(
              input,
              SessionOptions.builder()
                  .maxPowerKw(6.656)
                  .column("circuit=station_id")
                  .column("energy=delivered_energy")
                  .build())
          .fleet()
          .forEach(day::add);
    }
    day.removeIf(
        session -> !LocalDate.ofInstant(session.arrival(), zone).equals(LocalDate.of(2019, 7, 9)));
    assertThat(day).hasSizeGreaterThan(60);
    replay(
        day,
        limit,
        hard,
        unit,
        "'zone':'%s','prices':{'base64':'%s'},'circuits':{'base64':'%s'}"
            .formatted(
                zone,
                Base64.getEncoder()
                    .encodeToString(Files.readAllBytes(DATA.resolve("sites/jpl_tariff.csv"))),
                Base64.getEncoder()
                    .encodeToString(Files.readAllBytes(DATA.resolve("sites/jpl_circuits.csv")))));
  }

  @Test
  void dayOfAMadeUpGarage() {
    Random random = new Random(1);
    List<Session> day =
        IntStream.range(0, 30)
            .mapToObj(
                car -> {
                  Instant arrival = time("12:00").plusSeconds(random.nextInt(4 * 3600));
                  return Session.builder("car " + car)
                      .arrival(arrival)
                      .departure(arrival.plusSeconds(3 * 3600 + random.nextInt(5 * 3600)))
                      .energyKwh(3 + random.nextInt(12))
                      .maxPowerKw(6.656)
                      .circuit(car % 2 == 0 ? "left" : "right")
                      .build();
                })
            .toList();
    replay(
        day,
        45,
        true,
        "A",
        "'zone':'UTC',"
            + hourly(0.2, 0.2, 0.1, 0.1, 0.1, 0.3, 0.3, 0.2)
            + ",'circuits':[{'circuit':'left','limit_kw':25},{'circuit':'right','limit_kw':30}]");
  }

  private void replay(List<Session> day, double limit, boolean hard, String unit, String site) {
    limitKw = limit;
    String goal = site + ",'step':'15m','limit':" + limit + ",'hard_limit':" + hard;
    OptionValues options = options("{" + goal + ",'min_power':1.248}");
    PlanOptions offline =
        new PlanOptions(options, RunInputs.ofRequest(options.zone().orElseThrow()));
    Fleet cars = Fleet.of(day).with(ReadingOptions.defaults(options));
    Simulation simulated =
        Planner.standard().simulate(offline.request(cars, List.of(), cars::span).build());
    tree = offline.goal().circuits();
    clock.now = simulated.horizon().start();
    policy(
        "{"
            + goal
            + ",'ocpp':{'version':'1.6','unit':'"
            + unit
            + "','voltage':208,'max_periods':32}}");

    Map<Long, List<Session>> arrivals =
        day.stream().collect(Collectors.groupingBy(car -> car.arrival().getEpochSecond()));
    double[] stepKwh = new double[tree.size()];
    long seen = status().revision();

    for (long second = clock.now.getEpochSecond();
        second < simulated.horizon().end().getEpochSecond();
        second++) {
      clock.now = Instant.ofEpochSecond(second);
      tell(arrivals.getOrDefault(second, List.of()), second % 600 == 77);
      replica.tick();
      LiveStatus status = status();
      for (String id : questions.changed(tenant, fleet, seen, status.revision())) {
        chargers.receive(id, car(id, "1.6").get("payload"));
      }
      seen = status.revision();
      assertThat(status.problem()).isNull();
      double[] kw = loadKw(second);
      Vectors.addScaled(stepKwh, 1.0 / 900, kw);
      if (hard || second % 900 == 899) {
        assertKeepsLimits(hard ? kw : stepKwh);
        Arrays.fill(stepKwh, 0);
      }
      chargers.run(second);
    }
    double expectedKwh = simulated.total(Simulation.Strategy.ROLLING).energyKwh();
    double deliveredKwh =
        chargers.deliveredKwh.values().stream().mapToDouble(Double::doubleValue).sum();
    assertThat(deliveredKwh).isCloseTo(expectedKwh, within(0.01 * expectedKwh));
  }

  private void tell(List<Session> arriving, boolean readsMeters) {
    List<String> news = new ArrayList<>();
    for (Session car : List.copyOf(chargers.plugged())) {
      if (car.departure().equals(clock.now)) {
        chargers.unplug(car.id());
        news.add(leave(car.id(), ""));
      } else if (readsMeters) {
        news.add(update(car.id(), "'charged_kwh':" + chargers.deliveredKwh.get(car.id())));
      }
    }
    for (Session car : arriving) {
      chargers.plug(car);
      news.add(
          "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':6.656,'phases':1,'circuit':'%s','transaction':%d}"
              .formatted(
                  car.id(),
                  car.departure(),
                  car.energyKwh(),
                  car.circuit().orElseThrow(),
                  chargers.deliveredKwh.size()));
    }
    if (!news.isEmpty()) {
      accept(news.toArray(String[]::new));
    }
  }

  private double[] loadKw(long second) {
    double[] kw = new double[tree.size()];
    for (Session car : chargers.plugged()) {
      for (int circuit = tree.numberOf(car.circuit().orElseThrow());
          circuit >= 0;
          circuit = tree.parent(circuit)) {
        kw[circuit] += chargers.kw(car, second);
      }
    }
    return kw;
  }

  private void assertKeepsLimits(double[] kw) {
    for (int circuit = 0; circuit < kw.length; circuit++) {
      double most = circuit == Circuits.CONNECTION ? limitKw : tree.limitKw(circuit);
      if (kw[circuit] > most + 1e-4) {
        throw new AssertionError(
            "\""
                + tree.name(circuit)
                + "\" carries "
                + kw[circuit]
                + " kW of "
                + most
                + " at "
                + clock.now);
      }
    }
  }
}
