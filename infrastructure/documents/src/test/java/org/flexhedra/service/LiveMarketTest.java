package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.Overview;
import org.junit.jupiter.api.Test;

/** A live fleet with a position, or with sold reserve. */
class LiveMarketTest extends InMemoryLive {
  private static final String SITE = "'zone':'UTC','step':'30m'," + hourly(0.1, 0.3, 0.3, 0.2, 0.4);

  /** A value for each hour from a time on. */
  private static String series(String name, String from, double... values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            hour ->
                "{'time':'%s','value':%s}"
                    .formatted(time(from).plusSeconds(3600L * hour), values[hour]))
        .collect(Collectors.joining(",", "'" + name + "':[", "]"));
  }

  private double kwh(String id, String from, String to) {
    return PowerSpan.kwhOf(
        PowerSpan.between(
            runs(id).stream()
                .map(
                    run ->
                        new PowerSpan(
                            run.start().getEpochSecond(),
                            run.end().getEpochSecond(),
                            run.powerKw()))
                .toList(),
            time(from).getEpochSecond(),
            time(to).getEpochSecond()));
  }

  private List<String> reserveAlerts() {
    return status().alerts().items().stream()
        .filter(alert -> alert.kind() == Alert.Kind.RESERVE)
        .map(Alert::message)
        .toList();
  }

  @Test
  void energyIsKeptBackForSoldReserveAndNothingIsSoldOutsideItsSeries() {
    policy("{" + SITE + "," + series("reserve", "13:00", 4, 3) + "}");
    send(arrive("van", "18:00", 12, ""));
    assertThat(kwh("van", "12:00", "13:00")).isCloseTo(5, within(1e-4));
    assertThat(kwh("van", "13:00", "13:30")).isCloseTo(2, within(1e-4));
    assertThat(kwh("van", "14:30", "15:00")).isCloseTo(1.5, within(1e-4));
    assertThat(status().problem()).isNull();
    assertThat(number(summary(), "reserve_short_kw")).isZero();
    assertThat(reserveAlerts()).isEmpty();
  }

  @Test
  void alertNamesTheBlockUnderWayAndTheNextUntilTheyAreHeld() {
    policy(
        "{" + SITE + ",'reserve_block':'2h'," + series("reserve", "11:00", 4, 4, 6, 6, 9, 9) + "}");
    assertThat(reserveAlerts())
        .satisfiesExactly(
            first -> assertThat(first).containsSubsequence("11:00", "13:00", "4 kW short"),
            next -> assertThat(next).containsSubsequence("13:00", "15:00", "6 kW short"));

    send(arrive("van", "18:00", 16, ""));
    assertThat(reserveAlerts()).isEmpty();
    assertThat(number(summary(), "reserve_short_kw")).isEqualTo(9);

    pass(Duration.ofMinutes(70));
    assertThat(reserveAlerts())
        .singleElement()
        .asString()
        .containsSubsequence("15:00", "17:00", "9 kW short");
    send(update("van", "'status':'ok'"));
    assertThat(reserveAlerts()).hasSize(1);
  }

  @Test
  void alertTellsWhereALimitLeavesNoRoomToCatchUp() {
    policy(
        "{"
            + SITE
            + ","
            + series("reserve", "12:00", 6)
            + ","
            + series("limit", "12:00", 6, 2, 2)
            + "}");
    send(arrive("van", "14:00", 6, ""));
    assertThat(reserveAlerts())
        .singleElement()
        .asString()
        .contains("2 kW short", "too little room to catch up");
  }

  /**
   * The van holds the 6 kW, but the taxi cannot pause, and takes 10 of the 12 kW that were bought.
   */
  @Test
  void alertTellsWhatACallFromThePositionWouldLack() {
    policy(
        "{"
            + SITE
            + ",'buy_price':0.9,'base_load':1,"
            + series("position", "12:00", 13)
            + ","
            + series("reserve", "12:00", 6)
            + "}");
    send(arrive("van", "18:00", 20, ""));
    assertThat(reserveAlerts()).isEmpty();

    pass(Duration.ofMinutes(10));
    send(arrive("taxi", "13:10", 10, ""));
    assertThat(number(summary(), "reserve_short_kw")).isZero();
    assertThat(reserveAlerts())
        .singleElement()
        .asString()
        .contains("4 kW short", "counts from the position");
  }

  @Test
  void carThatIsASipBehindStillCounts() {
    policy("{" + SITE + "," + series("reserve", "12:00", 10, 10) + "}");
    send(arrive("van", "14:30", 20, ""), arrive("spare", "20:00", 5, ""));
    pass(Duration.ofMinutes(60));
    send(update("van", "'energy_kwh':20.03"));
    assertThat(reserveAlerts()).isEmpty();
  }

  @Test
  void energyIsPaidAtThePricesWhereThePositionEnds() {
    policy(
        "{"
            + SITE
            + ",'buy_price':0.9,"
            + series("sell_price", "12:00", 0, 0)
            + ","
            + series("position", "12:00", 2, 3)
            + "}");
    send(arrive("van", "18:00", 9, ""));
    assertThat(kwh("van", "12:00", "14:00")).isCloseTo(5, within(1e-4));
    assertThat(kwh("van", "15:00", "16:00")).isCloseTo(4, within(1e-4));
    assertThat(status().problem()).isNull();
    assertThat(number(summary(), "imbalance_kwh")).isCloseTo(0, within(1e-4));
    assertThat(number(summary(), "cost")).isCloseTo(2 * 0.1 + 3 * 0.3 + 4 * 0.2, within(1e-4));
    assertThat(summary().get("warnings").toString())
        .containsSubsequence("`position` has no value for", "14:00");
  }

  @Test
  void monthCostsThePositionAndItsImbalance() {
    policy(
        "{"
            + SITE
            + ",'buy_price':0.9,'sell_price':0.05,"
            + series("position", "12:00", 4, 4)
            + "}");
    send(arrive("van", "14:00", 6, ""));
    IntStream.range(0, 4).forEach(step -> pass(Duration.ofMinutes(30)));
    Overview.Month month =
        new BoardReader(fleets, storage.live(), policies, livePrices, memory, 1 << 20, clock)
            .glance(fleets.find(tenant, fleet))
            .orElseThrow()
            .month();
    double position = 4 * 0.1 + 4 * 0.3;
    assertThat(month.cost()).isCloseTo(position - 2 * 0.05, within(1e-4));
    // Uncontrolled, the van takes 5 and 1 kWh where 2 were bought, and then nothing.
    assertThat(month.cost() + month.saving())
        .isCloseTo(position + 3 * 0.9 - 5 * 0.05, within(1e-4));
  }

  @Test
  void fleetsOwnHistoryTellsWhichCarsAreToComeButHoldsNoStepThatHasBegun() {
    fleets.replaceHistory(
        tenant,
        fleet,
        file(
            HEADER
                + IntStream.range(0, 20)
                    .mapToObj(car -> car + ",2026-01-14T12:50Z,2026-01-14T16:00Z,12,10\n")
                    .collect(Collectors.joining())),
        options("{}"));
    policy("{" + SITE + "," + series("reserve", "13:00", 4) + "}");
    send(arrive("van", "18:00", 1, ""));
    assertThat(kwh("van", "12:00", "13:00")).isCloseTo(1, within(1e-4));
    assertThat(reserveAlerts()).isEmpty();
    assertThat(summary().get("warnings").toString()).doesNotContain("hedge");

    pass(Duration.ofHours(1));
    assertThat(reserveAlerts()).singleElement().asString().contains("4 kW short");
  }

  @Test
  void priceForReserveIsRefusedAndExpectedArrivalsAreNot() {
    assertThatThrownBy(() -> policy("{" + SITE + ",'reserve_price':0.1}"))
        .hasMessageContaining("can only hold what is sold");
    policy("{" + SITE + ",'reserve':2,'expect_arrivals':true}");
    assertThat(reserveAlerts()).hasSize(2);
  }
}
