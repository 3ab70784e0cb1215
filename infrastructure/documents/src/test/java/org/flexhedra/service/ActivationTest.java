package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.service.live.LiveActivations;
import org.flexhedra.service.live.LoadQueries;
import org.flexhedra.service.live.LoadStep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Calls on small fleets, whose answers can be worked out by hand. Each car has 10 kW, and the hours
 * from noon get dearer.
 */
class ActivationTest extends InMemoryLive {
  private static final String RISING = hourly(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8);

  private final LiveActivations calls = new LiveActivations(fleets, storage.live(), clock);
  private final List<String> cars = new ArrayList<>();

  private void site(String options, int count, String departure, double kwh) {
    policy("{'step':'1h'," + RISING + options + "}");
    IntStream.range(0, count).forEach(car -> plugIn("car " + car, departure, kwh));
  }

  private void plugIn(String id, String departure, double kwh) {
    cars.add(id);
    send(arrive(id, departure, kwh, ""));
  }

  private static String activate(String id, double kw, String end, String more) {
    return "{'type':'activate','id':'%s','change_kw':%s,'end':'%s'%s}"
        .formatted(id, kw, time(end), more);
  }

  private Activation call(double kw, String end, String more) {
    send(activate("call", kw, end, more));
    return record();
  }

  private Activation record() {
    return calls.get(tenant, fleet, "call");
  }

  /** The cars' mean load by their runs. */
  private double loadKw(Instant from, Instant to) {
    return cars.stream()
            .flatMap(id -> runs(id).stream())
            .mapToDouble(
                run ->
                    run.powerKw()
                        * Math.max(
                            0,
                            Math.min(run.end().getEpochSecond(), to.getEpochSecond())
                                - Math.max(run.start().getEpochSecond(), from.getEpochSecond())))
            .sum()
        / Duration.between(from, to).toSeconds();
  }

