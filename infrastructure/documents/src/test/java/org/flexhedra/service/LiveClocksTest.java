package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.service.live.CarChange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Events that come late, or from clocks that are fast or slow, are acted on. */
class LiveClocksTest extends InMemoryLive {
  private static final String POLICY = "{" + hourly(0.3, 0.1, 0.2, 0.4) + "}";

  @BeforeEach
  void startAfresh() {
    fleets.remove(tenant, fleet);
    clock.now = time("12:00");
    fleet = fleets.create(tenant, "Depot").toString();
    policy(POLICY);
  }

  /** The time of a clock that is some minutes fast, or no time for null. */
  private String byClock(Integer minutesFast) {
    return minutesFast == null ? "" : ",'time':'" + clock.now.plusSeconds(60L * minutesFast) + "'";
  }

  private void assertGone(String id) {
    assertRefused(ErrorKind.NOT_FOUND, "has left", () -> runs(id));
  }

  @Test
  void carThatIsHeardOfAfterItsDepartureChargesAtOnceUntilItLeaves() {
    policy("{'prices':0.2,'limit':10,'hard_limit':true,'ocpp':{'version':'1.6'}}");
    assertThat(send(arrive("a", "11:30", 5, dated("10:00") + ",'transaction':'7'")))
        .containsExactly("a");
    assertThat(runs("a")).containsExactly(run("12:00", "12:30", 10));
    assertThat(car("a", "1.6").get("payload").toString()).contains("limit=10000");
    clock.now = time("12:10");
    send(leave("a", ""));
    assertGone("a");
    assertThat(alerts()).isEmpty();
  }

  @Test
  void eachEventOfTwoStaysIsActedOnWhicheverOfTwoClocksDatedIt() {
    Integer[] clocks = {null, 0, 3, 8, -3, -8};
    for (int seed = 0; seed < 150 * Integer.getInteger("seeds", 1); seed++) {
      Random random = new Random(seed);
      // The arrivals come from one system, and the other events from another.
      Integer arrivals = clocks[random.nextInt(clocks.length)];
      Integer others = clocks[random.nextInt(clocks.length)];
      try {
        playTwoStays(random, arrivals, others);
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError(
            "Seed " + seed + ", clocks " + arrivals + " and " + others, failure);
      }
    }
  }

  private void playTwoStays(Random random, Integer arrivals, Integer others) {
    startAfresh();
    send(arrive("a", "16:00", 10, byClock(arrivals)));
    assertThat(runs("a")).containsExactly(run("13:00", "14:00", 10));
    clock.pass(Duration.ofSeconds(1 + random.nextInt(120)));
    send(update("a", "'energy_kwh':4" + byClock(others)));
    assertThat(runs("a")).containsExactly(run("13:00", "14:00", 4));
    // The first stay is over within minutes, or lasts for longer than any clock is off.
    boolean isBrief = random.nextBoolean();
    clock.pass(Duration.ofSeconds((isBrief ? 1 : 1200) + random.nextInt(120)));
    send(leave("a", byClock(others)));
    assertGone("a");
    clock.pass(Duration.ofSeconds(1 + random.nextInt(120)));
    replica = newReplica();
    clock.pass(Duration.ofSeconds(6));
    send(arrive("a", "17:00", 7, byClock(arrivals)));
    assertThat(runs("a")).containsExactly(run("13:00", "14:00", 7));
    clock.pass(Duration.ofSeconds(60 + random.nextInt(120)));
    send(leave("a", byClock(others)));
    assertGone("a");
    assertThat(alerts()).doesNotContain("ignored_event a");
  }

  @Test
  void leaveAndUpdateCountAfterAnEventThatWasDatedFarAhead() {
    send(arrive("a", "18:00", 10, dated("13:30")));
    assertThat(runs("a").get(0).start()).isEqualTo(time("13:30"));
    assertThat(alerts()).containsExactly("clock a");
    send(update("a", "'energy_kwh':3" + dated("14:00")));
    clock.now = time("12:01");
    send(update("a", "'energy_kwh':2" + dated("12:01")));
    assertThat(runs("a")).containsExactly(run("13:30", "14:00", 4));
    send(leave("a", dated("12:01")));
    assertGone("a");
  }

  @Test
  void timeOfReceiptCountsThoughTheEventsWaitToBePlanned() {
    accept(arrive("a", "16:00", 10, ""));
    accept(leave("a", dated("12:30")));
    clock.now = time("12:01");
    accept(arrive("a", "17:00", 7, dated("12:01")));
    clock.now = time("12:59");
    send();
    assertThat(runs("a")).containsExactly(run("13:00", "14:00", 7));
  }

