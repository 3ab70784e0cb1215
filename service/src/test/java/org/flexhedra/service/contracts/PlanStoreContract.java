package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanState;
import org.junit.jupiter.api.Test;

public interface PlanStoreContract extends HasStorage {
  @Test
  default void plansAreListedByTenantOrFleetNewestFirst() {
    Tenant tenant = storage().tenant(1);
    PlanJob first = storage().plan(tenant);
    PlanJob second = storage().plan(tenant);
    PlanJob foreign = storage().plan(storage().tenant(1));
    assertThat(storage().plans().list(JobKind.PLAN, tenant.id(), null, Storage.ALL))
        .containsExactly(second, first);
    assertThat(storage().plans().list(JobKind.PLAN, tenant.id(), first.fleetId(), Storage.ALL))
        .containsExactly(first);
    assertThat(storage().plans().get(tenant.id(), foreign.id())).isEmpty();
    storage().plans().remove(second.id());
    assertThat(storage().plans().list(JobKind.PLAN, tenant.id(), null, Storage.ALL))
        .containsExactly(first);
  }

  @Test
  default void queueTakesNoMoreThanItsLimitEvenAtOnce() {
    Tenant tenant = storage().tenant(1);
    StoredFleet fleet = storage().fleet(tenant);
    assertThat(
            IntStream.range(0, 8)
                .parallel()
                .filter(
                    again ->
                        storage()
                            .plans()
                            .add(
                                PlanJob.queued(
                                    JobKind.PLAN, tenant, fleet, true, "", Storage.nextTime()),
                                new byte[1],
                                3))
                .count())
        .isEqualTo(3);
  }

  @Test
  default void cancelEndsOnlyAPlanThatHasNotEnded() {
    Tenant tenant = storage().tenant(1);
    PlanJob done = storage().plan(tenant);
    storage().queue().finish(storage().queue().claim().orElseThrow(), "{}");
    PlanJob waiting = storage().plan(tenant);
    Stream.of(done, waiting).forEach(plan -> storage().plans().cancel(plan.id()));
    assertThat(Stream.of(done, waiting).map(plan -> storage().now(plan).state()))
        .containsExactly(PlanState.DONE, PlanState.CANCELLED);
  }

  @Test
  default void offerNeedsNoSessionsAndIsListedApartFromPlans() {
    Tenant tenant = storage().tenant(1);
    StoredFleet empty =
        new StoredFleet(UUID.randomUUID(), tenant.id(), "Homes", null, null, Storage.nextTime());
    storage().fleets().add(empty);
    PlanJob offer = PlanJob.queued(JobKind.OFFER, tenant, empty, true, "", Storage.nextTime());
    storage().plans().add(offer, new byte[1], 3);
    PlanJob plan = storage().plan(tenant);

    assertThat(storage().plans().list(JobKind.OFFER, tenant.id(), null, Storage.ALL))
        .containsExactly(offer);
    assertThat(storage().plans().list(JobKind.PLAN, tenant.id(), null, Storage.ALL))
        .containsExactly(plan);
    assertThat(storage().plans().list(JobKind.PLAN, tenant.id(), empty.id(), Storage.ALL))
        .isEmpty();
    assertThat(storage().queue().claim().map(PlanJob::kind)).hasValue(JobKind.OFFER);
  }

  @Test
  default void dispatchOutlastsEveryFleetButNotItsTenant() {
    Tenant tenant = storage().tenant(1);
    StoredFleet fleet = storage().fleet(tenant);
    PlanJob dispatch =
        PlanJob.queued(JobKind.DISPATCH, tenant, null, false, "", Storage.nextTime());
    storage().plans().add(dispatch, new byte[1], 3);

    assertThat(storage().plans().list(JobKind.DISPATCH, tenant.id(), fleet.id(), Storage.ALL))
        .isEmpty();
    storage().fleets().remove(fleet.id());
    assertThat(storage().plans().list(JobKind.DISPATCH, tenant.id(), null, Storage.ALL))
        .containsExactly(dispatch);
    assertThat(storage().queue().claim().map(PlanJob::id)).hasValue(dispatch.id());
    storage().tenants().remove(tenant.id());
    assertThat(storage().plans().get(tenant.id(), dispatch.id())).isEmpty();
  }
}
