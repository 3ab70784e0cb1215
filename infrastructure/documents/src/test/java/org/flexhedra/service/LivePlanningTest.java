package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.schedule.Run;
import org.junit.jupiter.api.Test;

class LivePlanningTest extends InMemoryLive {
  private static final String PRICES = hourly(0.3, 0.1, 0.2, 0.4);

  @Test
  void carHasWhatItsScheduleGaveItUnlessItsMeterSaysOtherwise() {
    policy("{" + PRICES + "}");
    send(arrive("a", "16:00", 15, ""));
    assertThat(pass(Duration.ofMinutes(90))).isEmpty();
    assertThat(send(update("a", "'charged_kwh':4.98"))).isEmpty();
    replica = newReplica();
    clock.pass(Duration.ofMinutes(15));
    assertThat(send(update("a", "'energy_kwh':17"))).containsExactly("a");
    assertThat(runs("a")).containsExactly(run("13:45", "14:00", 10), run("14:00", "15:00", 7));
    clock.pass(Duration.ofMinutes(15));
    // The reading is a quarter of an hour old, and the car has drawn 2.5 kWh since.
    send(update("a", "'charged_kwh':5.5,'time':'2026-01-15T13:45Z'"));
    assertThat(runs("a")).containsExactly(run("14:00", "15:00", 9));
  }

  @Test
  void clockAloneChangesNoScheduleWhateverTheObjective() {
    for (String goal :
        List.of(
            PRICES + ",'limit':25",
            "'step':'15m'",
            "'signal':18,'step':'1h'",
            PRICES + ",'demand_charge':0.5",
            PRICES + ",'price_slope':0.01",
            PRICES + ",'whole_steps':true",
            PRICES + ",'limit':25,'hard_limit':true")) {
      clock.now = time("12:00");
      fleet = fleets.create(tenant, "Depot").toString();
      policy("{" + goal + "}");
      send(
          IntStream.range(0, 6)
              .mapToObj(car -> arrive("car " + car, (14 + car) + ":00", 8 + 3 * car, ""))
              .toArray(String[]::new));
      for (int turn = 0; turn < 40; turn++) {
        clock.pass(Duration.ofSeconds(677));
        assertThat(send(update("car 5", "'max_power_kw':10")))
            .as(goal.replace(PRICES, "") + " at " + clock.now)
            .isEmpty();
        assertThat(summary().get("status")).isEqualTo("optimal");
      }
    }
  }

  @Test
  void loweredLimitComesBeforeARaisedOneAndProfilesKeepTheirIds() {
    policy(
        "{"
            + hourly(0.1, 0.2)
            + ",'limit':10,'hard_limit':true,'ocpp':{'version':'1.6','unit':'A'}}");
    // The checksums of these two ids are equal.
    send(arrive("plumless", "18:00", 10, ",'station':'s','transaction':'7'"));
    long first = status().revision();
    Object id = at(car("plumless", "1.6"), "payload", "csChargingProfiles", "chargingProfileId");
    clock.pass(Duration.ofMinutes(10));
    assertThat(send(arrive("buckeroo", "18:00", 5, ",'station':'s','charge_now':true")))
        .containsExactly("plumless", "buckeroo");
    assertThat(runs("buckeroo")).containsExactly(run("12:10", "12:40", 10));
    Object otherId =
        at(car("buckeroo", "1.6"), "payload", "csChargingProfiles", "chargingProfileId");
    assertThat(at(car("plumless", "1.6"), "payload", "csChargingProfiles", "chargingProfileId"))
        .isEqualTo(id)
        .isNotEqualTo(otherId);
    assertThat(send(update("buckeroo", "'transaction':'8'"))).containsExactly("buckeroo");
    assertThat(questions.changed(tenant, fleet, first, status().revision()))
        .containsExactly("plumless", "buckeroo");
    assertThat(pass(Duration.ofMinutes(10))).isEmpty();
    send(leave("plumless", ""), update("buckeroo", "'energy_kwh':6"));
    assertThat(at(car("buckeroo", "1.6"), "payload", "csChargingProfiles", "chargingProfileId"))
        .isEqualTo(otherId);
  }

  @Test
  void carThatOutstaysItsWordTakesWhatItLacksAtOnce() {
    policy("{" + PRICES + "}");
    send(arrive("a", "12:30", 10, ""));
    assertThat(pass(Duration.ofMinutes(30))).containsExactly("a");
    assertThat(runs("a")).containsExactly(run("12:30", "13:00", 10));
    assertThat(pass(Duration.ofHours(1))).isEmpty();
  }

