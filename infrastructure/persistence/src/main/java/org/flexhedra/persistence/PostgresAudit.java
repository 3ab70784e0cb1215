package org.flexhedra.persistence;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.AuditEntry;
import org.flexhedra.service.accounts.AuditStore;

@ApplicationScoped
@Transactional
@StorageErrors
class PostgresAudit implements AuditStore {
  @Override
  public void add(AuditEntry entry) {
    Sql.update(
        "insert into audit (time, actor, action, tenant_id, tenant_name, detail) values (?1, ?2,"
            + " ?3, ?4, ?5, ?6)",
        entry.time(),
        entry.actor().replace('\0', ' '),
        entry.action().name(),
        entry.tenantId(),
        entry.tenantName(),
        entry.detail());
  }

  @Override
  public List<AuditEntry> list(ListPage slice) {
    return Sql.list(
            Object[].class,
            "select time, actor, action, tenant_id, tenant_name, detail from audit order by number"
                + " desc offset ?1 limit ?2",
            slice.offset(),
            slice.limit())
        .stream()
        .map(
            row ->
                new AuditEntry(
                    (Instant) row[0],
                    (String) row[1],
                    AuditEntry.Action.valueOf((String) row[2]),
                    (UUID) row[3],
                    (String) row[4],
                    (String) row[5]))
        .toList();
  }
}
