package org.flexhedra.web.security;

import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.Optional;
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

  /** The caller of a request, if it has been asked for and is known here. */
  public static Optional<Caller> in(RoutingContext http) {
    return http.user() instanceof io.quarkus.vertx.http.runtime.security.QuarkusHttpUser user
        ? Optional.ofNullable(of(user.getSecurityIdentity()))
        : Optional.empty();
  }

  public Caller get() {
    return of(identity);
  }

  public Tenant tenant() {
    return get().tenant();
  }
}
