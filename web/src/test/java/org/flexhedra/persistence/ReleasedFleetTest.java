package org.flexhedra.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.Controller;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.Surroundings;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.junit.jupiter.api.Test;

/**
 * A fleet that a release left live is planned on from its stored rows, at the time of the release's
 * dump.
 */
class ReleasedFleetTest {
  private static final Path DUMP =
      Path.of(
          System.getProperty("flexhedra.root"),
          "web/src/test/resources/releases/0.1.0-ef4a494/database.sql");
  private static final Instant LAST_ROUND = Instant.parse("2025-01-20T17:01:10Z");

  private final List<LiveCar> cars =
      stored("live_car").map(json -> StoredJson.read(json, LiveCar.class)).toList();
  private final List<String> ofFleet = stored("live_fleet").toList();
  private final Policy policy =
      new PolicyOptions(
              JsonTree.options(
                  ofFleet.get(0).getBytes(StandardCharsets.UTF_8), PolicyOptions.OPTIONS),
              LAST_ROUND.minusSeconds(1))
          .policy;
  private final Site site =
      new Site(
          cars, StoredJson.read(ofFleet.get(1), PastLoad.class), SiteReports.NONE, Alerts.NONE, 3);
  private final Controller controller = new Controller(site);

  /** The JSON texts in a table's rows, in order. */
  private static Stream<String> stored(String table) {
    try {
      return Files.readAllLines(DUMP).stream()
          .filter(line -> line.startsWith("INSERT INTO public." + table + " "))
          .flatMap(line -> Pattern.compile("'(\\{[^']*)'").matcher(line).results())
          .map(json -> json.group(1));
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private Decision decide(List<Event> events, Instant now) {
    return controller.decide(
        policy,
        new Surroundings(
            Planner.using(Solvers.installed()).pipeline(),
            policy.settings,
            () -> History.NONE,
            Optional.empty(),
            Surroundings.Guard.NONE,
            Instant.EPOCH),
        events,
        now);
  }

  @Test
  void roundWithNoNewsLeavesEveryScheduleAsTheReleaseMadeIt() {
    Decision decision = decide(List.of(), LAST_ROUND);

    assertThat(decision.plan()).isPresent();
    assertThat(decision.revision().number()).isEqualTo(4);
    assertThat(decision.revision().changes()).isEmpty();
    assertThat(decision.revision().gone()).isEmpty();
    assertThat(cars)
        .hasSize(5)
        .allSatisfy(car -> assertThat(site.car(car.id()).profileId()).isEqualTo(car.profileId()));
    assertThat(site.alerts()).isEqualTo(Alerts.NONE);
  }

  @Test
  void waitingEventsAreServedAndNoChargerIsAskedToConfirm() {
    Instant now = LAST_ROUND.plusSeconds(10);
    Decision decision =
        decide(stored("live_event").map(json -> StoredJson.read(json, Event.class)).toList(), now);

    assertThat(decision.revision().gone()).containsExactly("spare");
    Map.of("van", 30.0, "parked", 14.0, "newcomer", 9.0)
        .forEach(
            (id, kwh) ->
                assertThat(site.car(id).usage().keptKwh(Long.MAX_VALUE, 1))
                    .as(id)
                    .isCloseTo(kwh, within(Schedule.NEAR_KWH)));
    assertThat(site.cars()).allMatch(car -> car.charger().equals(ChargerState.USUAL));
    assertThat(site.reports()).isEqualTo(SiteReports.NONE);
    assertThat(decision.due()).isEqualTo("2025-01-20T18:00:00Z");

    // Under the release, even a reading that changed nothing was planned and made a revision.
    Event reading = Event.update("van", now).chargedKwh(6.5).build();
    assertThat(decide(List.of(reading), now).revision().number()).isEqualTo(5);
  }
}
