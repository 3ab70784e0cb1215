package org.flexhedra.cli.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.read.SeriesFile;
import org.flexhedra.formats.read.SeriesKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The objective and the limits. */
public final class GoalOptions {
  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description =
          "cost, flatten or track. Default: track with a signal, else cost with prices, else"
              + " flatten.")
  private @Nullable Objective objective;

  @Option(
      names = "--prices",
      paramLabel = "FILE",
      description = "Price per kWh: a dated series, or a time-of-use table.")
  private @Nullable String prices;

  @Option(
      names = "--surcharge",
      paramLabel = "X",
      description = "Added to each price per kWh, in the main unit: 0.05 for 5 cents.")
  private double surcharge;

  @Option(
      names = "--tax",
      paramLabel = "PERCENT",
      description = "Tax on each price and its surcharge, as 21%%.")
  private String tax = "0";

  @Option(
      names = "--price-slope",
      paramLabel = "X|FILE",
      description = "Rise of the price per kW of total load.")
  private @Nullable String priceSlope;

  @Option(
      names = "--demand-charge",
      paramLabel = "X",
      description = "Price per kW of the highest total load.")
  private double demandCharge;

  @Option(
      names = "--energy-value",
      paramLabel = "X",
      description = "Worth of a kWh above a car's minimum. Default: 0.")
  private double energyValue;

  @Option(names = "--signal", paramLabel = "FILE", description = "Fleet power to follow, in kW.")
  private @Nullable String signal;

  @Option(
      names = "--norm",
      paramLabel = "P",
      description = "Norm of the distance to the signal: from 1 up, or inf. Default: 2.")
  private String norm = "2";

  @Option(
      names = "--base-load",
      paramLabel = "FILE",
      description = "Other load behind the same connection, in kW; negative for generation.")
  private @Nullable String baseLoad;

  @Option(
      names = "--limit",
      paramLabel = "KW|FILE",
      description = "Most total load, as the mean of a step.")
  private @Nullable String limit;

  @Option(
      names = "--ramp",
      paramLabel = "KW",
      description = "Most change of fleet power from one step to the next.")
  private double rampKw = Double.POSITIVE_INFINITY;

  @Option(
      names = "--prices-column",
      paramLabel = "NAME[:UNIT]",
      description = "The column of --prices. The start of its name is enough.")
  private @Nullable String pricesColumn;

  @Option(names = "--signal-column", paramLabel = "NAME[:UNIT]", description = "Likewise.")
  private @Nullable String signalColumn;

  @Option(names = "--base-load-column", paramLabel = "NAME[:UNIT]", description = "Likewise.")
  private @Nullable String baseLoadColumn;

  @Option(names = "--limit-column", paramLabel = "NAME[:UNIT]", description = "Likewise.")
  private @Nullable String limitColumn;

  @Option(names = "--price-slope-column", paramLabel = "NAME", description = "Likewise.")
  private @Nullable String priceSlopeColumn;

  /** Reads the files that the options name, and makes the goal. */
  public Goal read(Workspace work) {
    requireFile(pricesColumn, prices, "--prices");
    requireFile(signalColumn, signal, "--signal");
    requireFile(baseLoadColumn, baseLoad, "--base-load");
    requireFile(limitColumn, limit, "--limit");
    requireFile(priceSlopeColumn, priceSlope, "--price-slope");
    Goal.Builder goal =
        Goal.builder()
            .energyValue(energyValue)
            .norm(norm())
            .demandCharge(demandCharge)
            .ramp(rampKw)
            .surcharge(surcharge)
            .taxPercent(Percentages.parse(tax, "--tax"));
    Optional.ofNullable(objective).ifPresent(goal::objective);
    if (prices != null) {
      SeriesFile file = work.series(prices, SeriesKind.PRICES, pricesColumn);
      file.currency().ifPresent(work.notes()::currency);
      goal.prices(file.series());
      tellExtras(work, file.currency().orElse(""));
    }
    if (priceSlope != null) {
      goal.priceSlope(
          isNumber(priceSlope, "--price-slope")
              ? Series.constant(Converters.number(priceSlope))
              : work.series(priceSlope, SeriesKind.PRICE_SLOPE, priceSlopeColumn).series());
    }
    if (signal != null) {
      goal.signal(work.series(signal, SeriesKind.SIGNAL, signalColumn).series());
    }
    if (baseLoad != null) {
      goal.baseLoad(work.series(baseLoad, SeriesKind.BASE_LOAD, baseLoadColumn).series());
    }
    if (limit != null && isNumber(limit, "--limit")) {
      goal.limit(Converters.number(limit));
    } else if (limit != null) {
      goal.limit(work.series(limit, SeriesKind.LIMIT, limitColumn).series());
    }
    return goal.build();
  }

  private void tellExtras(Workspace work, String currency) {
    if (surcharge != 0 || !tax.equals("0")) {
      String added = (Numbers.plain(surcharge) + " " + currency).strip() + " per kWh";
      boolean looksLikeCents =
          Math.abs(surcharge) >= 1 && Set.of("EUR", "GBP", "USD", "CHF").contains(currency);
      work.tell(
          new Reading(
              "--surcharge and --tax",
              "each price plus " + added + ", then plus " + tax + " tax",
              looksLikeCents
                  ? List.of("--surcharge is " + added + ". For cents or pence, divide it by 100.")
                  : List.of()));
    }
  }

  private double norm() {
    if (norm.equalsIgnoreCase("inf") || norm.equalsIgnoreCase("infinity")) {
      return Double.POSITIVE_INFINITY;
    }
    if (!Numbers.isNumber(norm)) {
      throw new InvalidInputException(
          "--norm " + norm + " is no norm. Give a number from 1 up, or inf.");
    }
    return Converters.number(norm);
  }

  private static boolean isNumber(String text, String option) {
    if (!Numbers.isNumber(text) && !text.equals("-") && !Files.exists(Path.of(text))) {
      throw new InvalidInputException(
          "%s %s is neither a number nor a file that exists. Write a number like 7.4, with a point and no unit."
              .formatted(option, text));
    }
    return Numbers.isNumber(text);
  }

  private static void requireFile(@Nullable String column, @Nullable String file, String option) {
    if (column != null && (file == null || Numbers.isNumber(file))) {
      throw new InvalidInputException(
          option + "-column names a column of no file. Add " + option + " FILE.");
    }
  }
}
