package org.flexhedra.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  @Test
  void barIsDrawnAndThenErased() {
    StringWriter terminal = new StringWriter();
    ProgressLine line = new ProgressLine(new PrintWriter(terminal), Duration.ZERO);
    line.show("optimise", 0.5);
    line.erase();
    assertThat(terminal.toString()).contains("optimise", "50%").endsWith(" \r");
  }
}
