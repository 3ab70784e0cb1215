package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.BoardCircuit;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.CarChange;
import org.junit.jupiter.api.Test;

/** What an operator is told of full circuits, of cars at risk, and of changes that do not help. */
class BoardReasonsTest extends InMemoryLive {
  private static final String ON_ROW = ",'circuit':'row'";
  private static final String WIRING =
      ",'circuits':[{'circuit':'hall','limit_kw':%s},{'circuit':'row','parent':'hall','limit_kw':%s}]";

  private final BoardReader boards =
      new BoardReader(fleets, storage.live(), policies, livePrices, memory, 1 << 20, clock);

  private Board board() {
    return boards.of(tenant, fleet).orElseThrow();
  }

  /** Each cause with its circuit, the limit that would do, and its cars. */
  private List<String> risks() {
    return board().risks().stream()
        .map(
            risk -> {
              TightLimit finding = risk.getKey().finding();
              return (risk.getKey().kind() + " " + risk.getKey().circuit()).strip()
                  + (finding == null ? "" : " " + finding.enoughKw())
                  + (finding != null && finding.mayNeedMore() ? " or more " : " ")
                  + risk.getValue().stream().map(car -> car.session().id()).toList();
            })
        .toList();
  }

  private void change(CarChange change) {
    changedBy(() -> events.change(tenant, fleet, change));
  }

  /** Presses the button, and returns the answer, or an empty text. */
  private String chargeNow(String id, boolean isOn) {
    change(new CarChange(id, null, null, isOn));
    return status().alerts().items().stream()
        .filter(alert -> alert.kind() == Alert.Kind.CHARGE_NOW && id.equals(alert.id()))
        .map(Alert::message)
        .findFirst()
        .orElse("");
  }

  @Test
  void circuitThatIsFullForAFifthOfTheStepShowsBoth() {
    policy("{" + hourly(0.1, 0.4) + WIRING.formatted(40, 10) + ",'circuit_load':{'hall':6}}");
    send(arrive("van", "16:00", 2, ON_ROW + ",'charge_now':true"));
    BoardCircuit row = board().circuits().get(0);
    assertThat(row.name()).isEqualTo("row");
    assertThat(new double[] {row.nowKw(), row.shareNow(), row.meanShare()})
        .containsExactly(new double[] {10, 1, 0.2}, within(1e-6));
    assertThat(board().circuits().get(1).nowKw()).isCloseTo(16, within(1e-6));

    pass(Duration.ofMinutes(13));
    assertThat(board().circuits())
        .extracting(
            own -> own.name() + " " + Math.round(own.nowKw()) + " " + Math.round(own.meanKw()))
        .containsExactlyInAnyOrder("row 0 2", "hall 6 8");
  }

  @Test
  void eachCarAtRiskHasItsOwnCauses() {
    policy("{" + hourly(0.1) + WIRING.formatted(100, 12) + "}");
    send(
        arrive("a", "14:00", 15, ON_ROW),
        arrive("b", "14:00", 25, ON_ROW),
        arrive("hurried", "13:00", 30, ",'circuit':'hall'"),
        arrive("calm", "20:00", 5, ON_ROW));
    assertThat(risks()).containsExactly("LIMIT row 17.5 [a, b]", "TIME [hurried, b]");
    pass(Duration.ofMinutes(61));
    assertThat(risks()).contains("OVERDUE [hurried]");
  }

