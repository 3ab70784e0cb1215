package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.fleet.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real charger needs of a live car's profile. */
class LiveProfilesTest extends InMemoryLive {
  private void policyWith(String ocpp) {
    policy(
        "{"
            + hourly(0.1, 0.2)
            + ",'limit':8,'hard_limit':true,'ocpp':{'version':'1.6'"
            + ocpp
            + "}}");
  }

  private Map<?, ?> profile(String id) {
    return (Map<?, ?>) at(car(id, "1.6"), "payload", "csChargingProfiles");
  }

  private Instant start(String id) {
    return Instant.parse(at(profile(id), "chargingSchedule", "startSchedule").toString());
  }

  /** Each period as its start in seconds and its limit. */
  private List<String> periods(String id) {
    return ((List<?>) at(profile(id), "chargingSchedule", "chargingSchedulePeriod"))
        .stream()
            .map(
                period -> (int) number(period, "startPeriod") + ":" + (int) number(period, "limit"))
            .toList();
  }

  private Object firstPeriod(String id) {
    return at(profile(id), "chargingSchedule", "chargingSchedulePeriod", 0);
  }

  private List<String> warnings() {
    return ((List<?>) summary().get("warnings")).stream().map(Object::toString).toList();
  }

  @Test
  void profileOfATransactionStartsTenMinutesAgoAndStaysTheSame() {
    policyWith(",'max_periods':3");
    send(arrive("a", "16:00", 8, ",'transaction':7"));
    Map<?, ?> first = profile("a");
    assertThat(start("a")).isEqualTo(time("11:50"));
    assertThat(periods("a")).containsExactly("0:8000", "4200:0");
    assertThat(first.get("chargingProfilePurpose")).isEqualTo("TxProfile");
    assertThat(number(first, "stackLevel")).isZero();
    assertThat(first.get("validFrom")).isNull();
    assertThat(runs("a")).containsExactly(run("12:00", "13:00", 8));
    replica = newReplica();
    assertThat(pass(Duration.ofMinutes(20))).isEmpty();
    assertThat(profile("a")).isEqualTo(first);
  }

  @Test
  void defaultProfileIsAboveTheSitesOwnAndStillEndsAtTheDeparture() {
    policyWith("");
    send(arrive("a", "16:00", 8, ""));
    assertThat(profile("a").get("chargingProfilePurpose")).isEqualTo("TxDefaultProfile");
    assertThat(number(profile("a"), "stackLevel")).isEqualTo(1);
    assertThat(start("a")).isEqualTo(time("11:50"));
    assertThat(profile("a").get("validFrom")).isEqualTo(time("11:50").toString());
    assertThat(profile("a").get("validTo")).isEqualTo(time("16:00").toString());
    assertThat(number(profile("a"), "chargingSchedule", "duration")).isEqualTo(4 * 3600 + 600);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 120, 600})
  void chargerWhoseClockLagsIsLoweredAtOnce(int lagSeconds) {
    policyWith("");
    send(arrive("van", "18:00", 20, ",'transaction':7"));
    clock.pass(Duration.ofMinutes(30));
    SimulatedChargers chargers = new SimulatedChargers();
    Session.Builder stay = Session.builder("van").arrival(time("12:00")).departure(time("18:00"));
    Session van = stay.energyKwh(20).maxPowerKw(10).build();
    Session taxi = stay.id("taxi").build();
    List.of(van, taxi).forEach(chargers::plug);
    send(arrive("taxi", "14:00", 8, ",'transaction':8,'charge_now':true"))
        .forEach(id -> chargers.receive(id, car(id, "1.6").get("payload")));
    long byTheirClocks = time("12:30").getEpochSecond() - lagSeconds;
    assertThat(chargers.kw(van, byTheirClocks)).isZero();
    assertThat(chargers.kw(taxi, byTheirClocks)).isEqualTo(8);
  }

  @Test
  void carThatIsStillToComeGetsNothingBeforeItsArrival() {
    policyWith("");
    String later = ",'arrival':'" + time("14:00") + "'";
    send(arrive("booked", "15:00", 8, later));
    assertThat(start("booked")).isEqualTo(time("14:00"));
    assertThat(profile("booked").get("validFrom")).isEqualTo(time("14:00").toString());
    assertThat(periods("booked")).containsExactly("0:8000");
    // With a transaction it is plugged in already, so its profile must hold from now on.
    send(update("booked", "'transaction':7"));
    assertThat(start("booked")).isEqualTo(time("11:50"));
    assertThat(periods("booked")).containsExactly("0:0", "7800:8000", "11400:0");
  }

  @Test
  void dcChargerGetsNoPhasesFromItsEventOrFromThePolicy() {
    policyWith(",'phases':'dc'");
    send(arrive("silent", "16:00", 8, ""), arrive("a", "16:00", 8, ",'phases':3"));
    assertThat(at(firstPeriod("silent"), "numberPhases")).isNull();
    assertThat(number(firstPeriod("a"), "numberPhases")).isEqualTo(3);
    assertThat(send(update("a", "'phases':'DC'"))).containsExactly("a");
    assertThat(at(firstPeriod("a"), "numberPhases")).isNull();
    assertThat(warnings()).isEmpty();
    policyWith(",'unit':'A','phases':3");
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("battery's voltage: \"a\".", "690 V");
  }

  @Test
  void guessedPhasesAreWarnedOfUntilTheyAreStated() {
    policyWith(",'unit':'A'");
    send(arrive("a", "16:00", 8, ""), arrive("b", "16:00", 8, ",'phases':3"));
    assertThat(warnings()).singleElement().asString().contains("guessed: \"a\".", "`phases`");
    pass(Duration.ofHours(1));
    assertThat(warnings()).singleElement().asString().contains("guessed");
    policyWith(",'unit':'A','phases':3");
    assertThat(warnings()).isEmpty();
    policyWith(",'unit':'A'");
    send(update("a", "'phases':3"));
    assertThat(warnings()).isEmpty();
  }

  @Test
  void policyThatNamesNoChargersHasTheWarningBesideThePayload() {
    policy("{'prices':0.2}");
    send(arrive("a", "16:00", 8, ""), arrive("b", "16:00", 8, ",'phases':3"));
    assertThat(warnings()).isEmpty();
    assertThat(car("a", "1.6").get("warning")).asString().contains("guessed");
    assertThat(car("a", null)).doesNotContainKey("warning");
    assertThat(car("b", "1.6")).doesNotContainKey("warning");
  }
}
