package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.UUID;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.RiskCause;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Known answers for vehicles and curves in a live fleet. Each battery holds 100 kWh, and has no
 * losses.
 */
class LiveVehiclesTest extends InMemoryLive {
  private static final String RISING =
      "'step':'1h'," + hourly(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8);
  private static final String FALLING =
      "'step':'1h'," + hourly(0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1);
  private static final String TAPER = ",'curve':'0:50 50:50 100:0'";

  @BeforeEach
  void startAtNoon() {
    clock.now = time("12:00");
  }

  private static String stay(
      String id, String arrival, String departure, double tripKwh, String more) {
    return "{'type':'arrive','id':'%s','vehicle':'bus',%s'departure':'%s','battery_kwh':100,'efficiency':100,'max_power_kw':50,'trip_kwh':%s%s}"
        .formatted(
            id,
            arrival.isEmpty() ? "" : "'arrival':'" + time(arrival) + "',",
            time(departure),
            tripKwh,
            more);
  }

  private double kwh(String id) {
    return runs(id).stream()
        .mapToDouble(
            run -> run.powerKw() * Duration.between(run.start(), run.end()).toSeconds() / 3600)
        .sum();
  }

  private void assertKwh(String id, double expected) {
    assertThat(kwh(id)).as(id).isCloseTo(expected, within(0.01));
  }

  private void until(String clockTime) {
    pass(Duration.between(clock.now, time(clockTime)));
  }

  private BoardCar row(String id) {
    return new BoardReader(
            fleets,
            storage.live(),
            policies,
            livePrices,
            new MemoryBudget(1L << 30),
            1 << 20,
            clock)
        .of(tenant, fleet).orElseThrow().cars().stream()
            .filter(car -> car.session().id().equals(id))
            .findFirst()
            .orElseThrow();
  }

  private void twoStays(String prices) {
    policy("{" + prices + "}");
    send(stay("a", "", "14:00", 40, ",'soc':30"), stay("b", "16:00", "18:00", 50, ""));
  }

