package org.flexhedra.cli.options;

import java.time.ZoneId;
import org.flexhedra.cli.console.Console;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The zone of a run. */
public class ZoneOption {
  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "Zone of times written without one, and of all output, as Europe/Berlin. Default: the"
              + " machine's.")
  private @Nullable ZoneId zone;

  /** The zone that was given, or else the machine's. */
  public ZoneId zone(Console console) {
    return zone != null ? zone : console.clock().getZone();
  }
}
