package org.flexhedra.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.flexhedra.benchmarks.report.Machine;
import org.flexhedra.benchmarks.service.CalledCut;
import org.flexhedra.benchmarks.service.ConnectedChargers;
import org.flexhedra.benchmarks.service.DatabaseGrowth;
import org.flexhedra.benchmarks.service.LiveLoad;
import org.flexhedra.benchmarks.service.MeterJumps;
import org.flexhedra.benchmarks.service.Neighbours;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the parts that are asked for, and writes their results as they come. */
@Command(
    name = "benchmarks/run",
    description =
        "Measures Flexhedra and its peers, and writes tables and charts. Nothing else should run"
            + " meanwhile.")
public final class Main implements Callable<Integer> {
  /** The parts, by the names that users give. */
  enum Name {
    PEERS,
    DISCHARGING,
    LINES,
    BUSES,
    RESERVE,
    OFFER,
    SITES,
    OWN,
    PROCESS,
    MODES,
    RIVALS,
    NEIGHBOURS,
    LIVE,
    METER,
    ACTIVATION,
    GROWTH,
    CHARGERS,
    FIGURE2,
    FIGURE3,
    KERNELS
  }

  @Parameters(
      paramLabel = "PART",
      description =
          "Any of peers, discharging, lines, buses, reserve, offer, sites, own, process, modes,"
              + " rivals, neighbours, live, meter, activation, growth, chargers, figure2, figure3"
              + " and kernels. Default: all.")
  private List<Name> parts = List.of(Name.values());

  @Option(names = "--out", paramLabel = "DIR", description = "Default: benchmarks/target/results.")
  private Path out =
      Path.of(System.getProperty("flexhedra.root", "."), "benchmarks", "target", "results");

  @Option(
      names = "--smallest",
      description = "Run only each part's smallest case, with no warm-up.")
  private boolean smallest;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(args));
  }

  static int run(String... args) {
    return new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException, RunnerException {
    Files.createDirectories(out);
    for (Name part : parts) {
      String name = part.name().toLowerCase(Locale.ROOT);
      String results = "## " + name + "\n\n" + Machine.description() + "\n\n" + measure(part);
      Files.writeString(out.resolve(name + ".md"), results);
      System.out.println(results);
    }
    System.out.println("The tables and charts are in " + out + ".");
    return 0;
  }

  private String measure(Name part) throws IOException, InterruptedException, RunnerException {
    return switch (part) {
      case PEERS -> PeerTable.run(smallest);
      case DISCHARGING -> ProgramTables.discharging(smallest);
      case LINES -> ProgramTables.lines(smallest);
      case BUSES -> ProgramTables.buses(smallest);
      case RESERVE -> ProgramTables.reserve(smallest);
      case OFFER -> OfferTable.run(smallest, out);
      case SITES -> SitesTable.run(smallest);
      case OWN -> OwnTable.run(smallest);
      case PROCESS -> WholeProcess.run(smallest, out);
      case MODES -> ModesTable.run(smallest, out);
      case RIVALS -> ProgramTables.modes(smallest);
      case NEIGHBOURS -> Neighbours.run(out);
      case LIVE -> LiveLoad.run(out);
      case METER -> MeterJumps.run(smallest, out);
      case ACTIVATION -> CalledCut.run(smallest, out);
      case GROWTH -> DatabaseGrowth.run(smallest, out);
      case CHARGERS -> ConnectedChargers.run(smallest, out);
      case FIGURE2 -> FigureTwo.run(smallest, out);
      case FIGURE3 -> FigureThree.run(smallest, out);
      case KERNELS -> KernelTable.run(smallest);
    };
  }
}