  @Test
  void stepsMeanHoldsWhatWasTakenBeforeAPlan() {
    policy("{" + hourly(0.1, 0.2) + ",'limit':5}");
    send(arrive("a", "18:00", 10, ",'min_power_kw':10"));
    Run first = runs("a").get(0);
    clock.now = time("12:00").plusSeconds(3599);
    double takenKwh =
        Duration.between(first.start(), Collections.min(List.of(first.end(), clock.now)))
                .toSeconds()
            / 360.0;
    send(leave("a", ""), arrive("b", "18:00", 10, ""));
    assertThat(
            takenKwh
                + runs("b").stream()
                    .filter(run -> run.start().isBefore(time("13:00")))
                    .mapToDouble(run -> run.powerKw() / 3600)
                    .sum())
        .isBetween(4.99, 5 + 1e-9);
  }

  @Test
  void demandChargeKeepsTheMonthsPeakAndForgetsItInTheNext() {
    policy("{'prices':0.2,'demand_charge':5,'peak_so_far':3,'base_load':2,'step':'1h'}");
    assertThat(number(summary(), "peak_so_far_kw")).isEqualTo(3);
    send(arrive("a", "13:00", 8, ""));
    pass(Duration.ofHours(1));
    assertThat(number(summary(), "peak_so_far_kw")).isEqualTo(10);
    send(update("a", "'charged_kwh':6"), leave("a", ""), arrive("b", "20:00", 12, ""));
    assertThat(number(summary(), "peak_so_far_kw")).isEqualTo(8);
    assertThat(runs("b")).containsExactly(run("13:00", "15:00", 6));
    for (int day = 0; day < 17; day++) {
      assertThat(number(summary(), "peak_so_far_kw")).isEqualTo(8);
      pass(Duration.ofDays(1));
    }
    assertThat(number(summary(), "peak_so_far_kw")).isEqualTo(2);
  }

  @Test
  void withNoPricesSchedulesStandAndNewCarsChargeWithinTheLimits() {
    String site = ",'limit':14,'circuits':[{'circuit':'row','limit_kw':6}]}";
    policy("{" + hourly(0.1, 0.1, 0.2) + site);
    send(arrive("a", "18:00", 10, ""));
    whileFetching =
        () -> {
          throw new InvalidInputException("The market is down.");
        };
    assertThat(changedBy(() -> policy("{'prices':{'feed':'hourly','area':'X'}" + site))).isEmpty();
    assertThat(status().problem()).contains("no prices", "The market is down.");
    assertThat(send(arrive("b", "18:00", 10, ",'circuit':'row'"))).containsExactly("b");
    assertThat(runs("b")).containsExactly(run("12:00", "13:00", 4), run("13:00", "14:00", 6));

    int asked = fetched.size();
    livePrices.refresh();
    assertThat(fetched).hasSize(asked);
    whileFetching = () -> {};
    priceFactor = -1;
    clock.pass(Duration.ofSeconds(10));
    assertThat(changedBy(livePrices::refresh)).containsExactlyInAnyOrder("a", "b");
    assertThat(status().problem()).isNull();
    assertThat(runs("a").get(0).start()).isAfterOrEqualTo(time("16:00"));
  }

  @Test
  void pricesThatEndEarlyAreUsedAsFarAsTheyGo() {
    policy(
        "{'prices':[{'time':'2026-01-15T12:00','value':0.3},{'time':'2026-01-15T13:00','value':0.1}]}");
    send(arrive("a", "14:00", 5, ""));
    assertThat(status().problem()).isNull();
    send(arrive("b", "20:00", 25, ""));
    assertThat(status().problem())
        .contains("`prices` has no value for 2026-01-15 14:00 UTC", "highest");
    assertThat(runs("b")).containsExactly(run("12:00", "14:00", 10), run("14:00", "15:00", 5));
  }

