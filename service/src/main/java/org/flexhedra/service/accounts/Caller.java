package org.flexhedra.service.accounts;

import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.jspecify.annotations.Nullable;

/**
 * The authenticated sender of a request: either a tenant (a customer's account), or the service's
 * admin, who manages tenants and has no fleets. {@link Callers} makes one from a request's
 * credentials, and the use cases decide by it what is allowed.
 *
 * @param own the tenant, or none for the admin
 * @param name the key or the person, for the audit log
 */
public record Caller(@Nullable Tenant own, String name) {
  public static final Caller ADMIN = new Caller(null, "the admin key");

  /** What goes before a person's name, so that none can pass for a key in the audit log. */
  public static final String PERSON = "user ";

  /** The person's name, if the identity provider gave one. */
  public Optional<String> person() {
    return Optional.of(name)
        .filter(own -> own.startsWith(PERSON))
        .map(own -> own.substring(PERSON.length()));
  }

  /** Whether the request came with this key, or from a browser that signed in with it. */
  public boolean uses(ApiKey key) {
    return name.equals(key.asActor());
  }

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
