package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.junit.jupiter.api.Test;

/** What a live fleet tells people has the site's times, and figures that can be read. */
class LiveWordingTest extends InMemoryLive {
  @Test
  void alertsProblemsAndWarningsHaveLocalTimesAndRoundedFigures() {
    clock.pass(Duration.ofMillis(437_123));
    policy("{" + hourly(0.1) + ",'zone':'Asia/Tokyo','limit':7,'horizon':'2h'}");
    send(arrive("van", "20:00", 70, ""), update("van", "'charged_kwh':3.333333"));
    pass(Duration.ofSeconds(11));
    send(update("van", "'charged_kwh':1.111111"), leave("van", dated("10:00")));
    List<String> messages = new ArrayList<>();
    ((List<?>) summary().get("warnings")).forEach(warning -> messages.add(warning.toString()));
    status().alerts().items().forEach(alert -> messages.add(alert.message()));
    policy(
        "{'zone':'Asia/Tokyo','prices':[{'time':'2026-01-01T00:00Z','value':1},{'time':'2026-01-01T01:00Z','value':1}]}");
    messages.add(status().problem());

    assertThat(String.join("\n", messages))
        .contains(
            "kWh lie after the horizon",
            "from 3.33 to 1.11 kWh",
            "at 2026-01-15 19:00 was ignored",
            "There are no prices for 2026-01-15 21:07.")
        .doesNotContainPattern("\\dT\\d|\\.\\d{3}");
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "2026-01-15 20:00 is not after the arrival, 2026-01-15 21:07",
        () -> accept(arrive("late", "11:00", 5, "")));
  }
}
