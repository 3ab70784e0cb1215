package org.flexhedra.documents;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.PartialSeries;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.RunInputs;

/**
 * Puts a series for some time, such as the position of an offered day, into a live fleet's policy.
 * What the policy has for other times stays.
 *
 * @param noun what the series comes from, for a refusal
 * @param time the time that the new series covers
 * @param block the length of the reserve's blocks
 */
record PolicyTables(String noun, Interval time, Duration block, ZoneId zone, Instant now) {
  PolicyTables {
    if (!time.end().isAfter(now)) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The "
              + noun
              + " ended at "
              + Times.exact(time.end(), zone)
              + ", which is past. Make one for a day to come.");
    }
  }

  /**
   * The policy with a table that has the new values in their time, and the earlier ones at other
   * times from now on.
   */
  OptionValues with(OptionValues policy, Option option, Series added, Optional<Series> earlier) {
    Interval known =
        earlier
            .map(
                series ->
                    series
                        .span()
                        .orElseThrow(
                            () ->
                                new InvalidInputException(
                                    ErrorKind.CONFLICT,
                                    "The live settings' "
                                        + option
                                        + " has no dates, so the "
                                        + noun
                                        + " cannot be added to it."
                                        + " Remove it there first.")))
            .orElse(time);
    Horizon steps = stepsFor(known, Stream.concat(Stream.of(added), earlier.stream()).toList());
    List<Series> layers =
        Stream.concat(Stream.of(added), earlier.stream()).<Series>map(PartialSeries::new).toList();
    List<boolean[]> covers =
        layers.stream().map(layer -> PartialSeries.coverOf(layer, steps)).toList();
    List<double[]> values = layers.stream().map(layer -> layer.meanPerStep(steps)).toList();
    StringBuilder table = new StringBuilder(headerOf(option));
    for (int step = 0; step < steps.steps(); step++) {
      int layer = covers.get(0)[step] ? 0 : layers.size() - 1;
      if (covers.get(layer)[step]) {
        table
            .append(
                String.join(
                    ",",
                    Times.format(steps.startOf(step), zone),
                    Times.format(steps.startOf(step + 1), zone),
                    Decimals.format(values.get(layer)[step])))
            .append('\n');
      }
    }
    return policy
        .without(withColumns(option))
        .with(
            option,
            Map.of(
                "name",
                option.key() + ".csv",
                "text",
                table.toString(),
                "column",
                columnOf(option)));
  }

  /**
   * Steps that lose no detail of either series. They start with a block, since live blocks count
   * from the reserve's first time.
   */
  private Horizon stepsFor(Interval known, List<Series> series) {
    long before =
        Duration.between(Collections.max(List.of(known.start(), now)), time.start()).toSeconds();
    Instant start =
        time.start()
            .plus(block.multipliedBy(Math.floorDiv(-Math.max(0, before), block.toSeconds())));
    Instant end = Collections.max(List.of(known.end(), time.end()));
    BigInteger step =
        Stream.concat(
                series.stream().map(own -> own.resolution().orElseThrow()),
                Stream.of(known.start(), start, end)
                    .map(edge -> Duration.between(edge, time.start())))
            .map(length -> BigInteger.valueOf(length.toSeconds()))
            .reduce(BigInteger.ZERO, BigInteger::gcd);
    return Horizon.of(start, end, Duration.ofSeconds(step.longValue()));
  }

  /** Some options, and those that name the columns of their files. */
  static List<Option> withColumns(Option... options) {
    return Stream.of(Option.values())
        .filter(option -> List.of(options).contains(option.series().orElse(option)))
        .toList();
  }

  static String headerOf(Option series) {
    return "start,end," + columnOf(series) + "\n";
  }

  /** Some options, with a series that is read from its own column of a table. */
  static OptionValues reading(OptionValues options, Option series, String table) {
    return options.with(series, Map.of("text", table, "column", columnOf(series)));
  }

  private static String columnOf(Option series) {
    return series.key() + "_kw";
  }

  /** The position and the reserve that some options state. */
  static Market marketOf(OptionValues options) {
    OptionValues own =
        options.only(
            Option.join(
                withColumns(
                    Option.POSITION, Option.RESERVE, Option.RESERVE_BLOCK, Option.RESERVE_DURATION),
                Option.in(Option.Group.FILES)));
    return new PlanOptions(own, RunInputs.ofRequest(options.zone().orElseThrow())).goal().market();
  }
}
