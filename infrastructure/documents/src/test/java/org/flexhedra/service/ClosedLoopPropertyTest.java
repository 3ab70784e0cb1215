package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The promise of a site that confirms its profiles, on random sites whose chargers refuse, go
 * offline, draw less than they may, and lose, delay and repeat their messages. Each second is
 * judged by what the chargers draw under the payloads that they have accepted. Some sites have
 * limits in amperes too, with cars of mixed phases and uneven other load.
 */
class ClosedLoopPropertyTest extends InMemoryLive {
  private static final double LIMIT_KW = 24;
  private static final double SHED_KW = 13;
  private static final double LIMIT_A = 40;
  private static final double SHED_A = 25;
  private static final double KW_PER_AMP = 0.208;
  // Loads are judged on L1 to L3, which are numbered from 0, and on all lines together.
  private static final int ALL_LINES = 3;
  private static final double TOLERANCE_KW = 2e-3;
  private static final int SECONDS = 1500;
  // The controller waits ten seconds for a charger before it lowers the others.
  private static final int SECONDS_TO_ANSWER = 13;

  private Random random;
  private SimulatedChargers chargers;
  private final Map<String, Charger> plugged = new LinkedHashMap<>();
  private final NavigableMap<Long, List<Runnable>> inTransit = new TreeMap<>();
  private final List<String> outbox = new ArrayList<>();
  private boolean reportsPower;
  private boolean hasLines;
  private boolean reportsAmps;
  private double headroomKw;
  private long now;
  private int tightSeconds;
  private int tightSecondsBesideAFault;

  private static final class Charger {
    Session car;
    boolean isInShed;
    final double[] shares = {0, 0, 0, 1};
    double topKw;
    String status = "ok";
    long faultEnds;
    long sent;
    long held;

