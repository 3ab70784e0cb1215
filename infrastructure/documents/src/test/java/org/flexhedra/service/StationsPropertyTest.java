package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.stations.Abilities;
import org.flexhedra.service.stations.ChargerLink;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StayAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Chargers of every kind misbehave at random. What they really draw, by their own reading of their
 * profiles, never breaks the fuse, and every stay's energy is counted.
 */
class StationsPropertyTest extends InMemoryStations {
  private static final double FUSE_KW = 24;
  private static final int STEP_SECONDS = 30;
  private static final int STEPS = 240;

  private final List<Outlet> outlets = new ArrayList<>();
  private Random random;

  static IntStream seeds() {
    return IntStream.rangeClosed(1, Integer.getInteger("seeds", 4));
  }

  /** A charger with its car. While it is cut off, it queues its messages. */
  private final class Outlet {
    final String id = "bay-" + outlets.size();
    final OcppVersion version = List.of(OcppVersion.values()).get(random.nextInt(3));
    final FakeCharger charger =
        charger(
            id,
            "{'max_power_kw':11.04,'phases':3,'fallback_kw':"
                + (outlets.isEmpty() ? 4.14 : 0)
                + "}",
            version);
    final List<Runnable> queued = new ArrayList<>();
    final double[] kwhByStay = new double[STEPS];
    final boolean isRelativeOnly = random.nextInt(3) == 0;
    boolean isConnected = true;
    boolean hasCar;
    int stays;
    double registerKwh = 1000 * random.nextDouble();
    String transaction;

    Outlet() {
      charger.lag = Duration.ofSeconds(random.nextBoolean() ? 0 : random.nextInt(30, 900));
      charger.service.accepts(new Abilities(null, random.nextInt(4, 25), null));
      charger.answers =
          payload -> {
            assertFuseHolds();
            boolean isUnfit =
                isRelativeOnly
                    && !FakeCharger.profileOf(payload)
                        .get("chargingProfileKind")
                        .equals("Relative");
            return isUnfit || random.nextInt(15) == 0
                ? ChargerLink.Answer.REJECTED
                : random.nextInt(10) == 0
                    ? ChargerLink.Answer.NO_ANSWER
                    : ChargerLink.Answer.ACCEPTED;
          };
    }

    double kw() {
      return hasCar ? Math.min(11.04, charger.kw(1)) : 0;
    }

    void act() {
      if (random.nextInt(isConnected ? 60 : 12) == 0) {
        setConnected(!isConnected);
      }
      Instant time = charger.now();
      double kwh = registerKwh;
      double kw = kw();
      if (random.nextInt(hasCar ? 70 : 8) == 0) {
        hasCar = !hasCar;
        if (hasCar) {
          plugIn(time, kwh);
        } else {
          queued.add(() -> charger.service.stopped(new StayAddress(null, transaction), kwh, time));
        }
      } else if (hasCar) {
        double shown = random.nextInt(20) == 0 ? 0 : kwh;
        queued.add(
            () ->
                charger.service.read(
                    new StayAddress(1, transaction),
                    List.of(new Reading(time, shown, null, kw, List.of(), null))));
      } else {
        queued.add(() -> charger.service.connectorIs(1, ConnectorState.AVAILABLE, null, time));
      }
      sendQueued();
    }

    private void plugIn(Instant time, double kwh) {
      int stay = ++stays;
      charger.plugIn(1);
      Runnable start =
          () ->
              transaction =
                  charger
                      .service
                      .started(
                          1, version == OcppVersion.V1_6 ? null : "t" + stay, "CARD", kwh, time)
                      .transaction();
      queued.addAll(Collections.nCopies(random.nextInt(1, 3), start));
      queued.add(
          () ->
              drivers.set(
                  linkOf(id, 1),
                  stay,
                  clock.instant().plusSeconds(random.nextInt(600, 7200)),
                  random.nextDouble(2, 15)));
    }

    void setConnected(boolean connected) {
      if (connected && !isConnected) {
        connect(charger, id, version);
      } else if (isConnected && !connected) {
        charger.service.closed();
      }
      isConnected = connected;
    }

    void sendQueued() {
      if (isConnected) {
        queued.forEach(Runnable::run);
        queued.clear();
      }
    }
  }

  private void assertFuseHolds() {
    assertThat(outlets.stream().mapToDouble(Outlet::kw).sum())
        .as(() -> clock.instant() + " " + outlets.stream().map(Outlet::kw).toList())
        .isLessThanOrEqualTo(FUSE_KW + 1e-3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void fuseHoldsAndEnergiesAddUp(int seed) {
    random = new Random(seed);
    policy(
        "{" + hourly(0.2, 0.1, 0.3) + ",'limit':" + FUSE_KW + ",'hard_limit':true,'horizon':'4h'}");
    while (outlets.size() < 4) {
      outlets.add(new Outlet());
    }
    // The chargers are there a while before the first car, as in life.
    for (int step = 0; step < 2; step++) {
      outlets.forEach(
          outlet ->
              outlet.charger.service.connectorIs(
                  1, ConnectorState.AVAILABLE, null, outlet.charger.now()));
      passSeconds(STEP_SECONDS);
    }

    for (int step = 0; step < STEPS; step++) {
      outlets.forEach(Outlet::act);
      settle();
      for (int second = 0; second < STEP_SECONDS; second += 5) {
        assertFuseHolds();
        for (Outlet outlet : outlets) {
          outlet.registerKwh += outlet.kw() * 5 / 3600;
          outlet.kwhByStay[outlet.stays] += outlet.kw() * 5 / 3600;
        }
        clock.pass(Duration.ofSeconds(5));
      }
    }

    for (Outlet outlet : outlets) {
      outlet.setConnected(true);
      outlet.sendQueued();
      if (outlet.hasCar) {
        outlet.charger.service.stopped(
            new StayAddress(null, outlet.transaction), outlet.registerKwh, outlet.charger.now());
      }
    }
    settle();
    assertThat(presentCars()).isEmpty();
    for (Outlet outlet : outlets) {
      IntStream.rangeClosed(1, outlet.stays)
          .forEach(
              stay ->
                  assertThat(chargedKwh(outlet.id + ":1:" + stay))
                      .isCloseTo(outlet.kwhByStay[stay], within(1e-6)));
    }
    assertThat(outlets.stream().flatMapToDouble(outlet -> DoubleStream.of(outlet.kwhByStay)).sum())
        .as("The cars do charge.")
        .isGreaterThan(5);
  }
}
