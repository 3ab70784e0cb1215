package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a live plan gives up where its policy has many steps, and what it warns of. */
class LiveWarningsTest extends InMemoryLive {
  private static final String PRICES = hourly(0.3, 0.1, 0.2, 0.4);
  private static final String BATTERY = ",'battery_kwh':50,'soc':50,'max_discharge_kw':5";

  private String warnings() {
    assertThat(status().problem()).isNull();
    return summary().get("warnings").toString();
  }

  @Test
  void withTooManyStepsACarOnlyChargesAndAllAreStillOptimised() {
    policy("{" + PRICES + ",'step':'1m','horizon':'26h'}");
    send(arrive("plain", "16:00", 10, ""));
    assertThat(warnings()).doesNotContain("discharges");

    send(arrive("two-way", "16:00", 10, BATTERY));
    assertThat(warnings()).contains("No car or battery discharges", "1,500 steps", "1,560");
    assertThat(summary().get("status")).isEqualTo("optimal");
    assertThat(runs("two-way")).containsExactly(run("13:00", "14:00", 10));
    assertThat(runs("plain")).containsExactly(run("13:00", "14:00", 10));

    policy("{" + PRICES + ",'step':'1h','horizon':'26h'}");
    assertThat(warnings()).doesNotContain("discharges");
    assertThat(runs("two-way")).anyMatch(run -> run.powerKw() < 0);
  }

  @Test
  void withTooManyStepsThePlanDoesNotHedge() {
    policy("{" + PRICES + ",'step':'1m','horizon':'26h','shortfall_price':1}");
    send(
        IntStream.range(0, 20)
            .mapToObj(car -> arrive("car " + car, "16:00", 1, ""))
            .toArray(String[]::new));
    clock.pass(Duration.ofMinutes(61));
    send(IntStream.range(0, 20).mapToObj(car -> leave("car " + car, "")).toArray(String[]::new));
    liveSessions.settleOld();
    send(arrive("next", "17:00", 5, ""));
    assertThat(warnings()).contains("does not hedge against", "1,500 steps");
    assertThat(runs("next")).containsExactly(run("13:01", "13:31", 10));
  }
}
