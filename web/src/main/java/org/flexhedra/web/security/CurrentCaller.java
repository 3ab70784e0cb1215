package org.flexhedra.web.security;

import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import jakarta.enterprise.context.RequestScoped;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Tenant;

/** Who makes the request in hand, on a route that allows only some roles. */
@RequestScoped
public class CurrentCaller {
  public static final String ADMIN = "admin";
  public static final String TENANT = "tenant";
  private static final String ATTRIBUTE = "caller";
  private final SecurityIdentity identity;

  CurrentCaller(SecurityIdentity identity) {
    this.identity = identity;
  }

  static SecurityIdentity identityOf(Caller caller) {
    return QuarkusSecurityIdentity.builder()
        .setPrincipal(
            new QuarkusPrincipal(caller.isAdmin() ? ADMIN : caller.tenant().id().toString()))
        .addRole(caller.isAdmin() ? ADMIN : TENANT)
        .addAttribute(ATTRIBUTE, caller)
        .build();
  }

  static Caller of(SecurityIdentity identity) {
    return identity.getAttribute(ATTRIBUTE);
  }

  public Caller get() {
    return of(identity);
  }

  public Tenant tenant() {
    return get().tenant();
  }
}
