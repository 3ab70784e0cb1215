package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanFileStore;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanState;
import org.flexhedra.service.plans.PlanStore;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresPlans implements PlanStore, PanacheRepositoryBase<PlanRow, UUID> {
  private static final String NEWEST_FIRST = " order by createdAt desc, id";
  private final PostgresPlanFiles files;

  PostgresPlans(PostgresPlanFiles files) {
    this.files = files;
  }

  @Override
  public boolean add(PlanJob plan, byte[] request, int mostQueued) {
    Sql.lock("queue of " + plan.tenantId());
    if (count("tenantId = ?1 and state = ?2", plan.tenantId(), PlanState.QUEUED) >= mostQueued) {
      return false;
    }
    persist(PlanRow.of(plan));
    files.put(plan.id(), 0, PlanFileStore.REQUEST, 0, request);
    return true;
  }

  @Override
  public Optional<PlanJob> get(UUID tenantId, UUID id) {
    return find("tenantId = ?1 and id = ?2", tenantId, id)
        .firstResultOptional()
        .map(PlanRow::toRecord);
  }

  @Override
  public List<PlanJob> list(JobKind kind, UUID tenantId, @Nullable UUID fleetId, ListPage slice) {
    return Sql.slice(
        fleetId == null
            ? find("kind = ?1 and tenantId = ?2" + NEWEST_FIRST, kind, tenantId)
            : find(
                "kind = ?1 and tenantId = ?2 and fleetId = ?3" + NEWEST_FIRST,
                kind,
                tenantId,
                fleetId),
        slice,
        PlanRow::toRecord);
  }

  @Override
  public void cancel(UUID id) {
    Sql.update(
        "update plan set state = 'CANCELLED', finished_at = now() where id = ?1 and state in"
            + " ('QUEUED', 'RUNNING')",
        id);
  }

  @Override
  public void remove(UUID id) {
    delete("id", id);
  }
}