  @Test
  void failedPlanLeavesSchedulesStandingUnlessTheyBreakANewLimit() {
    policy("{" + PRICES + ",'method':'flow','limit':20}");
    send(arrive("a", "18:00", 10, ""));
    assertThat(send(arrive("b", "18:00", 10, ",'battery_kwh':50,'soc':50,'max_discharge_kw':5")))
        .containsExactly("b");
    assertThat(status().problem())
        .contains("No plan could be made", "cannot plan discharging", "stand");
    assertThat(runs("b")).containsExactly(run("12:00", "13:00", 10));
    policy("{" + PRICES + ",'method':'flow','limit':5}");
    assertThat(Stream.of("a", "b").map(this::runs))
        .containsExactlyInAnyOrder(
            List.of(run("12:00", "14:00", 5)), List.of(run("14:00", "16:00", 5)));
    send(leave("b", ""));
    assertThat(status().problem()).isNull();
  }

  @Test
  void batteriesGoOnFromTheirLevelsAndOnlyOcpp21DischargesACar() {
    String site =
        "{"
            + hourly(0.1, 0.5, 0.1)
            + ",'efficiency':'100%','wear':0.01,'horizon':'3h','batteries':[{'id':'store','battery_kwh':10,'soc':50,'max_power_kw':10}],'ocpp':{'version':'%V'}}";
    policy(site.replace("%V", "2.1"));
    send(
        "{'type':'arrive','id':'a','departure':'2026-01-15T15:00Z','max_power_kw':10,'battery_kwh':50,'soc':90,'max_discharge_kw':10}");
    assertThat(runs("store").subList(0, 2))
        .containsExactly(run("12:00", "13:00", 5), run("13:00", "14:00", -10));
    assertThat(car("store", "2.1")).doesNotContainKey("payload");
    assertThat(car("a", "2.1").toString()).contains("setpoint=-10000");
    assertRefused(ErrorKind.INVALID_INPUT, "2.1", () -> car("a", "1.6"));
    assertThat(pass(Duration.ofHours(1))).isEmpty();
    assertThat(send(update("store", "'soc':80"))).containsExactly("store");
    assertThat(runs("store").get(0)).isEqualTo(run("13:00", "14:00", -8));
    pass(Duration.ofMinutes(30));

    policy(site.replace("%V", "1.6"));
    assertThat(runs("a")).allMatch(run -> run.powerKw() > 0);
    assertThat(summary().get("warnings").toString()).contains("only OCPP 2.1");
  }

  @Test
  void siteLearnsToHedgeFromTheCarsThatLeftIt() {
    policy("{" + hourly(0.2, 0.2, 0.2, 0.15) + ",'shortfall_price':1}");
    send(
        IntStream.range(0, 20)
            .mapToObj(car -> arrive("car " + car, "16:00", 10, ""))
            .toArray(String[]::new));
    assertThat(summary().get("warnings").toString()).contains("does not hedge yet");
    assertThat(runs("car 0")).containsExactly(run("15:00", "16:00", 10));
    clock.pass(Duration.ofMinutes(61));
    send(IntStream.range(0, 20).mapToObj(car -> leave("car " + car, "")).toArray(String[]::new));
    liveSessions.settleOld();
    send(arrive("next", "17:00", 5, ""));
    assertThat(runs("next").get(0).start()).isEqualTo(clock.now);
  }

  @Test
  void secondReplicaTakesOverOnceTheHoldHasLapsed() {
    policy("{" + PRICES + "}");
    accept(arrive("a", "16:00", 10, ""));
    replica = newReplica();
    replica.tick();
    assertThat(status().pending()).isEqualTo(1);
    assertThat(pass(Duration.ofSeconds(6))).containsExactly("a");
  }

  @Test
  void chargingAtOnceCostsNoOtherCarItsEnergy() {
    for (String hard : List.of("true", "false")) {
      clock.now = time("12:00");
      fleet = fleets.create(tenant, "Depot").toString();
      policy("{'prices':0.2,'limit':10,'hard_limit':" + hard + "}");
      send(arrive("tight", "14:00", 15, ""), arrive("eager", "20:00", 10, ",'charge_now':true"));
      assertThat(summary().get("status")).isEqualTo("optimal");
      assertThat(runs("eager").get(runs("eager").size() - 1).end()).isEqualTo(time("14:30"));
      assertThat(pass(Duration.ofMinutes(40))).isEmpty();
      pass(Duration.ofHours(2));
      send(arrive("late", "15:00", 40, ""));
      clock.now = time("15:00");
      send(arrive("due", "17:00", 20, ""));
      assertThat(runs("due")).containsExactly(run("15:00", "17:00", 10));
      assertThat(runs("late").get(0).start()).isEqualTo(time("17:00"));
    }
  }
}
