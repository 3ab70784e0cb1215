package org.flexhedra.markets;

import com.sun.net.httpserver.HttpServer;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Stands in for every vendor, on loopback. It gives the replies that a test has lined up. */
public final class Vendor implements QuarkusTestResourceLifecycleManager {
  static final String TOKEN = "secret-token";

  record Reply(int status, String body) {}

  final Deque<Reply> replies = new ConcurrentLinkedDeque<>();
  final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;

  @Override
  public Map<String, String> start() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI().getPath()
                  + "?"
                  + Stream.of(exchange.getRequestURI().getQuery().split("&"))
                      .sorted()
                      .collect(Collectors.joining("&")));
          Reply reply = replies.poll();
          if (reply != null) { // Else the request times out.
            try (exchange) {
              exchange.sendResponseHeaders(reply.status, 0);
              exchange.getResponseBody().write(reply.body.getBytes(StandardCharsets.UTF_8));
            }
          }
        });
    server.start();
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "flexhedra.feeds.entsoe-token",
                TOKEN,
                "flexhedra.feeds.timeout",
                "2s",
                "flexhedra.feeds.retry-delay",
                "1ms"));
    for (String feed : List.of("octopus", "entsoe", "awattar-de", "awattar-at")) {
      settings.put(
          "flexhedra.feeds." + feed + "-url",
          "http://127.0.0.1:" + server.getAddress().getPort() + "/" + feed);
    }
    return settings;
  }

  @Override
  public void inject(Object test) {
    replies.clear();
    requests.clear();
    ((FeedTest) test).vendor = this;
  }

  void answers(int status, String body) {
    replies.add(new Reply(status, body));
  }

  @Override
  public void stop() {
    server.stop(0);
  }
}
