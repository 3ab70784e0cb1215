package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.schedule.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chargers, cars and buildings that do not do as planned, on a fuse of 16 kW or of 24 A. */
class ClosedLoopTest extends InMemoryLive {
  private static final String FUSE =
      "'limit':16,'hard_limit':true,'min_power':4,'step':'15m'," + hourly(0.1, 0.2, 0.3, 0.4);

  private void start(String more) {
    policy("{" + FUSE + more + "}");
  }

  private static String meter(double kw) {
    return "{'type':'meter','power_kw':" + kw + "}";
  }

  private static String limit(String id, double kw, String end, String more) {
    return "{'type':'limit','id':'%s','limit_kw':%s,'end':'%s'%s}"
        .formatted(id, kw, time(end), more);
  }

  private double kwAt(Instant time, String... ids) {
    return Stream.of(ids)
        .flatMap(id -> runs(id).stream())
        .filter(run -> !run.start().isAfter(time) && run.end().isAfter(time))
        .mapToDouble(Run::powerKw)
        .sum();
  }

  private double kw(String... ids) {
    return kwAt(clock.instant(), ids);
  }

  private double peakKw(String... ids) {
    return Stream.of(ids)
        .flatMap(id -> runs(id).stream())
        .map(run -> run.start().isBefore(clock.instant()) ? clock.instant() : run.start())
        .mapToDouble(time -> kwAt(time, ids))
        .max()
        .orElse(0);
  }

  private double kwh(String id) {
    return runs(id).stream()
        .filter(run -> run.end().isAfter(clock.instant()))
        .mapToDouble(
            run ->
                run.powerKw()
                    * (run.end().getEpochSecond()
                        - Math.max(run.start().getEpochSecond(), clock.instant().getEpochSecond()))
                    / 3600)
        .sum();
  }

  private void seconds(int count) {
    pass(Duration.ofSeconds(count));
  }

  /** These chargers confirm until nothing more changes for them. */
  private void confirm(String... ids) {
    for (int round = 0; round < 5; round++) {
      long revision = status().revision();
      if (send(Stream.of(ids).map(id -> update(id, "'applied':" + revision)).toArray(String[]::new))
          .isEmpty()) {
        return;
      }
    }
    fail("The confirmations do not settle.");
  }

  private void read(String id, double kw, int times) {
    for (int reading = 0; reading < times; reading++) {
      seconds(20);
      send(update(id, "'power_kw':" + kw));
    }
  }

  private void startInAmperes(String more) {
    policy(
        "{'limit_a':24,'hard_limit':true,'step':'15m'," + hourly(0.1, 0.2, 0.3, 0.4) + more + "}");
  }

  private static String on(String line) {
    return ",'phases':1,'rotation':'" + line + "'";
  }

  /** A reading with the currents on L1 to L3. */
  private static String meter(double first, double second, double third) {
    return "{'type':'meter','power_kw':%s,'amps':[%s,%s,%s]}"
        .formatted(0.23 * (first + second + third), first, second, third);
  }

