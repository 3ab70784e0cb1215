package org.flexhedra.web.http;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/** Sends a download a piece at a time. While a client is slow, it holds one piece and no thread. */
@Provider
@Produces(MediaType.WILDCARD)
public class DownloadWriter implements ServerMessageBodyWriter<Download> {
  private static final Logger LOG = Logger.getLogger(DownloadWriter.class);
  private static final int PIECE_BYTES = 1 << 17;
  private final Executor readers =
      Executors.newFixedThreadPool(
          4,
          work -> {
            Thread thread = new Thread(work, "downloads");
            thread.setDaemon(true);
            return thread;
          });

  @Override
  public void writeResponse(Download download, Type type, ServerRequestContext context) {
    ResteasyReactiveRequestContext request = (ResteasyReactiveRequestContext) context;
    request.suspend();
    request.serverResponse().setChunked(true);
    readers.execute(() -> sendNext(download.bytes(), request));
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // The write's failure is handled where it completes.
  private void sendNext(InputStream bytes, ResteasyReactiveRequestContext request) {
    try {
      byte[] piece = bytes.readNBytes(PIECE_BYTES);
      if (piece.length == 0) {
        end(bytes, request, true);
      } else {
        request
            .serverResponse()
            .write(piece)
            .whenCompleteAsync(
                (sent, gone) -> {
                  if (gone == null) {
                    sendNext(bytes, request);
                  } else {
                    end(bytes, request, false);
                  }
                },
                readers);
      }
    } catch (IOException | RuntimeException failure) {
      LOG.warn("A download was cut off.", failure);
      end(bytes, request, false);
    }
  }

  private static void end(
      InputStream bytes, ResteasyReactiveRequestContext request, boolean isWhole) {
    try (bytes) {
      if (isWhole) {
        request.serverResponse().end();
      } else {
        cutOff(request.serverRequest().unwrap(HttpServerRequest.class));
      }
    } catch (IOException failure) {
      LOG.warn("A download could not be closed.", failure);
    } finally {
      request.resume();
    }
  }

  /**
   * Keeps a client from taking a part for the whole. Over HTTP/1, a reset would tell nobody that
   * the request has ended, and its tenant would lose its turn for good.
   */
  private static void cutOff(HttpServerRequest request) {
    if (request.version() == HttpVersion.HTTP_2) {
      request.response().reset();
    } else {
      request.connection().close();
    }
  }

  @Override
  public boolean isWriteable(
      Class<?> type,
      Type generic,
      org.jboss.resteasy.reactive.server.spi.ResteasyReactiveResourceInfo route,
      MediaType media) {
    return type == Download.class;
  }

  @Override
  public boolean isWriteable(
      Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
    return type == Download.class;
  }

  /** What Quarkus calls in place of the above if it must see the bytes. */
  @Override
  public void writeTo(
      Download download,
      Class<?> type,
      Type generic,
      Annotation[] annotations,
      MediaType media,
      MultivaluedMap<String, Object> headers,
      OutputStream out)
      throws IOException {
    try (InputStream bytes = download.bytes()) {
      bytes.transferTo(out);
    }
  }
}
