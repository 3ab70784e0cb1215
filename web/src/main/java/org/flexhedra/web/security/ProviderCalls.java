package org.flexhedra.web.security;

import io.quarkus.arc.Unremovable;
import io.quarkus.oidc.common.OidcRequestFilter;
import io.quarkus.oidc.common.OidcResponseFilter;
import io.quarkus.oidc.runtime.OidcConfig;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.AuthenticationRedirectException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.VertxException;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.jboss.logging.Logger;

/**
 * Keeps a failing identity provider from holding up a request, and turns the failure into a refusal
 * that says so. Quarkus limits only the time to connect, and would wait for an answer for ever.
 */
@Singleton
@Unremovable
class ProviderCalls implements OidcRequestFilter, OidcResponseFilter {
  private static final Logger LOG = Logger.getLogger(ProviderCalls.class);
  private static final List<Class<?>> NO_ANSWER =
      List.of(
          SocketException.class,
          UnknownHostException.class,
          TimeoutException.class,
          VertxException.class,
          ServerError.class);

  private final Duration patience;

  ProviderCalls(OidcConfig config) {
    patience = OidcConfig.getDefaultTenant(config).connectionTimeout();
  }

  /** Closes a connection soon after its request has given up, so that none stays taken. */
  @Override
  public Uni<Void> filter(OidcRequestFilterContext call) {
    call.request().timeout(patience.plusSeconds(1).toMillis());
    return Uni.createFrom().voidItem();
  }

  /** Quarkus would take a server's error for a verdict on the token. */
  @Override
  public Uni<Void> filter(OidcResponseFilterContext answer) {
    return answer.statusCode() >= 500
        ? Uni.createFrom()
            .failure(new ServerError(answer.statusCode() + " " + answer.responseBody()))
        : Uni.createFrom().voidItem();
  }

  private static final class ServerError extends RuntimeException {
    ServerError(String answer) {
      super(answer.substring(0, Math.min(answer.length(), 500)));
    }
  }

  /** The result of work that may ask the provider, or else a refusal, in good time. */
  <T> Uni<T> guarded(RoutingContext http, Uni<T> work) {
    Context ofTheRequest = http.vertx().getOrCreateContext();
    return work.ifNoItem()
        .after(patience)
        .failWith(() -> new TimeoutException("No answer within " + patience.toSeconds() + " s."))
        // The timer's thread does not know the request's id for the log.
        .emitOn(next -> ofTheRequest.runOnContext(none -> next.run()))
        .onFailure(ProviderCalls::isTheProviders)
        .transform(ProviderCalls::refusal);
  }

  private static boolean isTheProviders(Throwable failure) {
    if (failure instanceof AuthenticationRedirectException
        || causesOf(failure).anyMatch(InvalidInputException.class::isInstance)) {
      return false;
    }
    // A token also fails where the provider could not be asked for the key that signed it.
    return !(failure instanceof AuthenticationFailedException)
        || causesOf(failure)
            .anyMatch(cause -> NO_ANSWER.stream().anyMatch(kind -> kind.isInstance(cause)));
  }

  private static Throwable refusal(Throwable failure) {
    LOG.warnf(
        "The identity provider failed: %s",
        String.join("; ", causesOf(failure).map(Throwable::toString).toList())
            .replaceAll("\\p{C}", " "));
    return new InvalidInputException(
        ErrorKind.UNAVAILABLE,
        "The identity provider did not answer, or its answer could not be used. Try again in a"
            + " moment, or use a key. The service's log has the reason, under this request's id.");
  }

  private static Stream<Throwable> causesOf(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }
}
