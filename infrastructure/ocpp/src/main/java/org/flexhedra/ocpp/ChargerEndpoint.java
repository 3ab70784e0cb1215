package org.flexhedra.ocpp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.websockets.next.OnBinaryMessage;
import io.quarkus.websockets.next.OnClose;
import io.quarkus.websockets.next.OnError;
import io.quarkus.websockets.next.OnOpen;
import io.quarkus.websockets.next.OnPongMessage;
import io.quarkus.websockets.next.OnTextMessage;
import io.quarkus.websockets.next.UserData;
import io.quarkus.websockets.next.WebSocket;
import io.quarkus.websockets.next.WebSocketConnection;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.buffer.Buffer;
import org.flexhedra.ocpp.protocol.Conversation;
import org.flexhedra.ocpp.protocol.Socket;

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
      data.put(
          CONVERSATION,
          Conversation.start(
              charger.version(),
              charger.admitted(),
              new ChargerSocket(connection, charger.channel()),
              threads));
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
    if (fault instanceof Traffic.Flood) {
      conversation.refuseFlood();
    } else if (Traffic.isTooLarge(fault)) {
      conversation.refuse(
          Socket.Closing.TOO_LARGE,
          "The charger sent a message of over "
              + Traffic.MOST_MESSAGE_BYTES / 1024
              + " kB, so its connection was closed.");
    } else {
      conversation.close("The connection broke.");
    }
  }

  @OnClose
  @NonBlocking
  void closed(WebSocketConnection connection) {
    conversationOf(connection).closed();
  }
}
