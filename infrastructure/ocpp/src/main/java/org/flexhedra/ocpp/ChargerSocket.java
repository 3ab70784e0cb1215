package org.flexhedra.ocpp;

import io.netty.channel.Channel;
import io.quarkus.websockets.next.CloseReason;
import io.quarkus.websockets.next.WebSocketConnection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import java.util.concurrent.TimeUnit;
import org.flexhedra.ocpp.protocol.Socket;

/** A connection of Quarkus, as the socket that a conversation speaks on. */
record ChargerSocket(WebSocketConnection connection, Channel channel, Traffic traffic)
    implements Socket {
  // A close frame has room for 123 bytes.
  private static final int LONGEST_REASON = 120;

  @Override
  public void send(String frame) {
    // A charger that reads nothing would otherwise have its replies pile up here.
    if (channel.bytesBeforeWritable() > Traffic.MOST_MESSAGE_BYTES) {
      close(Closing.FLOOD, "The charger does not read its replies.");
    } else {
      start(connection.sendText(frame));
    }
  }

  @Override
  public void ping() {
    start(connection.sendPing(Buffer.buffer()));
  }

  @Override
  public void close(Closing kind, String reason) {
    if (connection.isOpen()) {
      String plain = reason.replaceAll("[^ -~]", "?");
      start(
          connection.close(
              new CloseReason(
                  kind.code(), plain.substring(0, Math.min(plain.length(), LONGEST_REASON)))));
    }
    if (channel.isOpen()) {
      // The charger gets a moment to read the reason. It is not waited for, as it may be gone.
      traffic.ignore();
      var unused =
          channel
              .eventLoop()
              .schedule(() -> channel.unsafe().close(channel.voidPromise()), 1, TimeUnit.SECONDS);
    }
  }

  /** A write fails only when the connection has closed, and the endpoint hears of that anyway. */
  private static void start(Uni<Void> write) {
    write.subscribe().with(done -> {}, closed -> {});
  }
}
