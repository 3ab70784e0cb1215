package org.flexhedra.ocpp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.websockets.next.OnBinaryMessage;
import io.quarkus.websockets.next.OnClose;
import io.quarkus.websockets.next.OnError;
import io.quarkus.websockets.next.OnOpen;
import io.quarkus.websockets.next.OnPongMessage;
import io.quarkus.websockets.next.OnTextMessage;
import io.quarkus.websockets.next.OpenConnections;
import io.quarkus.websockets.next.UserData;
import io.quarkus.websockets.next.WebSocket;
import io.quarkus.websockets.next.WebSocketConnection;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.buffer.Buffer;
import jakarta.enterprise.event.Observes;
import java.util.Objects;
import org.flexhedra.ocpp.protocol.Conversation;

/** The address that chargers connect to. It runs on the event loop, and only passes frames on. */
@WebSocket(path = "/ocpp/{fleet}/{station}")
class ChargerEndpoint {
  private static final UserData.TypedKey<Conversation> CONVERSATION =
      new UserData.TypedKey<>("conversation");

  private final ChargerThreads threads;

  ChargerEndpoint(ChargerThreads threads) {
    this.threads = threads;
  }

  /** It starts at a connection's first callback. They all run on one thread. */
  private Conversation conversationOf(WebSocketConnection connection) {
    UserData data = connection.userData();
    if (data.get(CONVERSATION) == null) {
      ChargerSignIn.SignedIn charger = data.get(ChargerSignIn.SIGNED_IN);
      Conversation conversation =
          Conversation.start(
              charger.version(),
              charger.admitted(),
              new ChargerSocket(connection, charger.channel(), charger.traffic()),
              threads);
      charger.traffic().belongsTo(conversation);
      data.put(CONVERSATION, conversation);
    }
    return data.get(CONVERSATION);
  }

  @OnOpen
  @NonBlocking
  void opened(WebSocketConnection connection) {
    conversationOf(connection);
  }

  @OnTextMessage
  @NonBlocking
  void text(String frame, WebSocketConnection connection) {
    conversationOf(connection).received(frame);
  }

  @OnBinaryMessage
  @NonBlocking
  void binary(Buffer frame, WebSocketConnection connection) {
    conversationOf(connection).received(frame.toString(UTF_8));
  }

  @OnPongMessage
  @NonBlocking
  void pong(Buffer data, WebSocketConnection connection) {
    conversationOf(connection).ponged();
  }

  @OnError
  @NonBlocking
  void failed(Throwable fault, WebSocketConnection connection) {
    Conversation conversation = conversationOf(connection);
    if (Traffic.isTooLarge(fault)) {
      Traffic.refuseTooLarge(conversation);
    } else {
      conversation.close("The connection broke.");
    }
  }

  @OnClose
  @NonBlocking
  void closed(WebSocketConnection connection) {
    conversationOf(connection).closed();
  }

  /** The chargers then connect to another replica at once, and need not find this one dead. */
  void closeAll(@Observes ShutdownDelayInitiatedEvent stopping, OpenConnections connections) {
    connections.stream()
        .map(connection -> connection.userData().get(CONVERSATION))
        .filter(Objects::nonNull)
        .forEach(conversation -> conversation.close("The service is stopping."));
  }
}
