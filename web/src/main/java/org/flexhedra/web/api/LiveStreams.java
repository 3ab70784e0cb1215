package org.flexhedra.web.api;

import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.MultiEmitter;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.flexhedra.service.live.RevisionStreams;
import org.flexhedra.web.views.RevisionView;

/** The open streams of revisions, as server-sent events. */
@Singleton
class LiveStreams {
  // A client that is this far behind is cut off, and can come again with its last event's id.
  private static final int MOST_UNSENT = 256;

  private final Sse sse;
  private final Map<MultiEmitter<? super OutboundSseEvent>, BooleanSupplier> open =
      new ConcurrentHashMap<>();

  LiveStreams(Sse sse) {
    this.sse = sse;
  }

  /** The stream goes on while {@code isAllowed} says so. */
  Multi<OutboundSseEvent> of(RevisionStreams.Subscription revisions, BooleanSupplier isAllowed) {
    return Multi.createFrom()
        .emitter(
            stream -> {
              open.put(stream, isAllowed);
              stream.emit(comment());
              revisions.start(
                  revision ->
                      stream.emit(
                          sse.newEventBuilder()
                              .id(Long.toString(revision.number()))
                              .mediaType(MediaType.APPLICATION_JSON_TYPE)
                              .data(RevisionView.of(revision))
                              .build()));
              stream.onTermination(
                  () -> {
                    revisions.end();
                    open.remove(stream);
                  });
            },
            MOST_UNSENT);
  }

  private OutboundSseEvent comment() {
    return sse.newEventBuilder().comment("live").build();
  }

  /** Keeps proxies from closing a quiet stream, and ends those whose key has been revoked. */
  @Scheduled(
      identity = "streams",
      every = "10s",
      executeWith = Scheduled.SIMPLE,
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void keepAlive() {
    open.forEach(
        (stream, isAllowed) -> {
          if (isAllowed.getAsBoolean()) {
            stream.emit(comment());
          } else {
            stream.complete();
          }
        });
  }

  /** The service waits for open requests before it stops. */
  void endAll(@Observes ShutdownDelayInitiatedEvent stopping) {
    open.keySet().forEach(MultiEmitter::complete);
  }
}
