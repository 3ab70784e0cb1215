package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.junit.jupiter.api.Test;

class FleetsTest extends InMemory {
  private final Tenant tenant = tenant(new TenantLimits(2, 1, 1, 60, null));
  private final String fleet = fleet(tenant, ONE_CAR + "taxi,2026-01-15T18:00,,1,1\n");

  private Upload stored() {
    return storage.fleets().upload(fleets.find(tenant, fleet).uploadId()).orElseThrow();
  }

  @Test
  void updateGoesByIdAndClearsTheProblemThatItMends() {
    assertThat(stored().skipped()).map(Problem::id).containsExactly("taxi");
    StoredFleet updated =
        fleets.updateSessions(
            tenant, fleet, file(ONE_CAR.replace("van", "taxi")), options("{'zone': 'Asia/Tokyo'}"));
    assertThat(stored().fleet())
        .map(session -> session.id() + " " + session.arrival())
        .containsExactly("van 2026-01-15T18:00:00Z", "taxi 2026-01-15T09:00:00Z");
    assertThat(stored().skipped()).isEmpty();
    assertThat(updated.zone().getId()).isEqualTo("UTC");
  }

  @Test
  void refusedFileChangesNothingAndMakesNoFleet() {
    StoredFleet before = fleets.find(tenant, fleet);
    String two = ONE_CAR.replace("van", "a") + "b,2026-01-15T18:00,2026-01-15T22:00,1,1\n";
    assertRefused(
        ErrorKind.TOO_LARGE,
        "at most 2",
        () -> fleets.updateSessions(tenant, fleet, file(two), options("{}")));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "no ids",
        () ->
            fleets.updateSessions(
                tenant,
                fleet,
                file(ONE_CAR.replace("id,", "").replace("van,", "")),
                options("{}")));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "leave out `strict`",
        () ->
            fleets.replaceSessions(
                tenant, fleet, file(ONE_CAR + "x,,,1,1\n"), options("{'strict': true}")));
    assertRefused(ErrorKind.INVALID_INPUT, "empty", () -> fleet(tenant, ""));
    assertThat(fleets.list(tenant, new ListPage(0, 9))).containsExactly(before);
  }

  @Test
  void anotherTenantsFleetIsAsOneThatDoesNotExist() {
    Tenant other = tenant(TenantLimits.USUAL);
    assertRefused(ErrorKind.NOT_FOUND, "no such fleet", () -> fleets.remove(other, fleet));
    assertRefused(
        ErrorKind.NOT_FOUND, "no such fleet", () -> plans.submit(other, fleet, options("{}"), ""));
    assertRefused(ErrorKind.NOT_FOUND, "no such fleet", () -> fleets.find(tenant, "no id"));
  }
}
