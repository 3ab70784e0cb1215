package org.flexhedra.ocpp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionData;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionDecoder;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionEncoder;
import io.netty.handler.codec.http.websocketx.extensions.compression.PerMessageDeflateServerExtensionHandshaker;
import io.netty.util.ReferenceCountUtil;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.impl.HttpServerConnection;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import org.flexhedra.ocpp.protocol.Conversation;
import org.flexhedra.ocpp.protocol.Socket;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what one connection can cost before its bytes are messages. Quarkus bounds only a
 * message's size, and only once it is unpacked: a small compressed frame could unpack to hundreds
 * of megabytes, and pings or fragments could come without end.
 */
final class Traffic extends ChannelInboundHandlerAdapter {
  static final int MOST_MESSAGE_BYTES = 1 << 18;

  private static final long WINDOW_NANOS = Duration.ofSeconds(10).toNanos();
  private static final long MOST_BYTES_IN_A_WINDOW = 4L * MOST_MESSAGE_BYTES;

  private long windowStart = System.nanoTime();
  private long bytes;
  private boolean hasBoundedUnpacking;
  private volatile boolean isDeaf;
  private @Nullable Conversation conversation;

  /** Leaves per-message deflate, which OCPP asks for, as the only compression. */
  @Singleton
  static class OneCompression implements HttpServerOptionsCustomizer {
    @Override
    public void customizeHttpServer(HttpServerOptions options) {
      options.setPerFrameWebSocketCompressionSupported(false);
    }

    @Override
    public void customizeHttpsServer(HttpServerOptions options) {
      customizeHttpServer(options);
    }
  }

  private Traffic() {}

  /** Starts to bound a connection, before its handshake. */
  static Traffic of(HttpServerConnection connection) {
    Traffic traffic = new Traffic();
    ChannelPipeline pipeline = connection.channel().pipeline();
    pipeline.addFirst(traffic);
    // Vert.x would close the connection for a decoder's fault, and not say why.
    pipeline.addBefore(
        connection.channelHandlerContext().name(),
        null,
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
            if (traffic.conversation != null && isTooLarge(fault)) {
              traffic.isDeaf = true;
              refuseTooLarge(traffic.conversation);
            } else {
              context.fireExceptionCaught(fault);
            }
          }
        });
    return traffic;
  }

  /** Names the conversation that is to be ended if the charger sends too much. */
  void belongsTo(Conversation conversation) {
    this.conversation = conversation;
  }

  /** Drops all further bytes unread. It may be called from any thread. */
  void ignore() {
    isDeaf = true;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object data) {
    if (System.nanoTime() - windowStart > WINDOW_NANOS) {
      windowStart = System.nanoTime();
      bytes = 0;
    }
    bytes += data instanceof ByteBuf buffer ? buffer.readableBytes() : 0;
    if (bytes > MOST_BYTES_IN_A_WINDOW && !isDeaf && conversation != null) {
      conversation.refuseFlood();
    }
    if (isDeaf) {
      ReferenceCountUtil.release(data);
      return;
    }
    boundUnpacking(context.pipeline());
    context.fireChannelRead(data);
  }

  /**
   * The handshake adds the compression's handlers, so they are changed just before the first frame.
   */
  private void boundUnpacking(ChannelPipeline pipeline) {
    if (!hasBoundedUnpacking && pipeline.get(WebSocketExtensionDecoder.class) != null) {
      hasBoundedUnpacking = true;
      pipeline.replace(
          WebSocketExtensionDecoder.class,
          "bounded-inflater",
          new PerMessageDeflateServerExtensionHandshaker(MOST_MESSAGE_BYTES)
              .handshakeExtension(new WebSocketExtensionData("permessage-deflate", Map.of()))
              .newExtensionDecoder());
      // A sender may leave any message uncompressed, and a compressor takes 256 kB for each
      // charger.
      pipeline.remove(WebSocketExtensionEncoder.class);
    }
  }

  /** Whether a connection's fault is that of a frame or a message that is too large. */
  static boolean isTooLarge(Throwable fault) {
    // Neither Netty's inflater nor Vert.x has a class of its own for this fault.
    return fault instanceof CorruptedWebSocketFrameException corrupted
        ? corrupted.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG)
        : String.valueOf(fault.getMessage())
            .matches(".*(reached maximum size|overflow max message size).*");
  }

  static void refuseTooLarge(Conversation conversation) {
    conversation.refuse(
        Socket.Closing.TOO_LARGE,
        "The charger sent a message of over "
            + MOST_MESSAGE_BYTES / 1024
            + " kB, so its connection was closed.");
  }
}
