package org.flexhedra.web.security;

import io.quarkus.oidc.IdTokenCredential;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.identity.AuthenticationRequestContext;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.identity.SecurityIdentityAugmentor;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Callers;

/**
 * Turns a JWT that Quarkus has verified into a caller. None of the provider's own roles is kept.
 */
@Singleton
class ProviderTokens implements SecurityIdentityAugmentor {
  private final Callers callers;

  ProviderTokens(Callers callers) {
    this.callers = callers;
  }

  @Override
  public Uni<SecurityIdentity> augment(
      SecurityIdentity verified, AuthenticationRequestContext context) {
    return verified.isAnonymous()
        ? Uni.createFrom().item(verified)
        : context.runBlocking(
            () ->
                callerOf(verified)
                    .map(CurrentCaller::identityOf)
                    .orElseGet(() -> stranger(verified)));
  }

  /** Somebody who signs in with no account here gets no role, and a page that says so. */
  private static SecurityIdentity stranger(SecurityIdentity verified) {
    if (verified.getCredential(IdTokenCredential.class) == null) {
      throw new AuthenticationFailedException();
    }
    return QuarkusSecurityIdentity.builder().setPrincipal(verified.getPrincipal()).build();
  }

  private Optional<Caller> callerOf(SecurityIdentity verified) {
    if (!(verified.getPrincipal() instanceof JsonWebToken token)) {
      return Optional.empty();
    }
    String name = Caller.PERSON + nameOf(token);
    return token.getClaim("flexhedra_tenant") instanceof String id
        ? callers.withTenantId(id, name)
        : Optional.of(new Caller(null, name)).filter(admin -> verified.hasRole("flexhedra-admin"));
  }

  /**
   * What people would know somebody by. Quarkus gives the user name, or failing that the subject,
   * which is often a number.
   */
  private static String nameOf(JsonWebToken token) {
    String subject = textOf(token, "sub");
    return Stream.of(
            token.getName(),
            textOf(token, "name"),
            (textOf(token, "given_name") + " " + textOf(token, "family_name")).strip(),
            textOf(token, "email"))
        .filter(name -> name != null && !name.isBlank() && !name.equals(subject))
        .findFirst()
        .orElse(subject);
  }

  private static String textOf(JsonWebToken token, String claim) {
    return token.getClaim(claim) instanceof String text ? text : "";
  }
}
