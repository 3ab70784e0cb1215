package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * The API's description, as openapi-spec-validator sees it. The Python that {@code
 * -Dexample.python} names must have {@code .ci/requirements.txt}. CI fails if this is skipped.
 */
@ExtendWith(Running.class)
@EnabledIfSystemProperty(named = "example.python", matches = ".+")
class ValidDescriptionTest {
  @TempDir Path folder;

  private record Verdict(int exit, String printed) {}

  @Test
  void validatorAcceptsItAndRefusesAPatternOfJavasOwn() throws IOException {
    JsonNode description = Running.service.get(null, "/reference/openapi.json").is(200).json();
    Files.writeString(folder.resolve("ours.json"), description.toString());
    assertThat(validate("ours.json")).isEqualTo(new Verdict(0, "ours.json: OK"));

    ((ObjectNode) description.at("/components/schemas/NewFleet/properties/name"))
        .put("pattern", "\\P{javaWhitespace}");
    Files.writeString(folder.resolve("spoilt.json"), description.toString());
    Verdict spoilt = validate("spoilt.json");
    assertThat(spoilt.exit()).isNotZero();
    assertThat(spoilt.printed()).contains("javaWhitespace");
  }

  private Verdict validate(String file) throws IOException {
    Process validator =
        new ProcessBuilder(
                System.getProperty("example.python"), "-m", "openapi_spec_validator", file)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(validator.getInputStream().readAllBytes(), UTF_8).strip();
    return new Verdict(validator.onExit().join().exitValue(), printed);
  }
}
