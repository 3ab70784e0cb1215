package org.flexhedra.web.security;

import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.FairTurns;
import org.flexhedra.service.capacity.RequestRates;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jspecify.annotations.Nullable;

/**
 * Holds each tenant to its rate, and to a few requests at once, before any of them has a thread.
 */
public class Admission {
  private static final String TURN = "turn";

  private final RequestRates rates = new RequestRates(System::nanoTime);
  private final FairTurns turns = new FairTurns(16, 1000);

  @ServerRequestFilter(nonBlocking = true, priority = jakarta.ws.rs.Priorities.AUTHORIZATION)
  public Uni<Void> admit(RoutingContext http) {
    Tenant tenant = CurrentCaller.in(http).map(Caller::own).orElse(null);
    if (tenant == null) {
      return Uni.createFrom().voidItem();
    }
    rates.admit(tenant);
    CompletableFuture<Void> ended = new CompletableFuture<>();
    http.addEndHandler(end -> ended.complete(null));
    http.put(TURN, ended);
    if (http.response().closed()) {
      ended.complete(null);
    }
    io.vertx.core.Context own = io.vertx.core.Vertx.currentContext();
    // Not on the thread of the request before it, which is still ending.
    Executor here = next -> own.runOnContext(none -> next.run());
    CompletionStage<Runnable> turn = turns.enter(tenant.id());
    turn.thenAcceptBothAsync(ended, (endTurn, none) -> endTurn.run(), here);
    return Uni.createFrom().completionStage(turn).emitOn(here).replaceWithVoid();
  }

  /** Ends a request's turn early. A stream stays open for hours, and holds no thread. */
  public static void endTurn(RoutingContext http) {
    http.get(TURN, new CompletableFuture<@Nullable Void>()).complete(null);
  }
}
