package org.flexhedra.service.accounts;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.jspecify.annotations.Nullable;

/** Who is asking: a tenant, or with none the admin. */
public record Caller(@Nullable Tenant own) {
  public static final Caller ADMIN = new Caller(null);

  public boolean isAdmin() {
    return own == null;
  }

  /** The tenant. The admin has no fleets and sees none. */
  public Tenant tenant() {
    if (own == null) {
      throw wrongKind();
    }
    return own;
  }

  void requireAdmin() {
    if (!isAdmin()) {
      throw wrongKind();
    }
  }

  /** The refusal of a tenant where the admin is needed, and the other way round. */
  public static InvalidInputException wrongKind() {
    return new InvalidInputException(
        ErrorKind.FORBIDDEN,
        "This needs the other kind of key. The admin key manages tenants only. Use a tenant's key"
            + " for fleets and plans.");
  }
}
