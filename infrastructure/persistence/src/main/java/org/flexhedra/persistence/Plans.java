package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.persistence.PlanRow.State;
import org.jspecify.annotations.Nullable;

/** The plans, as tenants see them. */
@ApplicationScoped
@Transactional
public class Plans implements PanacheRepositoryBase<PlanRow, UUID> {
  /** The file that holds a plan's request. */
  public static final String REQUEST = "request.json";

  private final PlanFileStore files;

  Plans(PlanFileStore files) {
    this.files = files;
  }

  /** Queues a plan of a fleet's sessions as they were read. Empty if the tenant's queue is full. */
  public Optional<UUID> add(TenantRow tenant, FleetRow fleet, byte[] request) {
    Sql.lock("queue of " + tenant.id);
    if (count("tenantId = ?1 and state = ?2", tenant.id, State.QUEUED) >= tenant.maxQueued) {
      return Optional.empty();
    }
    PlanRow plan = new PlanRow();
    plan.id = UUID.randomUUID();
    plan.tenantId = tenant.id;
    plan.fleetId = fleet.id;
    plan.uploadId = Objects.requireNonNull(fleet.uploadId);
    plan.solver = tenant.solver;
    plan.state = State.QUEUED;
    plan.createdAt = Instant.now();
    persist(plan);
    files.put(plan.id, 0, REQUEST, 0, request);
    return Optional.of(plan.id);
  }

  /** One plan. */
  public Optional<PlanRow> get(UUID tenantId, UUID id) {
    return find("tenantId = ?1 and id = ?2", tenantId, id).firstResultOptional();
  }

  /** A page of a tenant's plans, or of one fleet's, the newest first. */
  public List<PlanRow> page(UUID tenantId, @Nullable UUID fleetId, int offset, int limit) {
    String order = " order by createdAt desc, id";
    return (fleetId == null
            ? find("tenantId = ?1" + order, tenantId)
            : find("tenantId = ?1 and fleetId = ?2" + order, tenantId, fleetId))
        .range(offset, offset + limit - 1)
        .list();
  }

  /** Cancels a plan, unless it has ended. Its worker notices at its next heartbeat. */
  public void cancel(PlanRow plan) {
    Sql.update(
        "update plan set state = 'CANCELLED', finished_at = now() where id = ?1 and state in"
            + " ('QUEUED', 'RUNNING')",
        plan.id);
  }

  /** Deletes a plan with its files. */
  public void remove(PlanRow plan) {
    delete("id", plan.id);
  }
}