  @Test
  void cheapStayFillsTheBatteryForTheNextTrip() {
    twoStays(RISING);
    assertKwh("a", 70);
    assertKwh("b", 10);
    assertThat(row("b").soc()).isCloseTo(60, within(0.01));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void nextStayStartsFromWhatTheVehicleReallyLeftWithAlsoAfterARestart() {
    twoStays(RISING);
    until("14:00");
    send(update("a", "'charged_kwh':45"), leave("a", ""));
    assertKwh("b", 35);
    replica = newReplica();
    until("15:00");
    assertKwh("b", 35);

    send(update("a", "'trip_kwh':50"));
    assertKwh("b", 45);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void shortfallCountsAsMadeUpOnTheRoad() {
    twoStays(FALLING);
    until("12:30");
    send(leave("a", ""));
    assertThat(row("b").soc()).isCloseTo(20, within(1e-6));
    assertKwh("b", 50);
  }

  @Test
  void socNowCorrectsThisStayAndTheNext() {
    twoStays(FALLING);
    send(update("a", "'soc_now':90"));
    assertKwh("a", 0);
    assertKwh("b", 20);

    send(update("b", "'soc_now':5"));
    assertKwh("b", 20);
    assertThat(alerts()).containsExactly("ignored_event b");

    until("14:00");
    send(leave("a", ""));
    assertKwh("b", 20);
    until("16:00");
    send(update("b", "'soc_now':35"));
    assertKwh("b", 35);
  }

  @Test
  void levelOutlastsTheOldStayAndItsId() {
    policy("{'prices':0.2}");
    send(stay("a", "", "14:00", 10, ",'soc':70"));
    until("13:00");
    send(leave("a", ""));
    until("14:00");
    send(stay("a", "", "15:00", 10, ""));
    assertThat(row("a").soc()).isCloseTo(60, within(1e-3));
    // A new stay takes over the id, and no leave has come.
    until("16:00");
    send(stay("a", "", "17:00", 10, dated("16:00")));
    assertThat(row("a").soc()).isCloseTo(50, within(1e-3));
    until("17:00");
    send(leave("a", ""));

    pass(Duration.ofDays(5));
    liveSessions.settle(UUID.fromString(fleet));
    pass(Duration.ofHours(1));
    clock.pass(Duration.ofMinutes(1));
    assertThat(storage.live().remembered(UUID.fromString(fleet))).isZero();
    replica = newReplica();
    send(
        stay("c", "", "18:00", 45, "")
            .replace(time("18:00").toString(), clock.now.plusSeconds(7200).toString()));
    assertKwh("c", 25);
  }

  @Test
  void lateReturnBeginsItsAnnouncedStayAndHasNotCharged() {
    policy("{" + RISING + "}");
    send(stay("a", "", "13:00", 40, ",'soc':60,'max_soc':60"), stay("b", "14:00", "18:00", 50, ""));
    until("13:00");
    send(leave("a", ""));
    until("15:30");
    send("{'type':'arrive','id':'b'" + dated("15:30") + "}");
    assertThat(row("b").session().arrival()).isEqualTo(time("15:30"));
    assertThat(row("b").soc()).isCloseTo(20, within(1e-3));
    assertKwh("b", 50);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void overstayShortensOrDropsTheNextStays() {
    twoStays(FALLING);
    send(stay("c", "18:30", "19:30", 30, ""));
    clock.pass(Duration.ofSeconds(1));
    send(update("a", "'departure':'" + time("17:00") + "'"));
    assertThat(row("b").session().arrival()).isEqualTo(time("17:00"));
    assertThat(alerts()).containsExactly("timetable b");
    assertKwh("b", 50);

    clock.pass(Duration.ofSeconds(1));
    send(update("a", "'departure':'" + time("18:15") + "'"));
    assertThat(status().problem()).isNull();
    assertThat(status().alerts().items().stream().map(Alert::message))
        .anyMatch(text -> text.contains("was dropped with its trip"));
    assertKwh("a", 30);
    assertKwh("c", 30);
  }

  @Test
  void earlyReturnEndsAStayWhoseLeaveWasLost() {
    twoStays(FALLING);
    until("13:50");
    send("{'type':'arrive','id':'b','soc':25}");
    assertThat(status().problem()).isNull();
    assertThatThrownBy(() -> row("a")).isInstanceOf(NoSuchElementException.class);
    assertKwh("b", 45);
  }

  @Test
  void stayThatChargesNowPassesItsFullBatteryOn() {
    twoStays(FALLING);
    send(update("a", "'charge_now':true"));
    assertKwh("a", 70);
    until("13:00");
    assertKwh("b", 10);
  }

  @Test
  void uploadedTimetableMayHaveBegunAlready() {
    policy("{" + FALLING + "}");
    String rows =
        "id,vehicle,arrival,departure,battery_kwh,soc,efficiency,max_power_kw,trip_kwh\n"
            + "z,bus,%s,%s,100,90,100,50,30\na,bus,%s,%s,100,,100,50,50\nb,bus,%s,%s,100,,100,50,25\n"
                .formatted(
                    time("08:00"),
                    time("09:00"),
                    time("12:00"),
                    time("14:00"),
                    time("16:00"),
                    time("18:00"));
    changedBy(() -> fleets.replaceSessions(tenant, fleet, file(rows), options("{}")));
    assertKwh("a", 10);
    assertKwh("b", 25);

    send(update("a", "'soc_now':80"));
    clock.pass(Duration.ofSeconds(1));
    changedBy(() -> fleets.replaceSessions(tenant, fleet, file(rows), options("{}")));
    assertKwh("a", 0);
    assertKwh("b", 15);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void tripThatNoBatteryHoldsIsAtRisk() {
    policy("{" + RISING + "}");
    send(stay("a", "", "14:00", 95, ",'soc':30"));
    assertKwh("a", 70);
    assertThat(row("a").shortKwh()).isCloseTo(15, within(0.01));
    assertThat(row("a").causes()).extracting(RiskCause::kind).containsExactly(RiskCause.Kind.TRIP);
  }

  private static String tapering(String departure, String more) {
    return "{'type':'arrive','id':'van','departure':'%s','battery_kwh':100,'efficiency':100,'soc':50,'target_soc':90,'max_power_kw':50%s%s}"
        .formatted(time(departure), TAPER, more);
  }

  /** At a constant power, each hour closes half of what is left to 100%. */
  @Test
  void curveIsKeptAndBlamed() {
    policy("{" + FALLING + "}");
    send(tapering("13:00", ""));
    assertKwh("van", 25);
    assertThat(row("van").shortKwh()).isCloseTo(15, within(0.01));
    assertThat(row("van").causes()).extracting(RiskCause::kind).contains(RiskCause.Kind.CURVE);
  }

  @Test
  void carThatChargesNowKeepsItsCurve() {
    policy("{" + FALLING + "}");
    send(tapering("20:00", ",'max_soc':90,'charge_now':true"));
    assertUnderItsCurve();
    assertKwh("van", 40);
    assertThat(row("van").doneAt()).isBefore(time("14:25"));
  }

  private void assertUnderItsCurve() {
    double soc = 50;
    for (Run run : runs("van")) {
      soc += run.powerKw() * Duration.between(run.start(), run.end()).toSeconds() / 3600;
      assertThat(run.powerKw()).isLessThan(100 - soc + 1e-3);
    }
  }

  /**
   * The van is run second by second on its true curve. With {@code isReplanned}, its target is
   * raised on the way, and it takes the new payload.
   */
  @ParameterizedTest
  @CsvSource({
    "1, 90, 15:00, false",
    "1, 95, 17:00, false",
    "2, 98, 19:00, false",
    "24, 98, 19:00, false",
    "1, 95, 17:00, true",
    "2, 98, 19:00, true"
  })
  void payloadGivesACarItsTargetAlongItsCurve(
      int periods, double target, String departure, boolean isReplanned) {
    policy(
        "{"
            + RISING
            + ",'ocpp':{'version':'1.6','unit':'W','phases':3,'max_periods':"
            + periods
            + "}}");
    send(
        tapering(departure, "")
            .replace("'target_soc':90", "'target_soc':" + (isReplanned ? target - 1 : target)));
    double soc = 50;
    if (isReplanned) {
      soc = socOnPayload(soc, "13:30");
      until("13:30");
      // The site counts what the van takes, and not its limit.
      assertThat(row("van").soc()).isCloseTo(soc, within(0.05));
      send(update("van", "'target_soc':" + target));
    }
    assertThat(socOnPayload(soc, departure)).isGreaterThan(target - 0.05);
    assertThat(row("van").shortKwh()).isZero();
  }

  /** How full the van gets from now until a time, on its present payload. */
  private double socOnPayload(double socNow, String end) {
    Object schedule = at(car("van", "1.6"), "payload", "csChargingProfiles", "chargingSchedule");
    long start = Instant.parse(at(schedule, "startSchedule").toString()).getEpochSecond();
    NavigableMap<Long, Double> limitKw = new TreeMap<>();
    for (Object period : (List<?>) at(schedule, "chargingSchedulePeriod")) {
      limitKw.put(start + (long) number(period, "startPeriod"), number(period, "limit") / 1000);
    }
    double soc = socNow;
    for (long second = clock.now.getEpochSecond(); second < time(end).getEpochSecond(); second++) {
      soc += Math.min(limitKw.floorEntry(second).getValue(), 100 - soc) / 3600;
    }
    return soc;
  }

  /** In 20 minutes at a constant power, the curve lets 37.5 kW through. */
  @ParameterizedTest
  @CsvSource({"30, 29.9", "50, 30"})
  void callRaisesACarOnlyAsFarAsItsCurveAllows(int changeKw, double leastKw) {
    policy("{" + FALLING + "}");
    send(tapering("23:00", ""));
    assertThat(runs("van").get(0).start()).isAfter(time("13:00"));
    send(
        "{'type':'activate','id':'up','change_kw':%s,'start':'%s','end':'%s'}"
            .formatted(changeKw, time("12:10"), time("12:30")));
    assertUnderItsCurve();
    List<PowerSpan> runs =
        runs("van").stream()
            .map(
                run ->
                    new PowerSpan(
                        run.start().getEpochSecond(), run.end().getEpochSecond(), run.powerKw()))
            .toList();
    assertThat(
            PowerSpan.meanKw(runs, time("12:10").getEpochSecond(), time("12:30").getEpochSecond()))
        .isBetween(leastKw, changeKw + 0.1);
  }

  @Test
  void fallbackKeepsCurvesAndTrips() {
    policy(
        "{'step':'1h','prices':[{'time':'%s','value':0.1},{'time':'%s','value':0.1}]}"
            .formatted(time("20:00"), time("21:00")));
    send(
        tapering("20:00", ""),
        stay("a", "", "14:00", 40, ",'soc':90"),
        stay("b", "16:00", "18:00", 50, ""));
    assertThat(status().problem()).contains("no prices");
    assertThat(runs("van"))
        .extracting(run -> Math.round(10 * run.powerKw()) / 10.0)
        .startsWith(25.0, 12.5);
    assertKwh("van", 40);
    assertKwh("b", 20);
  }

  /** The car is a percent fuller than it said, and so draws less than its limit. */
  @Test
  void carThatTapersIsNotSlow() {
    policy("{'step':'1m','horizon':'2h','prices':0.2}");
    send(
        tapering("13:00", ",'charge_now':true")
            .replace("'soc':50,'target_soc':90", "'soc':95,'target_soc':100"));
    for (int minute = 1; minute < 6; minute++) {
      clock.pass(Duration.ofMinutes(1));
      send(update("van", "'power_kw':" + 4.1 * Math.exp(-minute / 60.0)));
    }
    assertThat(row("van").charger()).isEqualTo(ChargerState.Condition.OK);
  }

  @Test
  void badEventsNameTheirFault() {
    policy("{" + RISING + "}");
    String first = stay("a", "", "14:00", 40, ",'soc':30");
    Map.of(
            stay("a", "", "14:00", 40, ""),
            "events[0].soc is missing, and no earlier stay",
            first.replace("'vehicle':'bus',", ""),
            "events[0].trip_kwh needs vehicle and battery_kwh",
            first + "," + stay("b", "13:00", "15:00", 1, ""),
            "events[1].arrival: ",
            stay("a", "", "14:00", -1, ",'soc':30"),
            "events[0].trip_kwh: -1 is not from 0",
            stay("a", "", "14:00", 1, ",'soc':30,'curve':'fast'"),
            "events[0].curve: curve \"fast\" needs from 2",
            arrive("car", "14:00", 5, TAPER),
            "events[0].curve needs battery_kwh and soc")
        .forEach(
            (event, refusal) ->
                assertThatThrownBy(() -> accept(event)).hasMessageContaining(refusal));

    send(stay("a", "", "14:00", 40, ",'soc':30,'energy_kwh':5"));
    assertThat(alerts()).containsExactly("ignored_event a");
  }
}
