package org.flexhedra.web.views;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.service.accounts.AuditEntry;

/** An entry of the audit log. */
@Schema(name = "AuditEntry")
public record AuditView(
    Instant time,
    @Schema(description = "The key or the person.") String actor,
    @Schema(
            description =
                "tenant_created, tenant_changed, tenant_deleted, key_added or key_revoked.")
        String action,
    UUID tenantId,
    String tenantName,
    String detail) {
  public static AuditView of(AuditEntry entry) {
    return new AuditView(
        entry.time().truncatedTo(ChronoUnit.SECONDS),
        entry.actor(),
        Names.ofState(entry.action()),
        entry.tenantId(),
        entry.tenantName(),
        entry.detail());
  }
}
