package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The routes that register and show chargers. */
@ExtendWith(Running.class)
class StationRoutesTest {
  private final Service.Customer customer =
      Running.service.customer(", \"max_stations\": 3", Running.ONE_CAR);

  private Service.Reply send(String method, String path, String body) {
    return Running.service.send(
        customer.key(),
        method,
        customer.fleet() + "/stations" + path,
        body == null ? null : body.replace('\'', '"'));
  }

  @Test
  void stationIsRegisteredShownRenewedAndRemoved() {
    Service.Reply first =
        send(
                "PUT",
                "/S%C3%BCd%201",
                "{'max_power_kw': 7.4, 'phases': 1, 'rotation': 'S', 'fallback_kw': 1.4,"
                    + " 'connectors': 2, 'unit': 'W'}")
            .is(200);
    assertThat(first.get("/url"))
        .isEqualTo(
            Running.service.address.replace("http", "ws")
                + "/ocpp/"
                + customer.fleet().substring("fleets/".length())
                + "/S%C3%BCd%201");
    assertThat(first.get("/password")).matches("[0-9a-f]{32}");

    Service.Reply shown = send("GET", "/S%C3%BCd%201", null).is(200);
    assertThat(shown.json().has("password")).isFalse();
    assertThat(
            List.of(
                "/id",
                "/phases",
                "/rotation",
                "/fallback_kw",
                "/unit",
                "/connected",
                "/protocol",
                "/connectors/1/connector"))
        .map(shown::get)
        .containsExactly("Süd 1", "1", "L2", "1.4", "W", "false", "null", "2");
    assertThat(shown.get("/warning")).contains("not live");
    assertThat(send("GET", "", null).json().get("items")).containsExactly(shown.json());

    assertThat(send("POST", "/S%C3%BCd%201/password", null).is(200).get("/password"))
        .hasSize(32)
        .isNotEqualTo(first.get("/password"));
    Service.Reply relinked = send("POST", "/S%C3%BCd%201/connectors/2/driver-url", null).is(200);
    assertThat(relinked.get("/connectors/0/driver_url"))
        .startsWith(Running.service.address + "/drive/")
        .isEqualTo(shown.get("/connectors/0/driver_url"));
    assertThat(relinked.get("/connectors/1/driver_url"))
        .isNotEqualTo(shown.get("/connectors/1/driver_url"));

    Running.service
        .get(Running.service.customer("", Running.ONE_CAR).key(), customer.fleet() + "/stations")
        .isRefused(404, "fleet");
    send("DELETE", "/S%C3%BCd%201", null).is(204);
    send("GET", "/S%C3%BCd%201", null).isRefused(404, "station");
  }

  @Test
  void manyAreRegisteredAllOrNone() {
    send("POST", "", "[{'id': 'a', 'max_power_kw': 11}, {'id': 'b', 'max_power_kw': 'much'}]")
        .isRefused(400, "stations[1].max_power_kw");
    send("POST", "", "{'id': 'a'}").isRefused(400, "list");
    send("PUT", "/a", "{}").isRefused(400, "max_power_kw is missing");
    assertThat(send("GET", "", null).json().get("items")).isEmpty();

    Service.Reply both =
        send(
                "POST",
                "",
                "[{'id': 'a', 'max_power_kw': 11}, {'id': 'b', 'max_power_kw': 150, 'phases':"
                    + " 'dc'}]")
            .is(200);
    assertThat(both.json().findValuesAsText("password")).hasSize(2);
    assertThat(both.get("/items/1/phases")).isEqualTo("dc");
    send("POST", "", "[{'id': 'c', 'max_power_kw': 11}, {'id': 'd', 'max_power_kw': 11}]")
        .isRefused(413, "max_stations is 3");
  }
}
