package org.flexhedra.ocpp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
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
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;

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
  private boolean isDeaf;

  /** The fault that a connection reports when it has sent too many bytes. */
  static final class Flood extends RuntimeException {}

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

  static void bound(Channel channel) {
    if (channel.pipeline().get(Traffic.class) == null) {
      channel.pipeline().addFirst(new Traffic());
    }
  }

  /** Drops all further bytes unread. */
  static void ignore(Channel channel) {
    channel
        .eventLoop()
        .execute(
            () -> {
              Traffic traffic = channel.pipeline().get(Traffic.class);
              if (traffic != null) {
                traffic.isDeaf = true;
              }
            });
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object data) {
    if (System.nanoTime() - windowStart > WINDOW_NANOS) {
      windowStart = System.nanoTime();
      bytes = 0;
    }
    bytes += data instanceof ByteBuf buffer ? buffer.readableBytes() : 0;
    if (bytes > MOST_BYTES_IN_A_WINDOW && !isDeaf) {
      isDeaf = true;
      context.fireExceptionCaught(new Flood());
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
    String words = String.valueOf(fault.getMessage());
    return fault instanceof CorruptedWebSocketFrameException corrupted
        ? corrupted.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG)
        : words.contains("maximum size") || words.contains("too big");
  }
}
