package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Chargers and cars that do not do as planned, over real connections and with clocks that lag. Each
 * case is judged by what flows on each line. They mostly wait, so they run side by side.
 */
@ExtendWith(Running.class)
class MisbehavingChargersTest {
  @TestFactory
  Stream<DynamicTest> noLineIsOverloaded() {
    Map<String, Runnable> cases = new TreeMap<>();
    cases.put("one refuses every profile", this::oneRefusesEveryProfile);
    cases.put("a car comes last to the one that refuses", this::carComesLastToTheOneThatRefuses);
    cases.put("one starts to refuse", this::oneStartsToRefuse);
    cases.put(
        "one is offline while the building's load rises", this::oneIsOfflineWhileTheLoadRises);
    cases.put("a car draws half", this::carDrawsHalf);
    cases.put("a car is full early", this::carIsFullEarly);
    cases.put("nobody states a departure or an energy", this::nobodyStatesAnything);
    cases.put("a clock lags by an hour", this::clockLagsByAnHour);
    cases.put("one takes only relative profiles", this::oneTakesOnlyRelativeProfiles);
    cases.put("one accepts its profiles and ignores them", this::oneIgnoresItsProfiles);
    cases.put("one has all the bad habits", this::oneHasBadHabits);
    cases.put("cars on one phase share a line", this::carsOnOnePhaseShareALine);
    List<DynamicTest> tests = new ArrayList<>();
    cases.forEach(
        (name, body) -> {
          CompletableFuture<Void> run =
              CompletableFuture.runAsync(body, task -> new Thread(task, name).start());
          tests.add(DynamicTest.dynamicTest(name, run::join));
        });
    return tests.stream();
  }

  private void oneRefusesEveryProfile() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger refusing = site.register(0);
      refusing.takesProfile = profile -> false;
      refusing.boot();
      List<WiredCharger> others = List.of(site.charger(1), site.charger(2));
      refusing.plugIn();
      others.forEach(WiredCharger::plugIn);

