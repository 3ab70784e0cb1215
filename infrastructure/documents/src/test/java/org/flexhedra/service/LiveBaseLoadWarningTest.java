package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A live plan says that the base load is above the limit just when that is so. */
class LiveBaseLoadWarningTest extends InMemoryLive {
  private static final String WARNING = "base load alone";

  /** A row for every five minutes from noon. The values change at 12:15 and at 12:40. */
  private static String rows(int minutes, double first, double second, double third) {
    return IntStream.iterate(0, minute -> minute < minutes, minute -> minute + 5)
        .mapToObj(
            minute ->
                "{'time':'%s','value':%s}"
                    .formatted(
                        time("12:00").plusSeconds(60L * minute),
                        minute < 15 ? first : minute < 40 ? second : third))
        .toList()
        .toString();
  }

  private String warningsAfter(String site, Duration time) {
    clock.now = time("12:00");
    fleet = fleets.create(tenant, "Depot").toString();
    policy("{" + hourly(0.1, 0.2) + ",'step':'1h'," + site + "}");
    send(arrive("a", "16:00", 20, ""));
    clock.pass(time);
    send(arrive("b", "16:00", 5, ""));
    return summary().get("warnings").toString();
  }

  @Test
  void siteWithNoBaseLoadIsNeverWarnedOfIt() {
    for (String limit :
        List.of(rows(2000, 10, 4, 2), rows(2000, 0, 20, 10), rows(380, 0, 5, 5), "10,'ramp':3")) {
      for (String hard : List.of("true", "false")) {
        for (int minutes : new int[] {0, 10, 20, 50}) {
          String site = "'limit':" + limit + ",'hard_limit':" + hard;
          assertThat(warningsAfter(site, Duration.ofMinutes(minutes)))
              .as(site.substring(0, 20) + " after " + minutes + " minutes")
              .doesNotContain(WARNING);
        }
      }
    }
  }

  @Test
  void baseLoadThatIsAboveAHardLimitForPartOfAStepIsWarnedOfUntilThatHasPassed() {
    String site = "'limit':20,'hard_limit':true,'base_load':" + rows(2000, 25, 2, 2);
    assertThat(warningsAfter(site, Duration.ZERO)).contains(WARNING);
    assertThat(warningsAfter(site, Duration.ofMinutes(20))).doesNotContain(WARNING);
  }
}
