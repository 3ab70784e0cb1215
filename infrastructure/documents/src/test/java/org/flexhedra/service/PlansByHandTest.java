package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.IncomingSessionFile;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.PayloadOffer;
import org.junit.jupiter.api.Test;

/** What the pages need of plans and of uploads. */
class PlansByHandTest extends InMemory {
  // The van has a target, the bus an energy, and the taxi cannot discharge.
  private static final String WITH_BATTERIES =
      """
      id,arrival,departure,energy_kwh,max_power_kw,battery_kwh,soc,target_soc,max_discharge_kw,efficiency
      van,2026-01-15T18:00,2026-01-16T06:00,,10,50,60,80,10,100
      bus,2026-01-15T18:00,2026-01-16T06:00,7,10,50,60,,10,100
      taxi,2026-01-15T18:00,2026-01-16T06:00,,10,50,60,70,0,100
      """;
  private static final String ON_THE_FEED = "'prices': {'feed': 'hourly', 'area': 'x'}";

  private final Tenant tenant = tenant(TenantLimits.USUAL);
  private final FleetQueries questions = new FleetQueries(fleets, memory, requests, fleetDocuments);

  private String plan(String log, String request) {
    String id = plans.submit(tenant, fleet(tenant, log), options(request), "").toString();
    workers.work();
    return id;
  }

  @Test
  void planListsBatteriesWithTheEnergyUpToTheirTargets() {
    String plan =
        plan(
            WITH_BATTERIES,
            "{"
                + ON_THE_FEED
                + ", 'batteries': [{'id': 'store', 'battery_kwh': 9, 'soc': 50, 'max_power_kw':"
                + " 5}]}");
    assertThat(results.search(tenant, plan, "", new ListPage(0, 9)))
        .map(
            listed ->
                listed.session().id()
                    + " "
                    + listed.session().minEnergyKwh()
                    + " "
                    + listed.session().isStationary())
        .containsExactly("van 10.0 false", "bus 7.0 false", "taxi 5.0 false", "store 0.0 true");
  }

  @Test
  void onlyTheVersionsThatCanWorkAreOffered() {
    String discharging = plan(WITH_BATTERIES, "{" + ON_THE_FEED + "}");
    PayloadOffer offer = results.offer(tenant, discharging, options("{}"));
    assertThat(offer.versions()).containsExactly("2.1");
    assertThat(offer.refusals()).containsOnlyKeys("1.6", "2.0.1");
    assertThat(offer.warnings())
        .map(Spelling.FIELDS::spell)
        .isNotEmpty()
        .isEqualTo(results.payloads(tenant, discharging, options("{'version': '2.1'}")).warnings());
    String named =
        plan(ONE_CAR.replace("_kw\n", "_kw,transaction\n").replace("10\n", "10,abc\n"), "{}");
    assertThat(results.offer(tenant, named, options("{'after_end': 'off'}")).versions())
        .containsExactly("2.0.1", "2.1");
  }

  @Test
  void faultsOfFilesAreFoundBeforeAPlanIsQueued() {
    String fleet =
        fleet(tenant, ONE_CAR.replace("_kw\n", "_kw,circuit\n").replace("10\n", "10,left\n"));
    String tooShort = "{'text': 'time,value\\n2026-01-15T18:00,1\\n2026-01-15T19:00,1\\n'}";
    String left = "'circuits': [{'circuit': 'left'}], ";
    Map.of(
            "'generation': " + tooShort,
            "generation",
            "'prices': 1, 'export_price': " + tooShort,
            "export_price",
            "'export_limit': " + tooShort,
            "export_limit",
            left + "'circuit_load': {'left': " + tooShort + "}",
            "circuit_load.left",
            left + "'circuit_limit': {'left': " + tooShort + "}",
            "circuit_limit.left",
            "'circuits': [{'circuit': 'right'}]",
            "not in `circuits`",
            left
                + "'batteries': [{'id': 's', 'battery_kwh': 9, 'soc': 50, 'max_power_kw': 5,"
                + " 'circuit': 'x'}]",
            "not in `circuits`",
            "'prices': 1, 'history': {'text': '" + ONE_CAR.replace("\n", "\\n") + "'}",
            "0 stated departures")
        .forEach(
            (request, words) ->
                assertRefused(
                    ErrorKind.INVALID_INPUT,
                    words,
                    () -> questions.checkPlan(tenant, fleet, options("{" + request + "}"))));
  }

  @Test
  void feedThatIsNotYetAskedStopsNoHedge() {
    String fleet = fleet(tenant, ONE_CAR);
    fleets.replaceHistory(
        tenant,
        fleet,
        file(
            HEADER.replace("\n", ",stated_departure\n")
                + IntStream.range(0, 60)
                    .mapToObj(
                        car -> car + ",2026-01-05T08:00,2026-01-05T15:00,5,5,2026-01-05T17:00\n")
                    .collect(Collectors.joining())),
        options("{}"));
    questions.checkPlan(tenant, fleet, options("{" + ON_THE_FEED + ", 'history': 'fleet'}"));
    assertThat(fetched).isEmpty();
  }

  @Test
  void chosenLogsAreKeptWhileTheirSessionsAre() throws IOException {
    String id = fleet(tenant, ONE_CAR);
    StoredFleet fleet = fleets.find(tenant, id);
    assertThat(fleets.logsOf(fleet, false)).as("A program's log").isEmpty();
    for (int day = 1; day <= 11; day++) {
      fleets.updateSessions(
          tenant,
          id,
          new IncomingSessionFile(file(ONE_CAR), Optional.of(day + ".csv")),
          options("{}"));
    }
    fleets.replaceHistory(
        tenant,
        id,
        new IncomingSessionFile(file(WITH_BATTERIES), Optional.of("past.csv")),
        options("{}"));
    assertThat(fleets.logsOf(fleet, false))
        .map(KeptLog::name)
        .hasSize(10)
        .startsWith("2.csv")
        .endsWith("11.csv");
    fleets.replaceSessions(tenant, id, file(ONE_CAR), options("{}"));
    assertThat(fleets.logsOf(fleet, false)).isEmpty();
    String past = fleets.logsOf(fleet, true).get(0).id().toString();
    assertThat(fleets.open(fleets.findLog(tenant, id, past)).readAllBytes())
        .asString(StandardCharsets.UTF_8)
        .isEqualTo(WITH_BATTERIES);
    assertRefused(
        ErrorKind.NOT_FOUND,
        "no such file",
        () -> fleets.findLog(tenant, fleet(tenant, ONE_CAR), past));
    fleets.removeHistory(tenant, id);
    assertThat(fleets.logsOf(fleet, true)).isEmpty();
  }
}
