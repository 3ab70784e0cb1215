package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.Overview;
import org.junit.jupiter.api.Test;

/** A live fleet has the warnings and the costs of a plan. */
class LiveCaveatsTest extends InMemoryLive {
  @Test
  void sharedConnectorAndUnevenLinesAreWarnedOfWhileTheCarsAreThere() {
    String place = ",'station':'post','connector':1,'phases':1";
    policy("{'prices':0.2,'limit':43.47,'hard_limit':true}");
    send(arrive("a", "18:00", 10, place), arrive("b", "18:00", 10, place));
    assertThat(summary().toString()).contains("are both on connector 1", "fewer than three phases");
    send(leave("a", ""));
    assertThat(summary().toString()).doesNotContain("are both on", "fewer than three phases");
  }

  @Test
  void phasesOfThePolicyCountForCarsThatStateNone() {
    String site =
        "{'prices':0.2,'limit':22,'hard_limit':true,'ocpp':{'version':'1.6','phases':%d}}";
    policy(site.formatted(3));
    send(arrive("a", "18:00", 10, ""));
    assertThat(summary().toString()).doesNotContain("fewer than three phases");
    policy(site.formatted(1));
    assertThat(summary().toString()).contains("fewer than three phases");
  }

  @Test
  void monthOfASiteThatOnlyExportsIsNotPaidTheDemandCharge() {
    policy("{'prices':0.2,'export_price':0.02,'generation':30,'demand_charge':5,'step':'1h'}");
    send(arrive("a", "14:00", 4, ""));
    pass(Duration.ofHours(3));
    BoardReader boards =
        new BoardReader(fleets, storage.live(), policies, livePrices, memory, 1 << 20, clock);
    Overview.Month month = boards.glance(fleets.find(tenant, fleet)).orElseThrow().month();
    assertThat(month.cost()).isCloseTo(4 * 0.02, within(1e-6));
    assertThat(month.saving()).isCloseTo(0, within(1e-6));
  }
}
