package org.flexhedra.ocpp.protocol;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The calls to one charger. OCPP allows one open call each way, so the others wait here. Nothing
 * waits for a reply: the charger's own calls are answered meanwhile.
 */
final class Calls {
  /** Some chargers take a minute to reply. */
  static final Duration PATIENCE = Duration.ofSeconds(75);

  private record Call(String id, String action, String payload, CompletableFuture<Reply> reply) {}

  private final Lane lane;
  private final BiConsumer<String, String> sendWithAction;
  private final Deque<Call> waiting = new ArrayDeque<>();
  private @Nullable Call open;
  private Lane.@Nullable Timer timeOut;
  private boolean isClosed;

  Calls(Lane lane, BiConsumer<String, String> sendWithAction) {
    this.lane = lane;
    this.sendWithAction = sendWithAction;
  }

  CompletionStage<Reply> send(String action, JsonNode payload) {
    return enqueue(action, payload.toString(), waiting::addLast);
  }

  /** Sends a call before all that wait, as a fuse may depend on a profile. */
  CompletionStage<Reply> sendFirst(String action, String payload) {
    return enqueue(action, payload, waiting::addFirst);
  }

  private CompletionStage<Reply> enqueue(String action, String payload, Consumer<Call> place) {
    if (isClosed) {
      return completedFuture(Reply.SILENCE);
    }
    // The id is random, so that a late reply from an earlier connection matches no call of this
    // one.
    Call call = new Call(UUID.randomUUID().toString(), action, payload, new CompletableFuture<>());
    place.accept(call);
    // In a task of its own, so that the reply to a message goes before the calls that it caused.
    lane.execute(this::sendNext);
    return call.reply;
  }

  private void sendNext() {
    if (open == null && !waiting.isEmpty()) {
      Call call = waiting.removeFirst();
      open = call;
      timeOut = lane.after(PATIENCE, () -> end(call.id, Reply.SILENCE));
      sendWithAction.accept(Frame.call(call.id, call.action, call.payload), call.action);
    }
  }

  /** The action of the open call if it has this id, or else the empty text. */
  String actionOf(String id) {
    return open != null && open.id.equals(id) ? open.action : "";
  }

  boolean isIdle() {
    return open == null && waiting.isEmpty();
  }

  /** Ends the open call, if it has this id. A reply that comes after its time is dropped. */
  void end(String id, Reply reply) {
    Call call = open;
    if (call != null && call.id.equals(id)) {
      open = null;
      Objects.requireNonNull(timeOut).cancel();
      call.reply.complete(reply);
      lane.execute(this::sendNext);
    }
  }

  void close() {
    isClosed = true;
    List<Call> unsent = List.copyOf(waiting);
    waiting.clear();
    if (open != null) {
      end(open.id, Reply.SILENCE);
    }
    unsent.forEach(call -> call.reply.complete(Reply.SILENCE));
  }
}