  /** The current of some single-phase cars together. */
  private void assertAmperes(double amperes, String... ids) {
    assertThat(kw(ids) / 0.23).as(String.join(" and ", ids)).isCloseTo(amperes, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void chargerThatRefusesIsBookedAtItsRatingAndTheOthersShareTheRest(boolean confirms) {
    start(",'confirm':" + confirms);
    send(
        arrive("bad", "20:00", 20, ""), arrive("a", "20:00", 10, ""), arrive("b", "20:00", 10, ""));
    send(update("bad", "'status':'refusing'"));
    confirm("a", "b");

    assertThat(kw("a", "b")).isCloseTo(6, within(1e-3));
    assertThat(peakKw("a", "b")).isCloseTo(6, within(1e-3));
    assertThat(kwh("a") + kwh("b")).isCloseTo(20, within(0.05));
    assertThat(alerts()).contains("charger bad");

    assertThat(send(update("bad", "'status':'ok'"))).contains("bad");
    confirm("bad", "a", "b");
    assertThat(kw("bad", "a", "b")).isCloseTo(16, within(1e-3));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void chargerThatNeverAnswersHoldsUpNobodyForLong() {
    start(",'confirm':true");
    send(arrive("a", "20:00", 30, ""));
    confirm("a");
    assertThat(kw("a")).isEqualTo(10);

    send(arrive("mute", "20:00", 20, ""));
    confirm("a");
    seconds(10);
    assertThat(peakKw("a")).isLessThanOrEqualTo(6.001);
    confirm("a");
    assertThat(pass(Duration.ofSeconds(20))).as("sent again").contains("mute");
    seconds(30);
    confirm("a");
    assertThat(kw("a")).isCloseTo(6, within(1e-3));
    assertThat(kwh("a")).isGreaterThan(29.8);
    assertThat(alerts()).contains("charger mute");
  }

  @Test
  void carIsRaisedOnlyIntoRoomThatIsConfirmedFree() {
    start(",'confirm':true");
    send(arrive("a", "20:00", 20, ""));
    confirm("a");
    long earlier = status().revision();
    send(arrive("hurried", "13:00", 10, ""));
    confirm("hurried");
    assertThat(kw("hurried")).isCloseTo(6, within(1e-3));
    assertThat(alerts()).isEmpty();

    assertThat(send(update("a", "'applied':" + earlier))).as("a late confirmation").isEmpty();
    confirm("a");
    assertThat(kw("hurried")).isEqualTo(10);
  }

  @Test
  void offlineChargerKeepsItsShareWhileTheBuildingsLoadRises() {
    start("");
    send(arrive("off", "14:00", 20, ""), arrive("a", "20:00", 30, ""));
    assertThat(kw("off", "a")).isCloseTo(16, within(1e-6));
    seconds(30);
    send(update("off", "'status':'offline'"), meter(16));
    seconds(30);
    send(meter(18));
    assertThat(kw("a")).isCloseTo(4, within(1e-3));
    seconds(30);
    send(meter(19));
    assertThat(kw("a")).isZero();
    assertThat(kw("off")).isEqualTo(10);
    assertThat(alerts()).contains("overload ", "charger off");
  }

  @Test
  void carsAreLoweredBeforeAnyPlanAndTheLowestPriorityFirst() {
    start("");
    send(arrive("pool", "14:00", 20, ",'priority':1"), arrive("staff", "13:00", 6, ""));
    seconds(30);
    String summary = status().summary();
    long before = status().revision();

    accept(meter(24));
    replica.tick();
    assertThat(status().revision()).isEqualTo(before + 1);
    assertThat(status().summary()).isSameAs(summary);
    assertThat(status().pending()).isEqualTo(1);
    assertThat(kw("pool")).isCloseTo(8, within(1e-3));
    assertThat(kw("staff")).isZero();

    // Another replica finds that a plan is owed.
    clock.pass(Duration.ofSeconds(7));
    newReplica().tick();
    assertThat(status().pending()).isZero();
    assertThat(status().summary()).isNotEqualTo(summary);
  }

  @Test
  void carsThatAreSlowToFollowAreNotLoweredTwice() {
    start("");
    send(arrive("a", "14:00", 20, ""));
    seconds(30);
    send(meter(19));
    for (int second = 0; second < 3; second++) {
      seconds(1);
      send(meter(19));
    }
    assertThat(kw("a")).isCloseTo(7, within(1e-3));
  }

  @Test
  void jumpFadesAndDoesNotSpoilTheNight() {
    policy("{'limit':16,'hard_limit':true,'step':'15m'," + hourly(0.3, 0.3, 0.3, 0.1, 0.3) + "}");
    send(arrive("a", "20:00", 10, ""));
    assertThat(send(meter(15))).isEmpty();
    assertThat(runs("a")).containsExactly(run("15:00", "16:00", 10));
  }

  @Test
  void confirmedProfilesFitTheLastReadingForAllTime() {
    policy(
        "{'limit':16,'hard_limit':true,'confirm':true,'headroom_kw':1,'step':'15m',"
            + hourly(0.3, 0.3, 0.3, 0.1, 0.3)
            + "}");
    send(arrive("a", "20:00", 10, ""));
    confirm("a");
    seconds(30);
    send(meter(10));
    assertThat(runs("a")).containsExactly(run("15:00", "16:00", 5));
    assertThat(alerts()).isEmpty();
    confirm("a");
    seconds(30);
    send(meter(2));
    assertThat(runs("a")).containsExactly(run("15:00", "16:00", 10));
  }

  @Test
  void readingsThatChangeNothingMakeNoRevision() {
    start("");
    send(arrive("a", "20:00", 30, ""), arrive("b", "20:00", 30, ""));
    seconds(10);
    send(meter(18));
    seconds(10);
    send(meter(kw("a", "b") + 2.02));
    long revision = status().revision();
    Random noise = new Random(1);
    for (int second = 0; second < 300; second++) {
      clock.pass(Duration.ofSeconds(1));
      send(
          update("a", "'status':'ok','power_kw':" + kw("a")),
          update("b", "'power_kw':" + kw("b")),
          meter(kw("a", "b") + 2.1 - 0.2 * noise.nextDouble()));
    }
    assertThat(status().revision()).isEqualTo(revision);
  }

  @Test
  void silentMeterStandsForItsHighestLoad() {
    start("");
    send(meter(9));
    seconds(10);
    send(meter(1));
    send(arrive("a", "20:00", 30, ""));
    assertThat(kw("a")).isEqualTo(10);

    seconds(120);
    assertThat(alerts()).containsExactly("silent_meter ");
    assertThat(peakKw("a")).isCloseTo(7, within(1e-3));
    seconds(10);
    send(meter(8));
    assertThat(alerts()).isEmpty();
    assertThat(kw("a")).isEqualTo(10);
  }

  /** Two cars fill what a building of 6 kW leaves of 26, and a third waits. */
  private void fillBesideABuilding() {
    policy("{'limit':26,'hard_limit':true,'confirm':true,'step':'15m'," + hourly(0.1) + "}");
    send(meter(6));
    send(
        arrive("a", "14:00", 20, ",'priority':2"),
        arrive("b", "14:00", 20, ",'priority':1"),
        arrive("waits", "14:00", 20, ""));
    confirm("a", "b", "waits");
    seconds(20);
    send(
        update("a", "'power_kw':10"),
        update("b", "'power_kw':10"),
        update("waits", "'power_kw':0"),
        meter(26));
    seconds(10);
    assertThat(kw("a", "b", "waits")).isCloseTo(20, within(1e-3));
  }

  @Test
  void dropCountsOnlyOnceTheCarsHaveSaidThatItIsNotTheirs() {
    fillBesideABuilding();
    send(meter(20));
    assertThat(kw("waits")).isZero();
    seconds(5);
    send(
        update("a", "'power_kw':4"), update("b", "'power_kw':10"), update("waits", "'power_kw':0"));
    seconds(5);
    send(meter(20));
    assertThat(kw("waits")).isZero();
    seconds(5);
    send(update("a", "'power_kw':10"));
    seconds(1);
    send(meter(20));
    assertThat(kw("waits")).isZero();
    seconds(5);
    send(
        update("a", "'power_kw':10"),
        update("b", "'power_kw':10"),
        update("waits", "'power_kw':0"));
    seconds(5);
    send(meter(20));
    assertThat(kw("waits")).isCloseTo(6, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"a, 30", "waits, 10", "a, 10000"})
  void wrongPowerOfOneCarMakesNoRoom(String id, double wrongKw) {
    fillBesideABuilding();
    send(update(id, "'power_kw':" + wrongKw), meter(26));
    assertThat(kw("a", "b", "waits")).isCloseTo(20, within(1e-3));
  }

  @Test
  void powerOfACarThatIsSinceFullIsNotTakenOffTheMeter() {
    fillBesideABuilding();
    send(update("a", "'status':'full'"));
    confirm("a", "b", "waits");
    seconds(20);
    send(update("b", "'power_kw':10"), update("waits", "'power_kw':10"), meter(26));
    assertThat(kw("a", "b", "waits")).isCloseTo(20, within(1e-3));
    assertThat(kw("a")).isZero();
  }

  @Test
  void silentMeterOutlastsANewPolicyAndAGlitchUntilItIsRemoved() {
    start("");
    send(arrive("a", "20:00", 60, ""));
    for (double otherKw : new double[] {9, 9, 9000, 9}) {
      seconds(20);
      send(update("a", "'power_kw':" + kw("a")), meter(otherKw + kw("a")));
    }
    seconds(130);
    start("");
    assertThat(kw("a")).isCloseTo(7, within(1e-3));
    assertThat(alerts()).contains("silent_meter ");
    send("{'type':'meter','removed':true}");
    assertThat(kw("a")).isEqualTo(10);
    assertThat(alerts()).doesNotContain("silent_meter ");
  }

  @Test
  void meterOfACircuitIsNotCountedAgainAtTheConnection() {
    start(",'circuits':[{'circuit':'shed','limit_kw':12}]");
    send(meter(7), "{'type':'meter','circuit':'shed','power_kw':7}");
    send(
        arrive("in", "14:00", 20, ",'circuit':'shed','priority':1"),
        arrive("out", "14:00", 20, ""));
    assertThat(kw("in")).isCloseTo(5, within(1e-3));
    assertThat(kw("out")).isCloseTo(4, within(1e-3));
  }

  @Test
  void lowestLimitInForceHoldsAndItsIdReplacesIt() {
    start("");
    send(arrive("a", "20:00", 60, ""));
    send(
        limit("grid", 7, "13:00", ""),
        limit("work", 5, "12:40", ",'start':'2026-01-15T12:20:30Z'"));
    assertThat(
            Stream.of("12:20", "12:21", "12:39", "12:40", "13:00")
                .map(minute -> kwAt(time(minute), "a")))
        .containsExactly(7.0, 5.0, 5.0, 7.0, 10.0);

    seconds(60);
    send(limit("grid", 7, "12:00", ""));
    assertThat(kw("a")).isEqualTo(10);
    send(limit("grid", 0, "13:00", dated("12:00")));
    assertThat(kw("a")).isEqualTo(10);
    assertThat(alerts()).containsExactly("ignored_event grid");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void carThatDrawsHalfIsGivenTimeAndLeavesFull(boolean ofAnyLimit) {
    policy(
        "{'limit':16,'hard_limit':true,'min_power':4,'step':'15m',"
            + hourly(0.1, 0.2, 0.3, 0.3, 0.3, 0.05)
            + "}");
    send(arrive("slow", "18:00", 20, ""), arrive("b", "18:00", 40, ""));
    double slowKwh = 0;
    double otherKwh = 0;
    for (int minute = 0; minute < 360; minute++) {
      double slowKw = ofAnyLimit ? kw("slow") / 2 : Math.min(5, kw("slow"));
      slowKwh += slowKw / 60;
      otherKwh += kw("b") / 60;
      clock.pass(Duration.ofSeconds(59));
      send(
          update("slow", "'power_kw':" + slowKw + ",'charged_kwh':" + slowKwh),
          update("b", "'charged_kwh':" + otherKwh + ",'status':'ok'"));
      seconds(1);
    }
    assertThat(slowKwh).isBetween(19.8, 20.3);
    assertThat(otherKwh).isBetween(39.6, 40.3);
  }

  @Test
  void slowCarGivesUpItsRoomUntilItSpeedsUp() {
    start("");
    send(arrive("slow", "14:00", 20, ",'priority':1"), arrive("b", "14:00", 20, ""));
    read("slow", 5, 2);
    assertThat(kw("slow")).isEqualTo(10);
    read("slow", 5, 1);
    assertThat(kw("slow")).isCloseTo(5.35, within(1e-3));
    assertThat(kw("b")).isEqualTo(10);
    read("slow", 5.35, 1);
    assertThat(kw("slow")).isEqualTo(10);
  }

  @Test
  void carThatIsFullEarlyGivesUpItsShareAndIsTriedAgain() {
    start("");
    send(arrive("full", "14:00", 20, ",'priority':1"), arrive("b", "14:00", 20, ""));
    read("full", 0, 1);
    read("full", 10, 1);
    read("full", 0, 2);
    assertThat(kw("full")).isEqualTo(10);
    read("full", 0, 1);
    assertThat(runs("full")).isEmpty();
    assertThat(kw("b")).isEqualTo(10);
    assertThat(alerts()).doesNotContain("at_risk full");

    seconds(120);
    assertThat(kw("full")).isEqualTo(10);
    send(update("full", "'status':'full'"));
    pass(Duration.ofMinutes(30));
    assertThat(runs("full")).isEmpty();
  }

  @Test
  void carThatIgnoresItsLimitIsBookedAtWhatItDraws() {
    start("");
    send(arrive("a", "14:00", 20, ",'priority':1"), arrive("wild", "14:00", 20, ""));
    assertThat(kw("wild")).isCloseTo(6, within(1e-3));
    read("wild", 10, 2);
    assertThat(kw("a")).isCloseTo(5.8, within(1e-3));
    assertThat(alerts()).contains("charger wild");
    read("wild", 6, 1);
    assertThat(kw("a")).isEqualTo(10);
  }

  @Test
  void slowCarIsNoticedWhileProfilesAreConfirmed() {
    start(",'confirm':true");
    send(arrive("slow", "20:00", 60, ",'priority':1"), arrive("wild", "20:00", 60, ""));
    confirm("slow", "wild");
    for (int reading = 0; reading < 20; reading++) {
      seconds(3);
      send(
          update("slow", "'power_kw':" + Math.min(4.5, kw("slow"))),
          update("wild", "'power_kw':10"),
          meter(10 + Math.min(4.5, kw("slow"))));
      confirm("slow", "wild");
    }
    assertThat(kw("slow")).isBetween(4.5, 5.0);
  }

  @Test
  void warningsAreAboutThePolicyAndNotAboutTheControllersOwnLimits() {
    start(",'headroom_kw':3,'circuits':[{'circuit':'shed','limit_kw':12}]");
    send(arrive("in", "14:00", 20, ",'circuit':'shed'"), arrive("out", "14:00", 20, ""));
    send(update("in", "'status':'offline'"));
    assertThat(status().summary())
        .doesNotContain("export_limit", "No session names")
        .contains("leaves out `headroom_kw`. Add 3 kW");
  }

  @Test
  void carThatStatesNothingTakesTheDefaultsAndThenGoesOnLast() {
    start(",'defaults':{'stay':'2h','energy_kwh':10,'max_power_kw':10}");
    send("{'type':'arrive','id':'mute'}");
    assertThat(runs("mute")).containsExactly(run("12:00", "13:00", 10));

    pass(Duration.ofHours(1));
    assertThat(kw("mute")).isEqualTo(10);
    send(arrive("b", "14:00", 10, ""));
    assertThat(kw("b")).isEqualTo(10);
    assertThat(kw("mute")).isCloseTo(6, within(1e-3));
    pass(Duration.ofHours(2));
    assertThat(kw("mute")).isEqualTo(10);
    assertThat(alerts()).isEmpty();
    send(update("mute", "'status':'full'"));
    assertThat(runs("mute")).isEmpty();
  }

  @Test
  void stateOfChargeCorrectsWhatIsLeft() {
    start("");
    send(
        "{'type':'arrive','id':'a','departure':'%s','max_power_kw':10,'battery_kwh':50,'soc':40,'target_soc':80,'efficiency':100}"
            .formatted(time("20:00")));
    pass(Duration.ofMinutes(30));
    assertThat(send(update("a", "'soc_now':50"))).isEmpty();
    send(update("a", "'soc_now':70"));
    assertThat(kwh("a")).isCloseTo(5, within(0.01));
    seconds(1);
    send(update("a", "'charged_kwh':5"));
    assertThat(kwh("a")).isCloseTo(5, within(0.01));
  }

  @Test
  void lineThatAMeterShowsOverIsLoweredAtOnceAndNoOther() {
    startInAmperes("");
    send(
        arrive("one", "14:00", 20, on("L1") + ",'priority':1"),
        arrive("two", "14:00", 20, on("STR")));
    assertAmperes(24, "one");
    assertAmperes(24, "two");
    seconds(30);
    String summary = status().summary();

    accept(meter(34, 24, 20));
    replica.tick();
    assertThat(status().summary()).as("no plan was made").isSameAs(summary);
    assertAmperes(14, "one");
    assertAmperes(24, "two");
    assertThat(status().alerts().items())
        .filteredOn(alert -> alert.kind() == Alert.Kind.OVERLOAD)
        .singleElement()
        .extracting(Alert::message)
        .asString()
        .contains("34 A on L1, above the limit of 24 A");
    seconds(10);
    assertAmperes(14, "one");
    assertAmperes(24, "two");
  }

  @Test
  void otherLoadIsEvenWithoutAmpsAndHeadroomIsEvenToo() {
    startInAmperes(",'headroom_kw':1.38");
    send(meter(6.9), arrive("a", "14:00", 20, on("L2")));
    assertAmperes(24 - 10 - 2, "a");
  }

  @Test
  void linesKeepTheirLoadWhenAMeterStopsGivingAmps() {
    startInAmperes("");
    send(meter(12, 0, 0));
    seconds(10);
    send(meter(6, 0, 0), arrive("a", "20:00", 60, on("L1")));
    assertAmperes(18, "a");
    seconds(30);
    send(meter(0.23 * (24 + 9)));
    assertAmperes(15, "a");
    seconds(90);
    assertThat(alerts()).contains("silent_meter ");
    // L1 counts with its highest 12 A, and with a third of the 3 A that no line has shown.
    assertAmperes(11, "a");
  }

  @Test
  void currentsOfACircuitAreNotCountedAgainAtTheConnection() {
    startInAmperes(",'circuits':[{'circuit':'shed','limit_a':16,'rotation':'L3L1L2'}]");
    send(meter(0, 0, 10), meter(0, 0, 10).replace("{", "{'circuit':'shed',"));
    send(
        arrive("in", "14:00", 20, ",'phases':1,'circuit':'shed','priority':1"),
        arrive("out", "14:00", 20, on("L3")));
    assertAmperes(6, "in");
    assertAmperes(8, "out");
  }

  @Test
  void carWithUnknownLinesCountsOnAllThreeUntilAnUpdateNamesItsLine() {
    startInAmperes("");
    send(
        arrive("vague", "14:00", 20, ",'phases':1,'priority':1"),
        arrive("b", "14:00", 20, on("L3")));
    assertAmperes(24, "vague");
    assertAmperes(0, "b");
    seconds(10);
    send(update("vague", "'rotation':'L2'"));
    assertAmperes(24, "vague");
    assertAmperes(24, "b");
  }

  @Test
  void carWithUnknownLinesDoesNotDischarge() {
    policy("{'limit_a':24,'step':'15m'," + hourly(0.9, 0.1) + "}");
    String battery = ",'battery_kwh':60,'soc':60,'max_discharge_kw':5";
    send(
        arrive("vague", "20:00", 1, battery + ",'phases':1"),
        arrive("known", "20:00", 1, battery + on("L1")));
    assertThat(kw("known")).isNegative();
    assertThat(runs("vague")).allMatch(run -> run.powerKw() > 0);
    assertThat(kwh("vague")).isCloseTo(1, within(0.01));
    assertThat(status().summary()).contains("does not discharge");
  }

  @Test
  void chargerThatRefusesIsBookedOnItsOwnLine() {
    startInAmperes("");
    send(
        arrive("bad", "20:00", 20, on("L1")).replace("_kw':10", "_kw':3.68"),
        arrive("a", "14:00", 20, on("L1")),
        arrive("b", "14:00", 20, on("L2")));
    send(update("bad", "'status':'refusing'"));
    assertAmperes(8, "a");
    assertAmperes(24, "b");
  }

  @Test
  void carThatChargesAtOnceIsHeldToItsLine() {
    startInAmperes("");
    send(arrive("a", "20:00", 5.52, on("L2")));
    seconds(1);
    send(update("a", "'charge_now':true"));
    assertThat(peakKw("a")).isCloseTo(5.52, within(1e-3));
    assertThat(status().alerts().items())
        .extracting(Alert::message)
        .anyMatch(message -> message.contains("L2 of the connection left it only 5.5"));
  }

  @Test
  void slowCarKeepsItsThreePhases() {
    startInAmperes("");
    send(arrive("slow", "14:00", 20, ",'priority':1"), arrive("b", "14:00", 20, on("L1")));
    read("slow", 5, 3);
    assertThat(kw("slow")).isCloseTo(5.35, within(1e-3));
    assertThat(kw("b")).isCloseTo(5.52 - 5.35 / 3, within(1e-3));
  }

  @Test
  void phasesOfThePolicyAndOfTheCircuitCountInPlansAndPayloads() {
    startInAmperes(
        ",'ocpp':{'version':'1.6','unit':'A','phases':2},'circuits':[{'circuit':'post','rotation':'L3'}]");
    send(
        arrive("a", "14:00", 40, ",'rotation':'RST'").replace("_kw':10", "_kw':22"),
        arrive("b", "14:00", 20, ",'circuit':'post'"));
    Map.of("a", 2, "b", 1)
        .forEach(
            (id, phases) -> {
              Object period =
                  at(
                      car(id, "1.6"),
                      "payload",
                      "csChargingProfiles",
                      "chargingSchedule",
                      "chargingSchedulePeriod",
                      0);
              assertThat(number(period, "limit")).isEqualTo(24);
              assertThat(number(period, "numberPhases")).isEqualTo((double) phases);
            });
  }

  /** L1 lets 22.08 kWh through in four hours, and the cars need 22 of them. Prices only fall. */
  @Test
  void linesHoldBeyondTheHorizon() {
    policy(
        "{'limit_a':24,'hard_limit':true,'step':'15m','horizon':'1h',"
            + hourly(0.4, 0.3, 0.2, 0.1)
            + "}");
    send(
        arrive("one", "16:00", 12, on("L1")),
        arrive("three", "16:00", 30, ""),
        arrive("other", "16:00", 3, on("L2")));
    assertThat(kwh("one") + kwh("three") / 3).isCloseTo(22 - 3 * 5.52, within(0.05));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void policyWithTooManyStepsForAmperesIsRefused() {
    assertThatThrownBy(() -> policy("{'limit_a':24,'prices':0.2,'step':'1m','horizon':'14d'}"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("amperes", "20,160", "horizon");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {'type':'meter'} | events[0].power_kw is missing
          {'type':'meter','id':'m','power_kw':1} | events[0].id
          {'type':'meter','power_kw':1,'amps':[1,2]} | is not three currents
          {'type':'meter','power_kw':1,'circuit':'shed'} | "shed" is not in the policy's
          {'type':'limit','id':'x','limit_kw':1} | events[0].end is missing
          {'type':'limit','limit_kw':1,'end':'2026-01-15T13:00'} | events[0].id is missing
          {'type':'limit','id':'x','limit_kw':-1,'end':'2026-01-15T13:00'} | events[0].limit_kw: -1
          {'type':'limit','id':'x','limit_kw':1,'start':'2026-01-15T14:00','end':'2026-01-15T13:00'} | is not after the start
          {'type':'update','id':'a','status':'asleep'} | is not ok, offline, refusing or full
          {'type':'update','id':'a','applied':99} | is after the fleet's latest revision
          {'type':'update','id':'a','power_kw':7400} | Give kW, not watts
          {'type':'update','id':'a','soc_now':101} | events[0].soc_now
          {'type':'arrive','id':'b','energy_kwh':1,'max_power_kw':1} | events[0].departure is missing
          """)
  void badReportsAreRefusedByName(String event, String words) {
    start("");
    send(arrive("a", "20:00", 10, ""));
    assertThatThrownBy(() -> accept(event))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}
