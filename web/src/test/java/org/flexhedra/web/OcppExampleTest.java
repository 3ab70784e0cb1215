package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * The example's two programs, on the Python that {@code -Dexample.python} names, which has their
 * requirements.
 */
@ExtendWith(Running.class)
@EnabledIfSystemProperty(named = "example.python", matches = ".+")
class OcppExampleTest {
  private static ProcessBuilder python(String program, String... options) {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("example.python"),
                Service.ROOT.resolve("examples/ocpp/" + program).toString()));
    command.addAll(List.of(options));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  @Test
  void taxiGetsItsCurrentAndTheFuseHolds(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("central.log");
    ProcessBuilder builder =
        python("central_system.py", "--api", Running.service.address + "/api/v1", "--port", "0")
            .redirectOutput(log.toFile());
    builder.environment().put("KEY", Running.service.customer("", Running.ONE_CAR).key());
    Process central = builder.start();
    try {
      Supplier<String> said = () -> Service.unchecked(() -> Files.readString(log));
      Service.await(() -> said.get().matches("(?s).*to port \\d+\\s.*") || !central.isAlive());
      assertThat(central.isAlive()).as(said).isTrue();
      Process chargers =
          python("chargers.py", "--port", said.get().replaceAll("(?s).*to port (\\d+).*", "$1"))
              .start();
      String output = new String(chargers.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(chargers.waitFor()).as(output + said.get()).isZero();
      assertThat(output)
          .contains(
              "bay-3 clears a TxDefaultProfile",
              "16.0 +  0.0 +  0.0 = 16.0 A",
              "+ 16.0 = ",
              "At most 24.0 A");
      assertThat(said.get()).doesNotContain("not taken", "Traceback");
    } finally {
      central.destroy();
    }
  }
}
