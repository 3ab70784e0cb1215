package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.zip.Deflater;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What may not connect, or sends too much, is refused, while another tenant's charger goes on. */
@ExtendWith(Running.class)
class ChargerGuardsTest {
  private static final String NAME = "bay 1+ü";
  private static final String PATH = "bay%201%2B%C3%BC";
  private static final int TEXT = 0x81;
  private static final int DEFLATED_TEXT = 0xc1;
  private static final int PING = 0x89;
  private static final byte[] HEARTBEAT = "[2,\"a\",\"Heartbeat\",{}]".getBytes(UTF_8);

  private static WiredSite neighbour;
  private static WiredCharger neighbours;

  private Customer customer;
  private Service.Reply station;

  @BeforeAll
  static void connectTheNeighbour() {
    neighbour = new WiredSite();
    neighbours = neighbour.charger(0);
  }

  @AfterAll
  static void endTheNeighbour() {
    neighbour.close();
  }

  @BeforeEach
  void register() {
    customer = service.customer("", Running.ONE_CAR);
    station =
        service.send(
            customer.key(),
            "PUT",
            customer.fleet() + "/stations/" + PATH,
            "{\"max_power_kw\": 11}");
  }

  @AfterEach
  void neighbourIsStillAnswered() {
    assertThat(neighbours.call("Heartbeat", "{}").has("currentTime")).isTrue();
  }

  private Socket ask(String path, String name, String password, String protocols)
      throws IOException {
    return service.open(
        String.join(
            "\r\n",
            "GET " + path + " HTTP/1.1",
            "Host: localhost",
            "Connection: Upgrade",
            "Upgrade: websocket",
            "Sec-WebSocket-Version: 13",
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
            "Sec-WebSocket-Extensions: permessage-deflate",
            "Sec-WebSocket-Protocol: " + protocols,
            "Authorization: " + OcppClient.basic(name, password),
            "",
            ""));
  }

  private String path() {
    return URI.create(station.get("/url")).getRawPath();
  }

  private static String headOf(Socket socket) throws IOException {
    StringBuilder head = new StringBuilder();
    for (int next = 0; next >= 0 && head.indexOf("\r\n\r\n") < 0; head.append((char) next)) {
      next = socket.getInputStream().read();
    }
    return head.toString().toLowerCase(Locale.ROOT);
  }

  private String answerTo(String path, String name, String password, String protocols)
      throws IOException {
    try (Socket socket = ask(path, name, password, protocols)) {
      return headOf(socket);
    }
  }

  private Socket connect() throws IOException {
    Socket socket = ask(path(), NAME, station.get("/password"), "ocpp2.0, ocpp2.0.1, ocpp1.6");
    assertThat(headOf(socket))
        .contains(" 101 ", "sec-websocket-protocol: ocpp2.0.1", "permessage-deflate");
    return socket;
  }

