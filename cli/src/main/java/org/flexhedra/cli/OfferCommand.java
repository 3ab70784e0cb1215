package org.flexhedra.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.flexhedra.application.Offer;
import org.flexhedra.application.OfferRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.report.OfferFiles;
import org.flexhedra.formats.write.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "From a log's earlier days, finds the load to buy and the reserve to sell for one day.",
    footer = {
      "  flexhedra offer log.csv --start 2026-03-02T12:00 --prices prices.csv --reserve-price 0.02"
          + " --out offer",
      "  flexhedra offer log.csv --start 2026-03-02T00:00 --reserve-price 0.02 --days Mon-Thu"
          + " --backtest 30"
    })
final class OfferCommand extends FileCommand {
  @Parameters(
      paramLabel = "LOG",
      description = "The log of past sessions, or - for standard input.")
  private String sessions;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the offer, the forecast and the report here.")
  private @Nullable Path out;

  OfferCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(OfferOptions.OF_AN_OFFER, Option.in(Option.Group.LOG));
  }

  @Override
  String helpFor(Option option) {
    return switch (option) {
      case START -> "When the offered day starts, as 2026-03-02T12:00. It must be given.";
      case END -> "When the offered day ends. Default: a day after its start.";
      case STEP -> "Step length, as 15m or 1h. Default: that of the prices, else 30m.";
      case RESERVE_PRICE ->
          "What a kW of reserve earns in an hour. With none, the offer is only a position.";
      default -> option.help();
    };
  }

  @Override
  int run(Workspace work) {
    OfferOptions options = new OfferOptions(work.values(), work);
    // A request that cannot be must not wait for a long log.
    options.request(Fleet.of(), List.of()).build();
    SessionLog log = work.logs().read(sessions);
    OfferRequest request =
        options.request(log.fleet(), log.skipped()).progress(console.progress()).build();
    OutputFolder folder = out == null ? null : work.folder(out, OfferFiles.NAMES);
    long start = System.nanoTime();
    Offer offer = Planner.standard().offer(request);
    work.notes().time("offer", Duration.ofNanos(System.nanoTime() - start));
    ProblemText.report(console, Workspace.nameOf(sessions), offer.problems(), folder != null);
    offer.warnings().forEach(console::warn);
    if (folder != null) {
      work.write(folder, OfferFiles.of(offer, work.notes()));
    }
    console.print(
        json
            ? OfferFiles.summary(offer, work.notes())
            : StageText.of(offer, work.notes()).file(out));
    return Exit.OK;
  }
}
