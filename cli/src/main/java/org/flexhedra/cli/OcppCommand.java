package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.application.Profiles;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Prints a plan as OCPP SetChargingProfile payloads, one line for each car.",
    footer = "  flexhedra ocpp plan --version 1.6 --unit A --max-periods 10 > profiles.jsonl")
final class OcppCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that plan or disaggregate wrote.")
  private Path folder;

  OcppCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.OF_PAYLOADS;
  }

  @Override
  public Integer call() {
    Function<String, Input> files = Workspace.planIn(folder);
    ChargerOptions chargers = new ChargerOptions(values(), Spelling.FLAGS);
    Profiles profiles = chargers.profiles(() -> StoredPlan.read(files));
    OcppPayloads payloads = chargers.payloads(profiles);
    payloads.warnings().forEach(console::warn);
    console.note(
        "%s. The fleet's momentary peak is %s kW, against %s kW as planned."
            .formatted(
                Wording.counted(profiles.size(), "profile"),
                Wording.figure(profiles.peakKw()),
                Wording.figure(profiles.plannedPeakKw())));
    console.print(payloads);
    return Exit.OK;
  }
}