  /** A client's frame, with a mask that changes nothing. */
  private static byte[] frame(int kind, byte[] payload) {
    ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) kind);
    if (payload.length < 126) {
      frame.put((byte) (0x80 + payload.length));
    } else if (payload.length < 1 << 16) {
      frame.put((byte) 0xfe).putShort((short) payload.length);
    } else {
      frame.put((byte) 0xff).putLong(payload.length);
    }
    return Arrays.copyOf(frame.putInt(0).put(payload).array(), frame.position());
  }

  private static byte[] deflated(byte[] message) {
    Deflater deflater = new Deflater(1, true);
    deflater.setInput(message);
    byte[] packed = new byte[1 << 18];
    int length = deflater.deflate(packed, 0, packed.length, Deflater.SYNC_FLUSH);
    deflater.end();
    return frame(DEFLATED_TEXT, Arrays.copyOf(packed, length - 4));
  }

  /**
   * Sends a frame over and over, and expects the service to close the connection and to say why.
   */
  private void assertClosedFor(byte[] frame, int times, String error) throws IOException {
    try (Socket socket = connect()) {
      Service.await(() -> shown("/connected").equals("true"));
      try {
        for (int sent = 0; sent < times; sent++) {
          socket.getOutputStream().write(frame);
        }
        socket.getInputStream().transferTo(OutputStream.nullOutputStream());
      } catch (SocketException closed) {
        // The service does not read to the end of what it refuses.
      }
      Service.await(() -> shown("/connected").equals("false"));
      assertThat(shown("/last_error/message")).contains(error);
    }
  }

  private String shown(String pointer) {
    return service.get(customer.key(), customer.fleet() + "/stations/" + PATH).get(pointer);
  }

  @Test
  void strangersAreRefused() throws IOException {
    String password = station.get("/password");
    assertThat(answerTo(path() + "x", NAME + "x", password, "ocpp1.6")).contains(" 404 ");
    assertThat(answerTo("/ocpp/none/%00", NAME, password, "ocpp1.6")).contains(" 404 ");
    assertThat(
            answerTo(
                "/ocpp/" + neighbour.customer.fleet().replace("fleets/", "") + "/bay-1",
                "bay-1",
                password,
                "ocpp1.6"))
        .contains(" 401 ");
    assertThat(answerTo(path(), NAME, "wrong", "ocpp1.6"))
        .contains(" 401 ", "www-authenticate: basic");
    assertThat(answerTo(path(), "other", password, "ocpp1.6")).contains(" 401 ");
    assertThat(answerTo(path(), NAME, password, "ocpp1.5")).contains(" 400 ");
    assertThat(shown("/protocol")).isIn("", "null");
  }

  @Test
  void deflatedMessageIsAnswered() throws IOException {
    try (Socket socket = connect()) {
      socket.getOutputStream().write(deflated(HEARTBEAT));
      StringBuilder heard = new StringBuilder();
      while (heard.indexOf("[3,\"a\",{\"currentTime\"") < 0) {
        int next = socket.getInputStream().read();
        assertThat(next).as(heard.toString()).isNotNegative();
        heard.append((char) next);
      }
    }
  }

  @Test
  void oversizedFrameIsRefused() throws IOException {
    assertClosedFor(frame(TEXT, new byte[300_000]), 1, "over 256 kB");
  }

  @Test
  void oversizedMessageInFragmentsIsRefused() throws IOException {
    ByteArrayOutputStream fragments = new ByteArrayOutputStream();
    fragments.write(frame(0x01, new byte[200_000]));
    fragments.write(frame(0x80, new byte[200_000]));
    assertClosedFor(fragments.toByteArray(), 1, "over 256 kB");
  }

  @Test
  void frameThatUnpacksToMegabytesIsRefused() throws IOException {
    assertClosedFor(deflated(new byte[20_000_000]), 1, "over 256 kB");
  }

  @Test
  void floodOfCallsIsRefused() throws IOException {
    assertClosedFor(frame(TEXT, HEARTBEAT), 2000, "too many");
  }

  @Test
  void floodOfPingsIsRefused() throws IOException {
    assertClosedFor(frame(PING, new byte[125]), 20_000, "too many");
  }

  @Test
  void newConnectionAndRemovalCloseTheOldOne() throws Exception {
    BiFunction<String, JsonNode, String> answers = (action, payload) -> "{}";
    try (OcppClient old =
        new OcppClient(answers).connect(station.get("/url"), NAME, station.get("/password"))) {
      old.call("Heartbeat", "{}");
      try (OcppClient fresh =
          new OcppClient(answers).connect(station.get("/url"), NAME, station.get("/password"))) {
        assertThat(old.closing.get(2, TimeUnit.MINUTES)).isEqualTo(1000);
        fresh.call("Heartbeat", "{}");
        assertThat(shown("/connected")).isEqualTo("true");

        service
            .send(customer.key(), "DELETE", customer.fleet() + "/stations/" + PATH, null)
            .is(204);
        assertThat(fresh.closing.get(2, TimeUnit.MINUTES)).isEqualTo(1000);
      }
    }
  }
}