    boolean isBehind() {
      return held < sent;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noLimitIsBrokenAndHealthyChargersGoOn(boolean inAmperes) {
    hasLines = inAmperes;
    for (int seed = 0; seed < (hasLines ? 3 : 6) * Integer.getInteger("seeds", 1); seed++) {
      try {
        runSite(seed);
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError(
            "Seed " + seed + ", second " + (now - time("12:00").getEpochSecond()) + ": " + failure,
            failure);
      }
    }
    assertThat(tightSeconds).as("seconds in which the limit held cars back").isGreaterThan(SECONDS);
    assertThat(tightSecondsBesideAFault).isGreaterThan(SECONDS / 5);
  }

  private void runSite(int seed) {
    random = new Random(7919L * seed);
    chargers = new SimulatedChargers();
    plugged.clear();
    inTransit.clear();
    outbox.clear();
    clock.now = time("12:00");
    fleets.remove(tenant, fleet);
    fleet = fleets.create(tenant, "Depot").toString();
    reportsPower = seed % 2 == 0;
    headroomKw = random.nextInt(3);
    reportsAmps = hasLines && seed % 3 != 2;
    policy(
        "{'limit':%s,'hard_limit':true,'confirm':true,'headroom_kw':%s,'step':'5m','horizon':'2h','circuits':[{'circuit':'shed','limit_kw':%s%s}],'ocpp':{'version':'1.6'%s},%s%s%s}"
            .formatted(
                LIMIT_KW,
                headroomKw,
                SHED_KW,
                hasLines ? ",'rotation':'L2L3L1','limit_a':" + SHED_A : "",
                hasLines && random.nextBoolean() ? ",'unit':'A'" : "",
                hasLines ? "'voltage':208,'limit_a':" + LIMIT_A + "," : "",
                random.nextBoolean() ? "'min_power':4.14," : "",
                hourly(0.1, 0.1 + random.nextDouble())));
    int readingSeconds = 2 + random.nextInt(8);
    int meterLag = reportsPower ? 0 : random.nextInt(4);
    double[][] carsKw = new double[SECONDS][];
    double[] otherKw = new double[ALL_LINES + 1];
    double[] readKw = otherKw;
    // The lowest reading that a profile which some charger still holds can rest on.
    double[] lowestReadKw = otherKw.clone();
    long unsettledAt = 0;
    for (int second = 0; second < SECONDS; second++) {
      now = clock.now.getEpochSecond();
      otherKw = random.nextInt(90) == 0 ? otherLoadKw() : otherKw;
      changeCars(second);
      inTransit.headMap(now, true).values().forEach(messages -> messages.forEach(Runnable::run));
      inTransit.headMap(now, true).clear();
      carsKw[second] =
          IntStream.rangeClosed(0, ALL_LINES)
              .mapToDouble(line -> kw(line, charger -> true))
              .toArray();
      if (second % readingSeconds == 0) {
        unsettledAt = Vectors.max(Vectors.minus(otherKw, readKw)) > 0 ? now : unsettledAt;
        readKw = otherKw;
        report(Vectors.plus(otherKw, carsKw[Math.max(0, second - meterLag)]));
      }
      exchange();

      boolean anyHealthyIsBehind =
          plugged.values().stream()
              .anyMatch(charger -> charger.isBehind() && charger.status.equals("ok"));
      unsettledAt = anyHealthyIsBehind ? now : unsettledAt;
      for (int line = hasLines ? 0 : ALL_LINES; line <= ALL_LINES; line++) {
        lowestReadKw[line] =
            plugged.values().stream().anyMatch(Charger::isBehind)
                    || now < unsettledAt + SECONDS_TO_ANSWER
                ? Math.min(lowestReadKw[line], readKw[line])
                : readKw[line];
        double limitKw =
            line == ALL_LINES ? LIMIT_KW - headroomKw : LIMIT_A * KW_PER_AMP - headroomKw / 3;
        assertThat(kw(line, charger -> charger.isInShed))
            .as("the shed, line %d", line)
            .isLessThan((line == ALL_LINES ? SHED_KW : SHED_A * KW_PER_AMP) + TOLERANCE_KW);
        assertThat(kw(line, charger -> true))
            .as("the cars, line %d", line)
            .isLessThan(limitKw - lowestReadKw[line] + TOLERANCE_KW);
        if (now >= unsettledAt + SECONDS_TO_ANSWER) {
          judgeSettledSite(line, limitKw - readKw[line]);
        }
      }
      chargers.run(now);
      clock.pass(Duration.ofSeconds(1));
    }
  }

  /** Other load is uneven only where the meter can tell. */
  private double[] otherLoadKw() {
    if (reportsAmps) {
      double[] kw = random.doubles(3, 0, 5).toArray();
      return new double[] {kw[0], kw[1], kw[2], Vectors.sum(kw)};
    }
    double kw = 12 * random.nextDouble();
    return new double[] {kw / 3, kw / 3, kw / 3, kw};
  }

  /**
   * Once the healthy chargers have answered the last reading, they fit beside the faulty ones,
   * whatever those hold.
   */
  private void judgeSettledSite(int line, double roomKw) {
    double healthyKw = kw(line, charger -> charger.status.equals("ok"));
    double faultyKw = kw(line, charger -> !charger.status.equals("ok"));
    assertThat(healthyKw)
        .as("the healthy chargers, line %d", line)
        .isLessThan(Math.max(0, roomKw - faultyKw) + TOLERANCE_KW);
    if (healthyKw > 0
        && (line < ALL_LINES) == hasLines
        && healthyKw + faultyKw > roomKw - (hasLines ? 1.4 : 4.2)) {
      tightSeconds++;
      tightSecondsBesideAFault +=
          plugged.values().stream().anyMatch(charger -> !charger.status.equals("ok")) ? 1 : 0;
    }
  }

  private double kw(int line, Predicate<Charger> counts) {
    return plugged.values().stream()
        .filter(counts)
        .mapToDouble(
            charger ->
                charger.shares[line] * Math.min(charger.topKw, chargers.kw(charger.car, now)))
        .sum();
  }

  private void changeCars(int second) {
    if (plugged.size() < 5 && random.nextInt(plugged.size() < 3 ? 10 : 150) == 0) {
      arrive("car " + second);
    }
    for (Charger charger : List.copyOf(plugged.values())) {
      String id = charger.car.id();
      if (charger.status.equals("ok") && random.nextInt(2000) == 0) {
        plugged.remove(id);
        chargers.unplug(id);
        outbox.add(leave(id, ""));
      } else if (charger.status.equals("ok") && random.nextInt(900) == 0) {
        // A charger that falls mute says nothing of that.
        charger.status = List.of("offline", "refusing", "mute").get(random.nextInt(3));
        charger.faultEnds = now + 30 + random.nextInt(400);
        if (!charger.status.equals("mute")) {
          outbox.add(update(id, "'status':'" + charger.status + "'"));
        }
      } else if (!charger.status.equals("ok") && now >= charger.faultEnds) {
        charger.status = "ok";
        outbox.add(update(id, "'status':'ok'"));
      } else if (reportsPower && charger.status.equals("ok") && random.nextInt(700) == 0) {
        // The car slows down, is full, or takes all again.
        charger.topKw = List.of(0.0, 3.0, 5.0, 10.0).get(random.nextInt(4));
      }
    }
  }

  private void arrive(String id) {
    Charger charger = new Charger();
    Instant departure = clock.now.plusSeconds(600 + random.nextInt(3600));
    charger.car =
        Session.builder(id)
            .arrival(clock.now)
            .departure(departure)
            .energyKwh(100)
            .maxPowerKw(10)
            .build();
    charger.isInShed = random.nextInt(3) == 0;
    charger.topKw = 10;
    plugged.put(id, charger);
    chargers.plug(charger.car);
    outbox.add(
        "{'type':'arrive','id':'%s','departure':'%s','energy_kwh':%s,'max_power_kw':10,'priority':%s%s%s}"
            .formatted(
                id,
                departure,
                1 + random.nextInt(8),
                random.nextInt(2),
                charger.isInShed ? ",'circuit':'shed'" : "",
                hasLines ? wire(charger) : ""));
  }

  /**
   * Puts a charger on some lines, and returns what its arrival says of them. A charger outside the
   * shed may keep its rotation to itself.
   */
  private String wire(Charger charger) {
    int phases = 1 + random.nextInt(3);
    boolean statesRotation = random.nextInt(4) > 0;
    int first = charger.isInShed && !statesRotation ? 1 : random.nextInt(3);
    IntStream.range(0, phases).forEach(phase -> charger.shares[(first + phase) % 3] = 1.0 / phases);
    return (phases == 3 ? "" : ",'phases':" + phases)
        + (statesRotation ? ",'rotation':'" + "RSTRS".substring(first, first + 3) + "'" : "");
  }

  private void report(double[] loadKw) {
    for (Charger charger : plugged.values()) {
      if (reportsPower && List.of("ok", "refusing").contains(charger.status)) {
        outbox.add(update(charger.car.id(), "'power_kw':" + kw(ALL_LINES, own -> own == charger)));
      }
    }
    outbox.add(
        "{'type':'meter','power_kw':"
            + loadKw[ALL_LINES]
            + (reportsAmps
                ? ",'amps':"
                    + Arrays.toString(Vectors.scaled(Arrays.copyOf(loadKw, 3), 1 / KW_PER_AMP))
                : "")
            + "}");
  }

  /** Sends the second's events, and starts each new payload on its way. */
  private void exchange() {
    List<String> changed =
        outbox.isEmpty() ? pass(Duration.ZERO) : send(outbox.toArray(String[]::new));
    outbox.clear();
    assertThat(status().problem()).isNull();
    long revision = status().revision();
    for (String id : changed) {
      Charger charger = plugged.get(id);
      if (charger != null) {
        Object payload = car(id, "1.6").get("payload");
        charger.sent = revision;
        unreliably(() -> deliver(charger, revision, payload));
      }
    }
  }

  private void deliver(Charger charger, long revision, Object payload) {
    String id = charger.car.id();
    // A connection keeps its messages in order.
    if (charger.status.equals("ok") && revision > charger.held && plugged.containsKey(id)) {
      charger.held = revision;
      chargers.receive(id, payload);
      for (int copy = random.nextInt(8) == 0 ? 2 : 1; copy > 0; copy--) {
        unreliably(() -> outbox.add(update(id, "'applied':" + revision)));
      }
    }
  }

  private void unreliably(Runnable message) {
    int luck = random.nextInt(20);
    if (luck > 0) {
      long delay = luck == 1 ? 5 + random.nextInt(90) : 1 + random.nextInt(3);
      inTransit.computeIfAbsent(now + delay, second -> new ArrayList<>()).add(message);
    }
  }
}
