package org.flexhedra.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.cli.console.Console;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Prints a plan as OCPP SetChargingProfile payloads, one line for each car.",
    footer = "  flexhedra ocpp plan --version 1.6 --unit A --max-periods 10 > profiles.jsonl")
final class OcppCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that plan or disaggregate wrote.")
  private Path folder;

  @Option(
      names = "--version",
      paramLabel = "VERSION",
      required = true,
      description = "1.6 or 2.0.1.")
  private String version = "";

  @Option(names = "--unit", paramLabel = "UNIT", description = "W (the default) or A.")
  private ProfileRequest.Unit unit = ProfileRequest.Unit.W;

  @Option(
      names = "--max-periods",
      paramLabel = "N",
      description = "The most periods that a charger accepts. Default: 1024.")
  private int maxPeriods = ProfileRequest.MAX_PERIODS;

  @Option(
      names = "--voltage",
      paramLabel = "V",
      description = "From a phase to neutral. Default: 230.")
  private double volts = 230;

  @Option(
      names = "--phases",
      paramLabel = "N",
      description = "For sessions that state none. Default: 3 above 7.4 kW, else 1.")
  private @Nullable Integer phases;

  @Option(
      names = "--connector",
      paramLabel = "N",
      description = "For sessions that state none. Default: 1.")
  private @Nullable Integer connector;

  @Option(
      names = "--transaction",
      paramLabel = "ID",
      description = "The running transaction, for a plan of one car.")
  private @Nullable String transaction;

  @Option(
      names = "--after-end",
      paramLabel = "full|off",
      description = "What a car that stays on may draw. Default: full. off needs transactions.")
  private ProfileRequest.AfterEnd afterEnd = ProfileRequest.AfterEnd.FULL;

  OcppCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    if (!Files.isDirectory(folder)) {
      throw new InvalidInputException(
          folder + " is no folder. Name the one that plan --out wrote.");
    }
    ProfileRequest.Builder request =
        StoredPlan.read(name -> Input.ofFile(folder.resolve(name)))
            .unit(unit)
            .afterEnd(afterEnd)
            .maxPeriods(maxPeriods)
            .volts(volts);
    Optional.ofNullable(phases).ifPresent(request::phases);
    Profiles profiles = Profiles.of(request.build());
    OcppPayloads payloads = new OcppPayloads(profiles, version, connector, transaction);
    payloads.warnings().forEach(console::warn);
    console.note(
        "%s. The fleet's momentary peak is %s kW, against %s kW as planned."
            .formatted(
                Wording.counted(profiles.all().size(), "profile"),
                Wording.figure(profiles.peakKw()),
                Wording.figure(profiles.plannedPeakKw())));
    console.print(payloads);
    return Exit.OK;
  }
}