  @Test
  void limitsThatAreSaidToDoLeaveNoCarAtRisk() {
    int seedsAtRisk = 0;
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      fleet = fleets.create(tenant, "Depot").toString();
      Map<String, Double> limits = new HashMap<>();
      List.of("", "hall", "row").forEach(name -> limits.put(name, 6.0 + random.nextInt(16)));
      Runnable setLimits =
          () ->
              policy(
                  "{"
                      + hourly(0.3, 0.1)
                      + ",'base_load':2,'limit':"
                      + limits.get("")
                      + WIRING.formatted(limits.get("hall"), limits.get("row"))
                      + "}");
      setLimits.run();
      send(
          IntStream.range(0, 6)
              .mapToObj(
                  car ->
                      arrive(
                          "car-" + car,
                          (15 + random.nextInt(3)) + ":00",
                          5 + random.nextInt(15),
                          List.of("", ON_ROW, ",'circuit':'hall'").get(random.nextInt(3))))
              .toArray(String[]::new));
      seedsAtRisk += risks().isEmpty() ? 0 : 1;
      board()
          .risks()
          .forEach(risk -> limits.put(risk.getKey().circuit(), risk.getKey().finding().enoughKw()));
      setLimits.run();
      assertThat(board().cars()).as("seed " + seed).noneMatch(BoardCar::isAtRisk);
      livePolicies.remove(tenant, fleet);
      clock.pass(Duration.ofSeconds(67));
    }
    assertThat(seedsAtRisk).isGreaterThan(6);
  }

  @Test
  void fuseIsNamedThoughTheMeansFitAndItsFigureIsNotPromised() {
    String hard = "{" + hourly(0.1) + WIRING.formatted(100, 10) + ",'hard_limit':true}";
    policy(hard);
    send(arrive("a", "12:30", 4, ON_ROW), arrive("b", "12:30", 4, ON_ROW));
    assertThat(risks()).containsExactly("LIMIT row [a, b]");
    send(update("a", "'energy_kwh':20,'departure':'" + time("14:00") + "'"));
    assertThat(risks()).singleElement().asString().startsWith("LIMIT row 14.0 or more");
  }

  @Test
  void limitIsNamedForAStayBeyondThePlan() {
    policy("{" + hourly(0.1) + ",'limit':5,'horizon':'2h'}");
    send(arrive("van", "20:00", 60, ""));
    assertThat(risks()).containsExactly("LIMIT 7.5 or more [van]");
  }

  @Test
  void settingThatKeepsACarShortIsNotBlamedOnALimit() {
    policy("{" + hourly(0.1) + ",'limit':50,'whole_steps':true}");
    send(arrive("van", "13:50", 15, ""));
    assertThat(risks()).containsExactly("SETTINGS [van]");
  }

  @Test
  void chargeNowSaysWhyItChangedNothingAndOtherwiseNothing() {
    policy("{" + hourly(0.4, 0.1) + ",'zone':'Europe/Berlin'}");
    send(
        arrive("waiting", "16:00", 10, ""),
        arrive("hurried", "13:00", 30, ""),
        arrive("full", "16:00", 5, ""),
        update("full", "'charged_kwh':5"),
        arrive("expected", "16:00", 5, ",'arrival':'" + time("15:00") + "'"));
    assertThat(chargeNow("waiting", true)).isEmpty();
    assertThat(chargeNow("hurried", true))
        .isEqualTo(
            "Asking \"hurried\" to charge now, at 2026-01-15 13:00, changed nothing. It was"
                + " charging at full power already.");
    assertThat(chargeNow("full", true)).endsWith("changed nothing. It had all its energy already.");
    assertThat(chargeNow("expected", true)).endsWith("not due to arrive until 2026-01-15 16:00.");

    assertThat(chargeNow("hurried", false)).isEmpty();
    send(leave("full", ""));
    assertThat(alerts()).containsExactly("at_risk hurried", "charge_now expected");
  }

  @Test
  void chargeNowNamesTheLimitThatHoldsTheCarBack() {
    policy("{" + hourly(0.4, 0.1) + WIRING.formatted(100, 10) + "}");
    send(arrive("first", "13:00", 10, ON_ROW), arrive("second", "14:00", 10, ON_ROW));
    assertThat(chargeNow("second", true))
        .endsWith(
            "changed nothing. The circuit \"row\" left it no power, as other cars needed the"
                + " room.");

    send(leave("first", ""), leave("second", ""));
    policy("{" + hourly(0.1) + ",'limit':7,'base_load':3}");
    send(arrive("alone", "14:00", 8, ""));
    assertThat(chargeNow("alone", true))
        .endsWith("changed nothing. The site's limit left it only 4 kW.");
  }

  @Test
  void chargeNowSaysWhyACarThatWasMovedStillWaits() {
    policy("{" + hourly(0.4, 0.4, 0.1) + ",'limit':10}");
    send(arrive("first", "13:00", 10, ""), arrive("second", "18:00", 10, ""));
    assertThat(chargeNow("second", true))
        .contains("did not start it at once. The site's limit left it no power");
    assertThat(runs("second")).containsExactly(run("13:00", "14:00", 10));
  }

  @Test
  void operatorCannotAskForMoreThanTheBatteryHasRoomFor() {
    policy("{" + hourly(0.1) + "}");
    send(
        arrive("half", "20:00", 10, ",'battery_kwh':60,'soc':50"),
        arrive("capped", "20:00", 10, ",'battery_kwh':60,'soc':50,'max_soc':80,'efficiency':90"),
        arrive("sized", "20:00", 10, ",'battery_kwh':38"),
        arrive("unknown", "20:00", 10, ""));
    Map.of("half", "31.5", "capped", "20", "sized", "40")
        .forEach(
            (id, most) -> {
              double kwh = Double.parseDouble(most);
              assertRefused(
                  ErrorKind.INVALID_INPUT,
                  "Give at most " + most + " kWh",
                  () -> events.change(tenant, fleet, new CarChange(id, null, kwh + 0.2, null)));
              change(new CarChange(id, null, kwh, null));
              assertThat(board().car(id).orElseThrow().session().minEnergyKwh()).isEqualTo(kwh);
            });
    change(new CarChange("unknown", null, 70.0, null));
    assertThat(board().car("unknown").orElseThrow().session().minEnergyKwh()).isEqualTo(70);
  }
}
