package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanState;
import org.junit.jupiter.api.Test;

public interface PlanQueueContract extends HasStorage {
  @Test
  default void tenantsTakeTurnsWithinTheirLimits() {
    Tenant busy = storage().tenant(2);
    List<PlanJob> many = Stream.generate(() -> storage().plan(busy)).limit(3).toList();
    PlanJob late = storage().plan(storage().tenant(2));
    assertThat(
            Stream.generate(storage().queue()::claim)
                .limit(4)
                .flatMap(Optional::stream)
                .map(PlanJob::id))
        .containsExactly(many.get(0).id(), late.id(), many.get(1).id());
    assertThat(storage().queue().waiting()).isOne();
  }

  @Test
  default void onlyTheLatestAttemptEndsAPlan() {
    PlanQueue queue = storage().queue();
    storage().plan(storage().tenant(1));
    PlanJob stale = queue.claim().orElseThrow();
    queue.recover(Duration.ofHours(1));
    assertThat(queue.renew(stale, "solve 5%")).isTrue();
    assertThat(storage().now(stale).progress()).isEqualTo("solve 5%");
    queue.recover(Duration.ZERO);
    PlanJob latest = queue.claim().orElseThrow();
    assertThat(
            List.of(
                queue.renew(stale, ""),
                queue.finish(stale, "old"),
                queue.fail(stale, "old"),
                queue.finish(latest, "new"),
                queue.fail(latest, "late")))
        .containsExactly(false, false, false, true, false);
    assertThat(storage().now(latest))
        .extracting(PlanJob::state, PlanJob::attempt, PlanJob::summary)
        .containsExactly(PlanState.DONE, 2, "new");
  }

  @Test
  default void planThatKeepsBringingWorkersDownFails() {
    PlanJob plan = storage().plan(storage().tenant(1));
    storage().queue().release(storage().queue().claim().orElseThrow());
    for (int crash = 0; crash < PlanQueue.MOST_CRASHES; crash++) {
      assertThat(storage().queue().claim()).isPresent();
      storage().queue().recover(Duration.ZERO);
    }
    assertThat(storage().now(plan).state()).isEqualTo(PlanState.FAILED);
    assertThat(storage().now(plan).error()).contains("stopped each time");
  }

  @Test
  default void expiryTakesEndedPlansAndUploadsThatNothingPointsTo() {
    Tenant tenant = storage().tenant(1);
    StoredFleet fleet = storage().fleet(tenant);
    PlanJob plan = storage().plan(tenant, fleet);
    StoredFleet later =
        storage()
            .upload(fleet, new Upload(Fleet.of(Storage.van("b").build()), List.of(), List.of()));
    storage().queue().expire(Duration.ZERO);
    storage().plans().cancel(plan.id());
    storage().queue().expire(Duration.ofHours(1));
    assertThat(storage().fleets().upload(plan.uploadId())).isPresent();
    storage().queue().expire(Duration.ZERO);
    assertThat(storage().plans().get(tenant.id(), plan.id())).isEmpty();
    assertThat(storage().fleets().upload(plan.uploadId())).isEmpty();
    assertThat(storage().fleets().upload(later.uploadId())).isPresent();
  }

  @Test
  default void eachTenantMayStartOneSmallPlanOutOfTurn() {
    Tenant tenant = storage().tenant(5);
    StoredFleet fleet = storage().fleet(tenant);
    List<PlanJob> plans =
        Stream.of(false, false, true, true)
            .map(small -> storage().plan(tenant, fleet, small))
            .toList();
    assertThat(storage().queue().claim().map(PlanJob::id)).hasValue(plans.get(0).id());
    assertThat(storage().queue().claimSmall().map(PlanJob::id)).hasValue(plans.get(2).id());
    assertThat(storage().queue().claimSmall()).isEmpty();
  }
}
