package org.flexhedra.web.core;

import org.flexhedra.persistence.TenantRow;
import org.jspecify.annotations.Nullable;

/** Who is asking: a tenant, or with none the admin. */
public record Caller(@Nullable TenantRow own) {
  /** Whether it is the admin. */
  public boolean isAdmin() {
    return own == null;
  }

  /** The tenant. The admin has no fleets and sees none. */
  public TenantRow tenant() {
    if (own == null) {
      throw new Refusal(403, "The admin key manages tenants only. Use a tenant's key.");
    }
    return own;
  }

  /** Refuses a tenant. */
  public void requireAdmin() {
    if (!isAdmin()) {
      throw new Refusal(403, "Only the admin may do this. Use the admin key.");
    }
  }
}
