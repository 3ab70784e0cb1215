package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Service.unchecked;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Base64;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/** A charger's end of a real WebSocket. Its JSON is written with single quotes. */
final class OcppClient implements WebSocket.Listener, AutoCloseable {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  /** Completes with the code with which the connection was closed. */
  final CompletableFuture<Integer> closing = new CompletableFuture<>();

  private final BiFunction<String, JsonNode, String> answers;
  private final BlockingQueue<JsonNode> replies = new LinkedBlockingQueue<>();
  private final StringBuilder parts = new StringBuilder();
  private WebSocket socket;

  /**
   * {@code answers} gives the result for the action and the payload of each of the service's calls.
   */
  OcppClient(BiFunction<String, JsonNode, String> answers) {
    this.answers = answers;
  }

  OcppClient connect(String url, String name, String password) {
    return connect(HTTP, url, name, password);
  }

  OcppClient connect(HttpClient client, String url, String name, String password) {
    client
        .newWebSocketBuilder()
        .subprotocols("ocpp1.6")
        .header("Authorization", basic(name, password))
        .buildAsync(URI.create(url), this)
        .join();
    return this;
  }

  static String basic(String name, String password) {
    return "Basic " + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8));
  }

  /** Makes a call, and waits for its result. */
  JsonNode call(String action, String payload) {
    synchronized (replies) {
      send("[2,'" + action + "','" + action + "'," + payload + "]");
      JsonNode reply = unchecked(() -> replies.poll(2, TimeUnit.MINUTES));
      assertThat(String.valueOf(reply)).startsWith("[3,\"" + action + "\",");
      return reply.get(2);
    }
  }

  private synchronized void send(String frame) {
    socket.sendText(frame.replace('\'', '"'), true).join();
  }

  @Override
  public synchronized void onOpen(WebSocket opened) {
    socket = opened;
    opened.request(Long.MAX_VALUE);
  }

  @Override
  public CompletionStage<?> onText(WebSocket same, CharSequence part, boolean isLast) {
    parts.append(part);
    if (isLast) {
      JsonNode frame = unchecked(() -> Service.JSON.readTree(parts.toString()));
      parts.setLength(0);
      if (frame.get(0).asInt() == 2) {
        send("[3," + frame.get(1) + "," + answers.apply(frame.get(2).asText(), frame.get(3)) + "]");
      } else {
        replies.add(frame);
      }
    }
    return null;
  }

  @Override
  public CompletionStage<?> onClose(WebSocket same, int code, String reason) {
    closing.complete(code);
    return null;
  }

  @Override
  public void onError(WebSocket same, Throwable fault) {
    closing.completeExceptionally(fault);
  }

  /** Drops the connection without a word, as a charger that loses its network. */
  @Override
  public void close() {
    socket.abort();
  }
}