      site.until(() -> site.ampsOn(0) > 23);
      assertThat(refusing.amps()).isEqualTo(16);
      site.assertFuseHeld();
    }
  }

  /** With no default profile, its car draws everything from the first moment. */
  private void carComesLastToTheOneThatRefuses() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger refusing = site.register(0);
      refusing.takesProfile = profile -> false;
      refusing.boot();
      List<WiredCharger> others = List.of(site.charger(1), site.charger(2));
      others.forEach(WiredCharger::plugIn);
      site.until(() -> site.ampsOn(0) > 0);
      site.settle();

      refusing.plugIn();
      site.until(() -> site.ampsOn(0) > 23);
      site.assertFuseHeld();
    }
  }

  private void oneStartsToRefuse() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger refusing = site.charger(0);
      List<WiredCharger> others = List.of(site.charger(1), site.charger(2));
      refusing.plugIn();
      site.until(() -> refusing.amps() == 16);
      refusing.takesProfile = profile -> false;
      others.forEach(WiredCharger::plugIn);

      site.until(() -> site.ampsOn(0) > 23);
      site.assertFuseHeld();
    }
  }

  private void oneIsOfflineWhileTheLoadRises() {
    try (WiredSite site = WiredSite.withHeadroom(2)) {
      WiredCharger offline = site.charger(0);
      WiredCharger other = site.charger(1);
      site.buildingDraws(0);
      offline.plugIn();
      site.until(() -> offline.amps() == 16);
      offline.goOffline();
      other.plugIn();
      site.until(() -> other.amps() > 0);

      // Each jump is within the headroom.
      for (int amps = 2; amps <= 8; amps += 2) {
        site.buildingDraws(amps);
        site.until(() -> site.ampsOn(0) <= WiredSite.FUSE_AMPS - 2 || other.amps() == 0);
      }
      assertThat(offline.amps()).isEqualTo(16);

      // It comes back with no boot, and its stay goes on.
      offline.connect();
      site.until(() -> offline.amps() < 16 && site.ampsOn(0) > 14);
      site.assertFuseHeld();
    }
  }

  /** Two cars that both followed their limits would get 12 A each. */
  private void carDrawsHalf() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger slow = site.charger(0);
      WiredCharger other = site.charger(1);
      slow.draw = limit -> Math.min(8, limit);
      slow.plugIn();
      site.until(() -> slow.allowedAmps() == 16);
      site.until(() -> slow.amps() == 8 && slow.allowedAmps() < 10);

      other.plugIn();
      site.until(() -> other.amps() > 14 && slow.amps() > 7);
      site.assertFuseHeld();
    }
  }

  private void carIsFullEarly() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger first = site.charger(0);
      WiredCharger second = site.charger(1);
      first.plugIn();
      second.plugIn();
      site.until(() -> site.ampsOn(0) > 23);
      site.settle();
      WiredCharger favoured = first.amps() > second.amps() ? first : second;
      WiredCharger other = favoured == first ? second : first;
      assertThat(other.amps()).isLessThanOrEqualTo(12);

      favoured.draw = limit -> 0;
      site.until(() -> other.amps() > 14);
      site.assertFuseHeld();
    }
  }

  private void nobodyStatesAnything() {
    try (WiredSite site = new WiredSite("")) {
      List<WiredCharger> chargers = List.of(site.charger(0), site.charger(1), site.charger(2));
      chargers.forEach(WiredCharger::plugIn);
      site.until(
          () ->
              site.ampsOn(0) > 0
                  && site.send("GET", "/live", null).get("/summary/sessions/planned").equals("3"));
      site.assertFuseHeld();
    }
  }

  /** The chargers have three phases, so only their readings show that the cars use one. */
  private void carsOnOnePhaseShareALine() {
    try (WiredSite site = new WiredSite()) {
      List<WiredCharger> chargers = List.of(site.charger(0), site.charger(0), site.charger(1));
      for (WiredCharger charger : chargers) {
        charger.phases = 1;
        charger.plugIn();
      }
      site.until(() -> site.ampsOn(0) + site.ampsOn(1) > WiredSite.FUSE_AMPS + 6);
      site.assertFuseHeld();
    }
  }

  private void clockLagsByAnHour() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger slow = site.charger(0);
      WiredCharger other = site.charger(1);
      slow.lag = Duration.ofHours(1);
      slow.plugIn();
      site.until(() -> slow.amps() == 16);
      other.plugIn();
      site.until(() -> site.ampsOn(0) > 23);
      site.assertFuseHeld();
    }
  }

  private void oneTakesOnlyRelativeProfiles() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger relative = site.charger(0);
      WiredCharger other = site.charger(1);
      relative.takesProfile =
          profile -> profile.get("chargingProfileKind").asText().equals("Relative");
      relative.plugIn();
      site.until(() -> relative.amps() == 16);
      other.plugIn();
      site.until(
          () -> site.ampsOn(0) > 23 && relative.shown().get("/accepts/relative").equals("true"));
      site.assertFuseHeld();
    }
  }

  /** Nothing can keep the fuse until this is seen, so the site only has to come back within it. */
  private void oneIgnoresItsProfiles() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger first = site.charger(0);
      WiredCharger second = site.charger(1);
      first.plugIn();
      second.plugIn();
      site.until(() -> site.ampsOn(0) > 23);
      site.settle();

      (first.amps() < second.amps() ? first : second).draw = limit -> 16;
      assertThat(site.ampsOn(0)).isGreaterThan(WiredSite.FUSE_AMPS);
      site.until(() -> site.ampsOn(0) <= WiredSite.FUSE_AMPS);
    }
  }

  private void oneHasBadHabits() {
    try (WiredSite site = new WiredSite()) {
      WiredCharger charger = site.charger(0);
      Instant start = Instant.now().minusSeconds(1800);
      String starting =
          "{'connectorId':'1','idTag':'<b>','meterStart':0,'extra':null,'timestamp':'"
              + start
              + "'}";
      assertThat(charger.call("StartTransaction", starting))
          .isEqualTo(charger.call("StartTransaction", starting));
      charger.call("Heartbeat", "null");
      // For each phase and in kWh, with a dip, out of order, and under the transaction -1.
      for (double[] reading : new double[][] {{600, 0.5}, {900, 0}, {1200, 1}, {300, 0.25}}) {
        String samples =
            Stream.of("L1", "L2", "L3")
                .map(
                    phase ->
                        "{'phase':'%s','unit':'kWh','value':'%s'}".formatted(phase, reading[1]))
                .collect(Collectors.joining(","));
        charger.call(
            "MeterValues",
            "{'connectorId':1,'transactionId':-1,'meterValue':[{'timestamp':'%s','sampledValue':[%s]}]}"
                .formatted(start.plusSeconds((long) reading[0]), samples));
      }
      assertThat(charger.shown().get("/connectors/0/charged_kwh")).isEqualTo("3.0");
      assertThat(charger.shown().get("/accepts/unit")).isEqualTo("A");

      // Its stop never comes.
      charger.call("StatusNotification", "{'connectorId':1,'status':'Available'}");
      assertThat(charger.shown().json().at("/connectors/0/car").isTextual()).isFalse();
    }
  }
}
