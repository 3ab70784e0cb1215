package org.flexhedra.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.cli.console.Console;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.proof.FolderAudit;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.write.ReserveCsv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Gives the cut and the raise that a plan can deliver in each block, with no car short.",
    footer = "  flexhedra reserve plan --block 4h --duration 30m")
final class ReserveCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that plan wrote.")
  private Path folder;

  ReserveCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.in(Option.Group.CALLS);
  }

  @Override
  public Integer call() {
    OptionValues values = values();
    Duration block = TimeText.duration(values, Option.BLOCK).orElse(Market.USUAL_BLOCK);
    Duration call = TimeText.duration(values, Option.DURATION).orElse(Market.USUAL_DURATION);
    FolderAudit.Followed plan = VerifyCommand.open(folder, FolderAudit::read);
    Horizon horizon = plan.problem().goal().horizon;
    if (call.toSeconds() % horizon.stepSeconds() != 0 && call.compareTo(block) < 0) {
      console.warn(
          "A call is taken to last whole steps of "
              + Times.format(horizon.step())
              + ", so these figures may be too low. Plan on shorter steps for exact ones.");
    }
    console.print(
        ReserveCsv.deliverable(
            Planner.standard().flexibility(plan.problem(), plan.energies(), block, call),
            horizon.zone()));
    return Exit.OK;
  }
}
