package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/** The customers. */
@ApplicationScoped
@Transactional
public class Tenants implements PanacheRepositoryBase<TenantRow, UUID> {
  /** Stores a new tenant, and gives it its id. */
  public UUID add(TenantRow tenant) {
    tenant.id = UUID.randomUUID();
    tenant.createdAt = Instant.now();
    persist(tenant);
    return tenant.id;
  }

  /** One tenant. */
  public Optional<TenantRow> get(UUID id) {
    return findByIdOptional(id);
  }

  /** A page of them, the oldest first. */
  public List<TenantRow> page(int offset, int limit) {
    return find("order by createdAt, id").range(offset, offset + limit - 1).list();
  }

  /** Changes a tenant, unless the change throws. */
  public Optional<TenantRow> change(UUID id, Consumer<TenantRow> change) {
    Optional<TenantRow> tenant = findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE);
    tenant.ifPresent(change);
    return tenant;
  }

  /** Deletes a tenant with all that it has. */
  public void remove(UUID id) {
    Sql.update("delete from fleet where tenant_id = ?1", id);
    delete("id", id);
  }
}
