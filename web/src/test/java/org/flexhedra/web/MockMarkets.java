package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The three markets on loopback. A price is its hour of the day in UTC, per MWh or in pence. */
final class MockMarkets implements AutoCloseable {
  static final String TOKEN = "secret-entsoe-token";

  final List<String> requests = new CopyOnWriteArrayList<>();

  /**
   * What goes wrong with the next requests: a status, {@code slow}, {@code short}, {@code junk},
   * {@code none} or {@code second}.
   */
  final Deque<String> faults = new ConcurrentLinkedDeque<>();

  /** While it has no permit, requests wait. */
  final Semaphore gate = new Semaphore(1000);

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  MockMarkets() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  Map<String, String> settings(String timeout) {
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    return new HashMap<>(
        Map.of(
            "FLEXHEDRA_FEEDS_OCTOPUS_URL",
            url,
            "FLEXHEDRA_FEEDS_ENTSOE_URL",
            url,
            "FLEXHEDRA_FEEDS_AWATTAR_DE_URL",
            url,
            "FLEXHEDRA_FEEDS_AWATTAR_AT_URL",
            url,
            "FLEXHEDRA_FEEDS_ENTSOE_TOKEN",
            TOKEN,
            "FLEXHEDRA_FEEDS_TIMEOUT",
            timeout,
            "FLEXHEDRA_FEEDS_RETRY_DELAY",
            "10ms",
            "FLEXHEDRA_ADMIN_KEY",
            Service.ADMIN));
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.add(exchange.getRequestURI().toString());
    gate.acquireUninterruptibly();
    gate.release();
    String fault = Objects.requireNonNullElse(faults.poll(), "");
    if (fault.equals("slow")) {
      return;
    }
    Map<String, String> query =
        Stream.of(exchange.getRequestURI().getQuery().split("&"))
            .map(pair -> pair.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    String path = exchange.getRequestURI().getPath();
    String body =
        fault.equals("junk")
            ? "<html>Maintenance</html>"
            : path.equals("/api")
                ? entsoe(query, fault)
                : path.equals("/v1/marketdata") ? awattar(query, fault) : octopus(query);
    exchange.sendResponseHeaders(fault.matches("\\d+") ? Integer.parseInt(fault) : 200, 0);
    try (exchange) {
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }

  private static String awattar(Map<String, String> query, String fault) {
    long end = Long.parseLong(query.get("end")) - (fault.equals("short") ? 3_600_000 : 0);
    return LongStream.iterate(
            Long.parseLong(query.get("start")), time -> time < end, time -> time + 3_600_000)
        .mapToObj(
            time ->
                "{\"start_timestamp\":%d,\"end_timestamp\":%d,\"marketprice\":%d,\"unit\":\"Eur/MWh\"}"
                    .formatted(time, time + 3_600_000, time / 3_600_000 % 24))
        .collect(Collectors.joining(",", "{\"object\":\"list\",\"data\":[", "]}"));
  }

  private static String octopus(Map<String, String> query) {
    Instant from = Instant.parse(query.get("period_from"));
    int page = Integer.parseInt(query.get("page"));
    List<String> all =
        Stream.iterate(
                Instant.parse(query.get("period_to")).minusSeconds(1800),
                time -> !time.isBefore(from),
                time -> time.minusSeconds(1800))
            .map(
                time ->
                    "{\"value_exc_vat\":0.5,\"value_inc_vat\":%d,\"valid_from\":\"%s\",\"valid_to\":\"%s\",\"payment_method\":null}"
                        .formatted(time.getEpochSecond() / 3600 % 24, time, time.plusSeconds(1800)))
            .toList();
    return "{\"count\":%d,\"next\":%s,\"previous\":null,\"results\":[%s]}"
        .formatted(
            all.size(),
            4 * page < all.size() ? "\"next-page\"" : "null",
            String.join(",", all.subList(4 * page - 4, Math.min(all.size(), 4 * page))));
  }

  private static String entsoe(Map<String, String> query, String fault) {
    if (fault.equals("none") || !TOKEN.equals(query.get("securityToken"))) {
      return "<Acknowledgement_MarketDocument><Reason><text>No matching data for "
          + query.get("securityToken")
          + "</text></Reason></Acknowledgement_MarketDocument>";
    }
    LocalDate day =
        LocalDate.parse(query.get("periodStart").substring(0, 8), DateTimeFormatter.BASIC_ISO_DATE);
    String points =
        IntStream.range(0, 24)
            .mapToObj(
                hour ->
                    "<Point><position>%d</position><price.amount>%d</price.amount></Point>"
                        .formatted(4 * hour + 1, hour))
            .collect(Collectors.joining());
    return """
    <Publication_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:publicationdocument:7:3"><type>A44</type><TimeSeries>
    <in_Domain.mRID>%s</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType>
    <classificationSequence_AttributeInstanceComponent.position>%d</classificationSequence_AttributeInstanceComponent.position>
    <Period><timeInterval><start>%sT00:00Z</start><end>%sT00:00Z</end></timeInterval><resolution>PT15M</resolution>%s</Period>
    </TimeSeries></Publication_MarketDocument>\
    """
        .formatted(
            query.get("in_Domain"), fault.equals("second") ? 2 : 1, day, day.plusDays(1), points);
  }

  @Override
  public void close() {
    gate.release(1000);
    server.stop(0);
    threads.shutdown();
  }
}