  private void assertLoad(Instant from, Instant to, double kw) {
    for (Instant minute = from; minute.isBefore(to); minute = minute.plusSeconds(60)) {
      assertThat(loadKw(minute, Collections.min(List.of(to, minute.plusSeconds(60)))))
          .as("at %s", minute)
          .isCloseTo(kw, within(0.02));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ",'whole_steps':true",
        ",'hard_limit':true,'limit':45",
        ",'ocpp':{'version':'1.6','unit':'W'}"
      })
  void cutStartsAtItsSecondAndHoldsInEachMinuteOfALongStep(String options) {
    site(options, 4, "20:00", 20);
    clock.pass(Duration.ofSeconds(437));

    Activation call = call(-25, "12:30", ",'rebound_kw':5");

    assertThat(call.firmKw()).isEqualTo(-25);
    assertLoad(clock.now, time("12:30"), 15);
    assertThat(call.minutes())
        .hasSize(23)
        .allSatisfy(minute -> assertThat(minute.baselineKw()).isCloseTo(40, within(1e-6)));
    assertThat(call.greatestReboundKw()).isLessThanOrEqualTo(5);
    assertThat(loadKw(time("14:00"), time("14:30"))).isLessThanOrEqualTo(5);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void raiseThatIsAnnouncedTakesEnergyFromLaterAndStopsAtTheLimit() {
    policy("{'step':'1h','limit':25," + hourly(0.5, 0.5, 0.4, 0.3, 0.2, 0.1) + "}");
    IntStream.range(0, 4).forEach(car -> plugIn("car " + car, "20:00", 10));

    assertThat(call(30, "12:40", ",'start':'" + time("12:20") + "'").firmKw())
        .isCloseTo(25, within(0.02));

    assertLoad(time("12:20"), time("12:40"), 25);
    assertThat(alerts()).containsExactly("activation call");
  }

  @Test
  void cutIsPromisedOnlyAsFarAsDriversCanSpareItAndIsEven() {
    // Each of two cars can spare 5 kWh, which is 6.67 kW over an hour and a half.
    site("", 2, "14:30", 20);

    assertThat(call(-20, "13:30", "").firmKw()).isCloseTo(-10 / 1.5, within(0.07));

    assertThat(loadKw(time("12:00"), time("14:30"))).isCloseTo(40 / 2.5, within(1e-4));
    assertThat(alerts()).containsExactly("activation call");
  }

  @Test
  void reboundBoundsTheCut() {
    // The cars can catch up only from 13:00 to 15:00, at 2 kW.
    site("", 2, "15:00", 10);

    Activation call = call(-20, "13:00", ",'rebound_kw':2");

    assertThat(call.firmKw()).isBetween(-4.0, -3.9);
    assertThat(call.greatestReboundKw()).isLessThanOrEqualTo(2);
  }

  @Test
  void positionIsTheBaselineAndSoldReserveIsDelivered() {
    // The reserve has each car done half an hour early, and the call uses all of that time.
    site(",'position':20,'buy_price':5,'sell_price':0,'reserve':20", 2, "14:30", 20);
    clock.pass(Duration.ofMinutes(10));

    Activation call = call(-20, "12:40", "");

    assertThat(call.baseline().isPosition()).isTrue();
    assertThat(call.firmKw()).isEqualTo(-20);
    pass(Duration.ofMinutes(20));
    plugIn("late", "20:00", 5);
    assertLoad(time("12:30"), time("12:40"), 0);
    assertThat(alerts()).isEmpty();
    assertThat(
            new LoadQueries(fleets, storage.live(), policies, clock)
                .steps(tenant, fleet, zone -> Optional.empty(), zone -> Optional.empty()))
        .extracting(LoadStep::baselineKw)
        .containsOnly(20.0);
  }

  @Test
  void carThatArrivesDuringACutWaitsIfItCanAndElseComesFirst() {
    site("", 1, "20:00", 10);
    call(-10, "12:30", "");
    clock.pass(Duration.ofMinutes(10));

    plugIn("patient", "20:00", 10);
    assertLoad(time("12:10"), time("12:30"), 0);

    plugIn("hurried", "13:10", 10);
    assertLoad(time("12:10"), time("12:30"), 10);
    assertThat(record().minutes()).extracting(Activation.Minute::promisedKw).containsOnly(-10.0);
    assertThat(record().minutes().get(9).deliveredKw()).isCloseTo(-10, within(1e-6));
    assertThat(record().minutes().get(10).deliveredKw()).isCloseTo(0, within(1e-6));
    assertThat(alerts()).containsExactly("activation call");
  }

  @Test
  void sameIdChangesOrEndsTheCallAndKeepsItsBaselineAndItsPast() {
    site("", 4, "20:00", 20);
    call(-10, "12:30", "");
    clock.pass(Duration.ofMinutes(5));
    Activation before = record();

    assertThat(call(-10, "12:30", "").terms()).isEqualTo(before.terms());
    call(-30, "12:45", "");
    assertLoad(time("12:05"), time("12:45"), 10);
    clock.pass(Duration.ofMinutes(3));
    Activation ended = call(-30, "12:00", "");

    assertLoad(time("12:08"), time("13:00"), 40);
    assertThat(ended.minutes())
        .extracting(minute -> Math.round(minute.deliveredKw()))
        .containsExactly(-10L, -10L, -10L, -10L, -10L, -30L, -30L, -30L);
    assertThat(ended.minutes())
        .extracting(Activation.Minute::promisedKw)
        .containsExactly(-10.0, -10.0, -10.0, -10.0, -10.0, -30.0, -30.0, -30.0);
    pass(Duration.ofHours(6));
    assertThat(storage.live().reports(UUID.fromString(fleet)).activations()).isEmpty();
    assertThat(record().minutes()).isEqualTo(ended.minutes());
    assertThatThrownBy(() -> accept(activate("call", -5, "19:00", "")))
        .hasMessageContaining("events[0].id", "ended at");
  }

  @Test
  void callThatIsCalledOffBeforeItBeginsLeavesNothing() {
    site("", 4, "20:00", 20);
    call(-10, "13:30", ",'rebound_kw':1,'start':'" + time("13:00") + "'");

    assertThat(call(-10, "12:00", ",'rebound_kw':1").minutes()).isEmpty();

    assertLoad(time("12:00"), time("14:00"), 40);
  }

  @Test
  void meterGivesTheDeliveryInTheMinutesInWhichItWasRead() {
    site("", 2, "20:00", 20);
    send("{'type':'meter','power_kw':50}");
    call(-10, "12:20", "");
    clock.pass(Duration.ofSeconds(70));
    // The building takes 4 kW more, which the cars then make up for.
    send("{'type':'meter','power_kw':44}");

    assertThat(record().minutes().subList(0, 3))
        .extracting(minute -> Math.round(minute.deliveredKw()), Activation.Minute::isMetered)
        .containsExactly(tuple(-10L, false), tuple(-6L, true), tuple(-10L, false));
    assertLoad(time("12:02"), time("12:20"), 6);
  }

  @Test
  void callsThatCannotBeTakenAreRefusedWithTheirPlace() {
    site("", 1, "20:00", 20);
    clock.pass(Duration.ofMinutes(10));
    assertThat(call(-5, "12:30", ",'start':'" + time("11:00") + "'").terms().start())
        .isEqualTo(clock.now.getEpochSecond());

    Map.of(
            activate("b", -5, "12:05", ""),
            "events[1].end: 2026-01-15 12:05 UTC has passed",
            activate("b", 5, "12:40", ""),
            "events[1].start: the call overlaps",
            activate("b", 0, "12:40", ""),
            "events[1].change_kw",
            activate("b", 5, "12:40", ",'rebound_kw':-1"),
            "events[1].rebound_kw",
            activate("", 5, "12:40", ""),
            "events[1].id is missing",
            "{'type':'activate','id':'b','end':'2026-01-15T13:00'}",
            "events[1].change_kw is missing",
            "{'type':'activate','id':'b','change_kw':5,'end':'2026-01-17T13:00'}",
            "is after the plan")
        .forEach(
            (event, message) ->
                assertThatThrownBy(() -> accept(leave("car 0", ""), event))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(message));

    send(activate("b", -2, "12:50", ",'start':'" + time("12:30") + "'"));
    assertLoad(time("12:10"), time("12:30"), 5);
    assertLoad(time("12:30"), time("12:50"), 8);
    assertThatThrownBy(() -> calls.get(tenant, fleet, "c")).hasMessageContaining("no call");
  }
}
