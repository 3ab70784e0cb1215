package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.IncomingSessionFile;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UnusedCircuits;
import org.junit.jupiter.api.Test;

/** No car may leave its circuit, or never reach it, without a word. */
class CircuitsOfAFleetTest extends InMemoryLive {
  private static final String EXPORT = "id,arrival,departure,used,max_power_kw,Row,Note\n";
  private static final String STAY = ",2126-01-15T18:00,2126-01-15T22:00,";
  private static final String TWO_CARS =
      EXPORT + "a" + STAY + "9000,11,left,left\nb" + STAY + "8000,11,right,late\n";
  private static final String IN_WH = "'energy=used:Wh'";
  private static final String WIRING =
      "'circuits': [{'circuit': 'left', 'limit_kw': 5}, {'circuit': 'right', 'limit_kw': 5}]";

  private final FleetQueries queries = new FleetQueries(fleets, memory, requests, fleetDocuments);
  private final UnusedCircuits circuits =
      new UnusedCircuits(fleets, memory, requests, fleetDocuments, clock);

  private static IncomingSessionFile chosen(String text) {
    return new IncomingSessionFile(file(text), Optional.of("export.csv"));
  }

  private String fleetOf(String log, String columns) {
    return fleets
        .create(tenant, "Vans", chosen(log), options("{'column': [" + columns + "]}"))
        .id()
        .toString();
  }

  private List<String> sessions(String fleet) {
    return queries.search(tenant, fleet, "", new ListPage(0, 9)).stream()
        .map(
            listed ->
                listed.session().id() + " " + listed.session().energyKwh() + " " + listed.place())
        .toList();
  }

  private void assertOffers(String fleet, String column, String... offered) {
    assertThatThrownBy(() -> circuits.checkPlan(tenant, fleet, options("{" + WIRING + "}"), column))
        .isInstanceOfSatisfying(
            UnusedCircuits.Refusal.class,
            refusal -> assertThat(refusal.columns()).containsExactly(offered));
  }

  @Test
  void columnOfTheCircuitsNamesIsOfferedAndOutlastsUpdates() {
    String fleet = fleetOf(TWO_CARS, IN_WH);
    fleets.updateSessions(
        tenant,
        fleet,
        chosen(EXPORT + "c" + STAY + "7000,11,,new\nd" + STAY + "6000,11,left,\n"),
        options("{'column': " + IN_WH + "}"));
    assertOffers(fleet, "", "Row");
    assertOffers(fleet, "Note", "Row");
    circuits.checkPlan(tenant, fleet, options("{" + WIRING + "}"), "Row");
    fleets.updateSessions(
        tenant, fleet, file(EXPORT + "b" + STAY + "5000,11,left,\n"), options("{}"));
    assertThat(sessions(fleet))
        .containsExactlyInAnyOrder("a 9.0 left", "b 5.0 left", "c 7.0 ", "d 6.0 left");
    circuits.checkPlan(tenant, fleet, options("{" + WIRING + "}"), "");
  }

  @Test
  void withNoSuchColumnAPersonIsStoppedAndAProgramWarned() {
    String fleet = fleetOf(TWO_CARS, IN_WH);
    // The replaced log must no longer be offered.
    fleets.replaceSessions(tenant, fleet, file(ONE_CAR), options("{}"));
    assertOffers(fleet, "Row");
    String withBattery =
        "{"
            + WIRING
            + ", 'batteries': [{'id': 'store', 'battery_kwh': 9, 'soc': 50, 'max_power_kw': 5,"
            + " 'circuit': 'left'}]}";
    circuits.checkPlan(tenant, fleet, options(withBattery), "");
    for (String request : List.of("{" + WIRING + "}", withBattery)) {
      String plan = plans.submit(tenant, fleet, options(request), "").toString();
      workers.work();
      assertThat(plans.find(tenant, plan).summary())
          .contains("No session names a circuit", "the limits in `circuits` hold for none");
    }
  }