  @Test
  void repeatsOfAFastClocksEventsChangeNothingLater() {
    String[] first = {
      arrive("a", "16:00", 10, dated("12:03")),
      update("a", "'energy_kwh':9" + dated("12:04")),
      leave("a", dated("12:05"))
    };
    send(first);
    clock.now = time("12:01");
    send(arrive("a", "17:00", 7, dated("12:01")));
    for (String later : List.of("12:02", "12:30")) {
      clock.now = time(later);
      assertThat(send(first)).isEmpty();
      assertThat(runs("a")).containsExactly(run("13:00", "14:00", 7));
    }
  }

  @Test
  void correctionFromAFastClockKeepsTheStayAndWhatItHasTaken() {
    String stated = ",'arrival':'" + time("12:04") + "','charge_now':true";
    send(arrive("a", "16:00", 10, stated + dated("12:04")));
    assertThat(runs("a")).containsExactly(run("12:00", "13:00", 10));
    clock.now = time("12:30");
    send(arrive("a", "16:00", 15, stated + dated("12:34")));
    assertThat(runs("a")).containsExactly(run("12:30", "13:30", 10));
  }

  @Test
  void chargeNowStartsACarWhoseArrivalIsDatedAhead() {
    send(
        arrive("minutes", "18:00", 5, dated("12:04")),
        arrive("hour", "18:00", 5, dated("13:00")),
        arrive("both", "18:00", 5, dated("13:00") + ",'arrival':'" + time("13:00") + "'"),
        arrive("stated", "18:00", 5, ",'arrival':'" + time("12:08") + "'"),
        arrive("announced", "18:00", 5, ",'arrival':'" + time("15:00") + "'"));
    clock.now = time("12:01");
    List<String> here = List.of("minutes", "hour", "both", "stated");
    here.forEach(id -> events.change(tenant, fleet, new CarChange(id, null, null, true)));
    send(update("announced", "'charge_now':true" + dated("12:01")));
    here.forEach(id -> assertThat(runs(id)).as(id).containsExactly(run("12:01", "12:31", 10)));
    assertThat(runs("announced")).containsExactly(run("15:00", "15:30", 10));
  }

  @Test
  void updateThatOvertakesAFastClocksArrivalCounts() {
    send(update("a", "'charge_now':true,'energy_kwh':5" + dated("12:00")));
    clock.now = time("12:01");
    send(arrive("a", "18:00", 10, dated("12:05")));
    assertThat(runs("a")).containsExactly(run("12:01", "12:31", 10));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void lateEventsOfTheLastStayLeaveTheNextOneAlone() {
    send(arrive("bay", "16:00", 30, dated("11:00")), leave("bay", dated("11:57")));
    send(arrive("bay", "17:00", 7, dated("11:59")));
    send(
        update("bay", "'charged_kwh':29,'time':'2026-01-15T11:58:30Z'"),
        leave("bay", dated("11:56")));
    assertThat(runs("bay")).containsExactly(run("13:00", "14:00", 7));
    assertThat(alerts()).containsExactly("ignored_event bay", "ignored_event bay");
  }

  /** All are within minutes, so that many orders look like a slow clock until the rest has come. */
  @Test
  void anyOrderOfTwoStaysWithinMinutesEndsTheSame() {
    for (int seed = 0; seed < 200 * Integer.getInteger("seeds", 1); seed++) {
      startAfresh();
      clock.now = time("12:00").plus(Duration.ofMinutes(seed % 3 == 0 ? 0 : 10));
      List<String> story =
          new ArrayList<>(
              List.of(
                  arrive("a", "16:00", 10, dated("12:01")),
                  update("a", "'energy_kwh':3,'charged_kwh':1" + dated("12:03")),
                  leave("a", dated("12:05")),
                  arrive("a", "17:00", 7, dated("12:07"))));
      boolean leavesAgain = seed % 2 == 0;
      if (leavesAgain) {
        story.add(leave("a", dated("12:09")));
      }
      Random random = new Random(seed);
      story.add(story.get(random.nextInt(story.size())));
      Collections.shuffle(story, random);
      story.forEach(this::send);
      try {
        if (leavesAgain) {
          assertGone("a");
        } else {
          assertThat(runs("a")).containsExactly(run("13:00", "14:00", 7));
        }
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + story, failure);
      }
    }
  }

  @Test
  void lastReadingFromAFastClockIsNotCreditedToTheNextStay() {
    policy("{'prices':0.2}");
    send(arrive("a", "20:00", 30, ""));
    pass(Duration.ofHours(1));
    send(leave("a", ",'time':'2026-01-15T13:06:00Z'"));
    pass(Duration.ofMinutes(1));
    send(arrive("a", "21:00", 20, ",'time':'2026-01-15T13:01:00Z'"));
    pass(Duration.ofMinutes(1));

    assertThat(send(update("a", "'charged_kwh':11,'time':'2026-01-15T13:05:00Z'"))).isEmpty();
    assertThat(runs("a").stream().mapToDouble(Run::energyKwh).sum()).isGreaterThan(19.5);
  }
}
