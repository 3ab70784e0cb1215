package org.flexhedra.persistence;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.accounts.TenantStore;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresTenants implements TenantStore, PanacheRepositoryBase<TenantRow, UUID> {
  private final PostgresKeys keys;

  private final Jdbc jdbc;

  PostgresTenants(PostgresKeys keys, Jdbc jdbc) {
    this.jdbc = jdbc;
    this.keys = keys;
  }

  @Override
  public void add(Tenant tenant, ApiKey firstKey) {
    persist(new TenantRow().set(tenant));
    keys.add(firstKey);
  }

  @Override
  @Transactional(Transactional.TxType.SUPPORTS)
  public Optional<Tenant> get(UUID id) {
    return jdbc.first(
        row ->
            new Tenant(
                id,
                row.getString("name"),
                row.getString("solver"),
                new TenantLimits(
                    row.getInt("max_sessions"),
                    row.getInt("max_running"),
                    row.getInt("max_queued"),
                    row.getInt("max_seconds"),
                    row.getObject("max_requests_per_second", Integer.class),
                    row.getInt("max_stations")),
                Jdbc.time(row, "created_at")),
        "select * from tenant where id = ?",
        id);
  }

  @Override
  public List<Tenant> list(ListPage slice) {
    return Sql.slice(find("order by createdAt, id"), slice, TenantRow::toRecord);
  }

  @Override
  public Optional<Tenant> change(UUID id, UnaryOperator<Tenant> change) {
    return findByIdOptional(id, LockModeType.PESSIMISTIC_WRITE)
        .map(row -> row.set(change.apply(row.toRecord())).toRecord());
  }

  @Override
  public void remove(UUID id) {
    Sql.update("delete from fleet where tenant_id = ?1", id);
    delete("id", id);
  }
}
