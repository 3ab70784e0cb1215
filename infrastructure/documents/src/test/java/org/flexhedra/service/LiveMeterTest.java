package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A car wants 30 kWh, and takes them at 10 kW from noon. At 14:00 its meter says 20. */
class LiveMeterTest extends InMemoryLive {
  @BeforeEach
  void chargeForTwoHours() {
    policy("{" + hourly(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7) + "}");
    send(arrive("a", "20:00", 30, ""));
    assertThat(read("14:00", 20)).isEmpty();
  }

  private List<String> read(String clockTime, double kwh) {
    clock.now = time(clockTime);
    return send(update("a", "'charged_kwh':" + kwh + dated(clockTime)));
  }

  @Test
  void dipOfOneReadingChangesNoSchedule() {
    assertThat(read("14:06", 0)).isEmpty();
    assertThat(alerts()).containsExactly("meter a");
    assertThat(message()).contains("from 20 to 0 kWh", "left out");
    assertThat(read("14:12", 22)).isEmpty();
    assertThat(read("14:18", 21.99)).isEmpty();
    assertThat(read("14:24", 24)).isEmpty();
    assertThat(read("14:30", 11)).isEmpty();
    assertThat(read("14:36", -0.004)).as("a dip from a dip confirms nothing").isEmpty();
    assertThat(read("14:42", 27)).isEmpty();
    assertThat(runs("a")).containsExactly(run("12:00", "15:00", 10));
  }

  @Test
  void dipIsNotConfirmedByItsRepeatOrByARestart() {
    assertThat(read("14:00", 0)).as("at the time of a good reading").isEmpty();
    assertThat(read("14:00", 0)).isEmpty();
    replica = newReplica();
    assertThat(pass(Duration.ofMinutes(20))).isEmpty();
    assertThat(read("14:30", 25)).isEmpty();
  }

  @Test
  void resetIsFollowedFromItsSecondReadingEvenAfterARestart() {
    read("14:54", 0);
    replica = newReplica();
    assertThat(read("15:00", 1)).containsExactly("a");
    assertThat(runs("a")).containsExactly(run("15:00", "17:00", 10), run("17:00", "18:00", 9));
    assertThat(message()).contains("from 20 to 1 kWh", "follows the meter");
  }

  @Test
  void correctionIsFollowedWhenItIsSentAgain() {
    read("14:59", 15);
    read("15:00", 15);
    assertThat(runs("a")).containsExactly(run("15:00", "16:00", 10), run("16:00", "17:00", 5));
  }

  @Test
  void carThatHasPausedIsFollowedAtOnce() {
    read("15:00", 20);
    assertThat(runs("a")).containsExactly(run("15:00", "16:00", 10));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void readingJustBelowZeroCountsAsZero() {
    send(arrive("b", "20:00", 10, ",'charged_kwh':-0.004"), update("c", "'charged_kwh':-0.3"));
    send(arrive("c", "20:00", 10, ""), update("b", "'charged_kwh':-0.3"));
    assertThat(List.of(runs("b"), runs("c"))).containsOnly(List.of(run("14:00", "15:00", 10)));
    assertThat(alerts()).isEmpty();
    assertRefused(
        ErrorKind.INVALID_INPUT, "charged_kwh", () -> accept(update("b", "'charged_kwh':-0.5")));
  }

  @Test
  void totalOfACarThatDischargesMayFallButNotJumpToZero() {
    clock.now = time("12:00");
    fleet = fleets.create(tenant, "Depot").toString();
    policy("{" + hourly(0.9, 0.1) + ",'efficiency':'100%','wear':0.01}");
    send(
        "{'type':'arrive','id':'a','departure':'2026-01-15T15:00Z','energy_kwh':0,'max_power_kw':10,'battery_kwh':50,'soc':90,'max_discharge_kw':10}");
    assertThat(runs("a").get(0)).isEqualTo(run("12:00", "13:00", -10));
    assertThat(read("12:12", -2)).isEmpty();
    assertThat(read("12:24", -4)).isEmpty();
    assertThat(alerts()).isEmpty();
    assertThat(read("12:36", 0)).isEmpty();
    assertThat(alerts()).containsExactly("meter a");
    assertThat(read("13:00", -9)).containsExactly("a");
  }

  private String message() {
    return status().alerts().items().get(0).message();
  }
}