  @Test
  void liveFleetIsStoppedOnlyForSessionsThatAreNotOver() {
    assertThatThrownBy(
            () ->
                circuits.checkPolicy(
                    tenant,
                    fleetOf(TWO_CARS, IN_WH),
                    options("{" + WIRING + "}"),
                    "",
                    placing -> "set"))
        .isInstanceOf(UnusedCircuits.Refusal.class);
    circuits.checkPolicy(
        tenant,
        fleetOf(TWO_CARS.replace("2126", "2006"), IN_WH),
        options("{" + WIRING + "}"),
        "",
        placing -> "set");
  }

  private void save(String fleet, OptionValues policy, String stamp) {
    circuits.checkPolicy(
        tenant,
        fleet,
        policy,
        "Row",
        placing -> livePolicies.setByHand(tenant, fleet, policy, stamp, placing));
  }

  @Test
  void sessionsGetTheirCircuitsOnlyWithAPolicyThatIsAccepted() {
    String fleet = fleetOf(TWO_CARS, IN_WH);
    String pastPrices =
        "'prices': [{'time': '2006-01-01T00:00Z', 'value': 1}, {'time': '2006-01-01T01:00Z',"
            + " 'value': 1}]";
    OptionValues policy = options("{" + WIRING + "}");

    assertThatThrownBy(() -> save(fleet, policy, "older"))
        .hasMessageContaining("nothing was saved");
    assertThatThrownBy(() -> save(fleet, options("{" + WIRING + ", " + pastPrices + "}"), ""))
        .hasMessageContaining("which is past");
    assertThat(sessions(fleet)).containsExactlyInAnyOrder("a 9.0 ", "b 8.0 ");
    save(fleet, policy, "");
    assertThat(sessions(fleet)).containsExactlyInAnyOrder("a 9.0 left", "b 8.0 right");
  }

  @Test
  void planTellsHowEachFileWasReadByTheFilesName() {
    String request =
        "{'prices': {'name': 'spot.csv', 'text': 'time,price_per_kwh\\n00:00,0.3\\n12:00,0.2'},"
            + " 'base_load': {'text': 'time,power_kw\\n00:00,3\\n12:00,2'},"
            + " 'circuits': {'name': 'wiring.csv', 'text': 'circuit,limit_kw\\nleft,5'}}";
    String plan = plans.submit(tenant, fleetOf(ONE_CAR, ""), options(request), "").toString();
    workers.work();

    assertThat(plans.find(tenant, plan).summary())
        .containsPattern("\"source\": ?\"spot.csv\"")
        .containsPattern("\"source\": ?\"wiring.csv\"")
        .containsPattern("\"source\": ?\"base_load\"");
  }

  @Test
  void fileFromElsewhereKeepsOnlyTheCircuitsColumnOrIsWarnedOf() {
    String fleet = fleetOf(TWO_CARS, IN_WH + ", 'circuit=Row'");
    String plain = HEADER + "a" + STAY + "4,11\n";
    StoredFleet before = fleets.find(tenant, fleet);
    assertThat(queries.earlierAnswers(before, file(TWO_CARS)).texts(Option.COLUMN))
        .containsExactly("energy=used:Wh", "circuit=Row");
    assertThat(queries.earlierAnswers(before, file(plain)).texts(Option.COLUMN)).isEmpty();
    assertThat(queries.preview(file(plain), options("{}"), before).warnings())
        .singleElement()
        .asString()
        .contains("this file names none");
    assertThat(fleets.updateSessions(tenant, fleet, file(plain), options("{}")).facts().warnings())
        .singleElement()
        .asString()
        .contains("`column` circuit=NAME");

    assertThat(
            fleets
                .updateSessions(
                    tenant,
                    fleet,
                    file(HEADER.replace("\n", ",Row\n") + "c" + STAY + "3,11,left\n"),
                    options("{}"))
                .facts()
                .warnings())
        .isEmpty();
    assertThat(sessions(fleet)).containsExactlyInAnyOrder("a 4.0 ", "b 8.0 right", "c 3.0 left");
  }
}
