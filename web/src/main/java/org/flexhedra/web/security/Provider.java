package org.flexhedra.web.security;

import io.quarkus.oidc.runtime.OidcAuthenticationMechanism;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.AuthenticationRedirectException;
import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import org.flexhedra.service.accounts.Caller;
import org.jspecify.annotations.Nullable;

/**
 * Asks the identity provider who somebody is. Quarkus would do so by itself, before any route, but
 * then it also answers the failures, with a bare status.
 */
@Singleton
public class Provider {
  private final OidcAuthenticationMechanism quarkus;
  private final IdentityProviderManager identities;
  private final ProviderCalls calls;

  Provider(
      OidcAuthenticationMechanism quarkus,
      IdentityProviderManager identities,
      ProviderCalls calls) {
    this.quarkus = quarkus;
    this.identities = identities;
    this.calls = calls;
  }

  /** How far a browser's sign-in has come. */
  public sealed interface Step {
    /** The browser is to go on to this address. */
    record Onward(String address) implements Step {}

    /** The provider has vouched for somebody, who may have no account here. */
    record Known(@Nullable Caller caller) implements Step {}

    /** The browser came back from a sign-in that it did not begin, or began too long ago. */
    record Stale() implements Step {}
  }

  /** The caller behind the token of a request to the API. */
  Uni<SecurityIdentity> verify(RoutingContext http) {
    return calls
        .guarded(http, authenticate(http))
        .onItem()
        .ifNull()
        .failWith(AuthenticationFailedException::new);
  }

  /** Sends a browser to the provider, or takes it back from there. */
  public Uni<Step> signIn(RoutingContext http) {
    Uni<Step> step =
        authenticate(http)
            .chain(
                identity ->
                    identity == null
                        ? begin(http)
                        : Uni.createFrom().item(new Step.Known(CurrentCaller.of(identity))));
    return calls
        .guarded(http, step)
        .onFailure(AuthenticationRedirectException.class)
        .recoverWithItem(redirect -> new Step.Onward(redirect.getRedirectUri()))
        .onFailure(AuthenticationFailedException.class)
        .recoverWithItem(new Step.Stale())
        .eventually(() -> endSession(http));
  }

  private Uni<SecurityIdentity> authenticate(RoutingContext http) {
    return Uni.createFrom().deferred(() -> quarkus.authenticate(http, identities));
  }

  private Uni<Step> begin(RoutingContext http) {
    // Sent off again, a browser that keeps no cookies would go round for ever.
    if (http.queryParams().contains("state")) {
      return Uni.createFrom().item(new Step.Stale());
    }
    return quarkus
        .getChallenge(http)
        .map(
            challenge ->
                challenge.status == 302
                    ? new Step.Onward(challenge.getHeaders().values().iterator().next())
                    : new Step.Stale());
  }

  /**
   * The browser gets our own cookie. Quarkus' session ends at once, so that signing out is whole.
   */
  private static void endSession(RoutingContext http) {
    List.copyOf(http.request().cookies()).stream()
        .filter(cookie -> cookie.getName().startsWith("q_session"))
        .forEach(cookie -> cookie.setValue("").setPath(ProviderSignIn.PATH).setMaxAge(0));
  }
}
