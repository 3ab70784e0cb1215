package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;
import static org.flexhedra.web.Service.unchecked;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.flexhedra.web.Service.Customer;

/**
 * A tenant's site with three chargers behind a fuse of 24 A. It notes the most that any line has
 * carried.
 */
final class WiredSite implements AutoCloseable {
  static final double FUSE_AMPS = 24;

  // Such a car needs its full power all the time, so that no plan is free to let it wait.
  private static final String HURRIED_CARS =
      ", 'defaults': {'stay': '2h', 'energy_kwh': 22.08, 'max_power_kw': 11.04}";

  final Customer customer = service.customer("", Running.ONE_CAR);
  final List<WiredCharger> chargers = new CopyOnWriteArrayList<>();

  private final List<String> history = new ArrayList<>();
  private double buildingAmps;
  private boolean hasMeter;
  private double mostAmps;

  WiredSite() {
    this(HURRIED_CARS);
  }

  WiredSite(String moreOfThePolicy) {
    send(
        "PUT",
        "/policy",
        "{'prices': 0.25, 'limit_a': 24, 'hard_limit': true, 'confirm': true"
            + moreOfThePolicy
            + "}");
  }

  static WiredSite withHeadroom(double amps) {
    return new WiredSite(HURRIED_CARS + ", 'headroom_kw': " + kwOf(amps));
  }

  private static double kwOf(double amps) {
    return 3 * amps * WiredCharger.VOLTS / 1000;
  }

  Service.Reply send(String method, String path, String body) {
    Service.Reply reply =
        service.send(
            customer.key(),
            method,
            customer.fleet() + path,
            body == null ? null : body.replace('\'', '"'));
    assertThat(reply.status()).as(reply.text()).isLessThan(300);
    return reply;
  }

  /** Registers a charger, which is not yet connected. */
  WiredCharger register(int firstLine) {
    WiredCharger charger = new WiredCharger(this, "bay-" + (chargers.size() + 1), firstLine);
    chargers.add(charger);
    return charger;
  }

  /** A charger that has booted and has its default profile. Its clock lags by five minutes. */
  WiredCharger charger(int firstLine) {
    WiredCharger charger = register(firstLine);
    charger.lag = Duration.ofMinutes(5);
    charger.boot();
    until(charger::hasProfile);
    return charger;
  }

  /** Sets the building's load on each line. From then on, the connection's meter reports. */
  synchronized void buildingDraws(double amps) {
    buildingAmps = amps;
    hasMeter = true;
    measure();
  }

  synchronized double ampsOn(int line) {
    return buildingAmps + chargers.stream().mapToDouble(charger -> charger.ampsOn(line)).sum();
  }

  synchronized void measure() {
    IntStream.range(0, 3).forEach(line -> mostAmps = Math.max(mostAmps, ampsOn(line)));
    String now = chargers.stream().map(WiredCharger::amps).toList() + " + " + buildingAmps;
    if (history.isEmpty() || !history.get(history.size() - 1).equals(now)) {
      history.add(now);
    }
  }

  /** Lets the site run, with a reading of everything each half second, until something holds. */
  void until(BooleanSupplier condition) {
    Instant last = Instant.now();
    Instant giveUp = last.plusSeconds(120);
    do {
      assertThat(last).as(() -> "The wait had no end. " + this).isBefore(giveUp);
      unchecked(
          () -> {
            Thread.sleep(500);
            return null;
          });
      measure();
      Duration passed = Duration.between(last, Instant.now());
      last = last.plus(passed);
      chargers.forEach(charger -> charger.report(passed));
      if (hasMeter) {
        send("POST", "/events", "[{'type': 'meter', 'power_kw': %s}]".formatted(kwOf(ampsOn(0))));
      }
    } while (!condition.getAsBoolean());
  }

  /** Runs on until the service has dealt with all that it has been told. */
  void settle() {
    int[] rounds = {0};
    until(
        () ->
            ++rounds[0] >= 6
                && send("GET", "/live", null).json().get("pending").asInt() <= chargers.size() + 1);
  }

  void assertFuseHeld() {
    settle();
    assertThat(mostAmps).as(this::toString).isLessThanOrEqualTo(FUSE_AMPS + 1e-9);
  }

  @Override
  public String toString() {
    return "The chargers and the building drew "
        + history
        + "\n"
        + send("GET", "/live", null).text()
        + "\n"
        + send("GET", "/stations", null).text();
  }

  @Override
  public void close() {
    chargers.forEach(WiredCharger::goOffline);
    send("DELETE", "/policy", null);
  }
}
