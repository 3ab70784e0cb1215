package org.flexhedra.web.http;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.microprofile.context.ThreadContext;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.HeavyWork;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.jboss.logging.MDC;

/** Hands the part of a request that grows with a fleet to the threads for such work. */
@RequestScoped
public class Heavy {
  private static final int SHORT_BYTES = 1 << 16;

  private final RoutingContext http;
  private final HeavyWork work;
  private final MemoryBudget memory;
  private final ThreadContext context;

  Heavy(RoutingContext http, HeavyWork work, MemoryBudget memory, ThreadContext context) {
    this.http = http;
    this.work = work;
    this.memory = memory;
    this.context = context;
  }

  public <T> CompletionStage<T> run(Tenant tenant, Function<Tenant, T> part) {
    String id = RequestIds.of(http.request());
    return work.run(
            tenant.id(),
            context.contextualSupplier(
                () -> {
                  MDC.put(RequestIds.IN_THE_LOG, id);
                  try {
                    return part.apply(tenant);
                  } finally {
                    MDC.remove(RequestIds.IN_THE_LOG);
                  }
                }))
        // Quarkus cancels this when the client goes. As it is a copy, the work still ends its turn.
        .toCompletableFuture();
  }

  /** The same for work that has no answer. */
  public CompletionStage<Void> perform(Tenant tenant, Consumer<Tenant> part) {
    return run(
            tenant,
            same -> {
              part.accept(tenant);
              return tenant;
            })
        .thenRun(() -> {});
  }

  /**
   * The same for work on a body of options, which is read only when its turn has come and there is
   * room.
   */
  public <T> CompletionStage<T> run(
      Tenant tenant, OptionsBody body, List<Option> known, Function<OptionValues, T> part) {
    return run(tenant, body, bytes -> JsonTree.options(bytes, known), part);
  }

  /** The same for a body that has more than options. */
  public <R, T> CompletionStage<T> run(
      Tenant tenant, OptionsBody body, Function<byte[], R> reader, Function<R, T> part) {
    return run(
        tenant,
        same -> {
          byte[] bytes = Bodies.keep(http, Bodies.bytesOf(body.json()));
          return part.apply(
              memory.with(MemoryNeeds.ofRequest(bytes.length), () -> reader.apply(bytes)));
        });
  }

  /**
   * Work on a body's bytes. A short one is served on the request's own thread, as such requests
   * come by the hundred.
   */
  public <T> CompletionStage<T> onBytes(Tenant tenant, OptionsBody body, Function<byte[], T> part) {
    Supplier<T> whole =
        () -> {
          byte[] bytes = Bodies.keep(http, Bodies.bytesOf(body.json()));
          return memory.with(MemoryNeeds.ofRequest(bytes.length), () -> part.apply(bytes));
        };
    boolean isShort =
        Optional.ofNullable(http.request().getHeader("Content-Length"))
            .filter(length -> Long.parseLong(length) <= SHORT_BYTES)
            .isPresent();
    return isShort
        ? CompletableFuture.completedFuture(whole.get())
        : run(tenant, same -> whole.get());
  }
}
