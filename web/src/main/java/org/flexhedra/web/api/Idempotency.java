package org.flexhedra.web.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.UUID;
import java.util.function.Supplier;
import org.flexhedra.service.accounts.IdempotentRequests;
import org.flexhedra.web.http.Bodies;
import org.flexhedra.web.security.CurrentCaller;
import org.jspecify.annotations.Nullable;

/** Hands the request in hand to the guard against repeats. */
@RequestScoped
class Idempotency {
  static final String HEADER = "Idempotency-Key";
  private final RoutingContext http;
  private final CurrentCaller caller;
  private final IdempotentRequests repeats;

  Idempotency(RoutingContext http, CurrentCaller caller, IdempotentRequests repeats) {
    this.http = http;
    this.caller = caller;
    this.repeats = repeats;
  }

  /** Makes something, unless a request with the same key already has, and returns its id. */
  String once(@Nullable String key, Supplier<UUID> make) {
    return (key == null
            ? make.get()
            : repeats.once(caller.get(), key, http.normalizedPath(), Bodies.rawOf(http), make))
        .toString();
  }
}
