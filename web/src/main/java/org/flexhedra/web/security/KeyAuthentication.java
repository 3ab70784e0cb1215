package org.flexhedra.web.security;

import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.spi.runtime.BlockingSecurityExecutor;
import io.quarkus.vertx.http.runtime.security.ChallengeData;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticationMechanism;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.web.http.ContentTypes;

/**
 * Knows a caller of the API by its key, and a browser by its cookie. Neither counts in the other's
 * place.
 */
@Singleton
public class KeyAuthentication implements HttpAuthenticationMechanism {
  private static final String BEARER = "Bearer ";
  private static final Duration TRUST_IN_A_TOKEN = Duration.ofMinutes(5);

  private final Callers callers;
  private final Provider provider;
  private final BlockingSecurityExecutor blocking;

  KeyAuthentication(Callers callers, Provider provider, BlockingSecurityExecutor blocking) {
    this.callers = callers;
    this.provider = provider;
    this.blocking = blocking;
  }

  @Override
  public Uni<SecurityIdentity> authenticate(
      RoutingContext http, IdentityProviderManager providers) {
    boolean isApi = ContentTypes.isApi(http);
    String secret = isApi ? bearerOf(http) : SignInCookie.tokenOf(http);
    // Only what looks like a JWT goes on to the identity provider, so that a mistyped key never
    // does.
    boolean mayBeJwt = isApi && secret.contains(".");
    return blocking
        .executeBlocking(() -> isApi ? callers.withKey(secret) : callers.withToken(secret))
        .chain(
            caller ->
                caller.isPresent()
                    ? Uni.createFrom().item(CurrentCaller.identityOf(caller.get()))
                    : mayBeJwt
                        ? provider.verify(http)
                        : Uni.createFrom().failure(new AuthenticationFailedException()));
  }

  /**
   * What tells whether a request that stays open may go on. A provider's token cannot be asked
   * about again, so it lasts a few minutes.
   */
  public BooleanSupplier stillHolds(RoutingContext http) {
    boolean isApi = ContentTypes.isApi(http);
    String secret = isApi ? bearerOf(http) : SignInCookie.tokenOf(http);
    long start = System.nanoTime();
    return () ->
        secret.contains(".")
            ? System.nanoTime() - start < TRUST_IN_A_TOKEN.toNanos()
            : (isApi ? callers.withKey(secret) : callers.withToken(secret)).isPresent();
  }

  private static String bearerOf(RoutingContext http) {
    String header = Objects.requireNonNullElse(http.request().getHeader("Authorization"), "");
    return header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? header.substring(BEARER.length()).strip()
        : "";
  }

  @Override
  public Uni<ChallengeData> getChallenge(RoutingContext http) {
    return Uni.createFrom().item(new ChallengeData(401, "WWW-Authenticate", "Bearer"));
  }

  /** Before the identity provider's mechanism, which so runs only when this one calls it. */
  @Override
  public int getPriority() {
    return 2 * DEFAULT_PRIORITY;
  }
}
