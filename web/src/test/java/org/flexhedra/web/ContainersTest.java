package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every reader and encoding must have reached the package, and above all the native image. */
@ExtendWith(Running.class)
class ContainersTest {
  private static final String LOG =
      "id,arrival,departure,energy_kwh,max_power_kw\n"
          + "van,2026-01-15T18:00Z,2026-01-15T20:00Z,12.5,10\n";

  @ParameterizedTest
  @ValueSource(strings = {"prices.xlsx", "prices.xml", "prices.json", "prices.csv.gz"})
  void readsEachContainer(String name) throws IOException {
    ObjectNode request = Service.JSON.createObjectNode();
    request
        .putObject("prices")
        .put(
            "base64",
            Files.readAllBytes(Service.ROOT.resolve("cli/src/test/resources/containers/" + name)));

    assertCostsTheLeast(request);
  }

  @Test
  void readsAnUncommonEncoding() {
    String prices = "time,Łódź\n2026-01-15T18:00Z,0.3\n2026-01-15T19:00Z,0.1\n";
    ObjectNode request = Service.JSON.createObjectNode();
    request
        .putObject("prices")
        .put("base64", prices.getBytes(Charset.forName("ISO-8859-2")))
        .put("encoding", "ISO-8859-2")
        .put("column", "Łódź:/kWh");

    assertCostsTheLeast(request);
  }

  private static void assertCostsTheLeast(ObjectNode request) {
    Reply plan = service.plan(service.customer("", LOG), request.toString());
    assertThat(plan.json().at("/summary/cost").asDouble())
        .as(plan.text())
        .isEqualTo(2.5 * 0.3 + 10 * 0.1);
  }
}
