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
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.RunInputs;

/**
 * Puts an offer into a live fleet's policy, as its position and its sold reserve. Tomorrow's offer
 * is sold while today's is still being delivered, so what the policy has for other times stays.
 */
final class SoldOffer {
  private static final List<Option> OF_CALLS =
      List.of(Option.RESERVE_BLOCK, Option.RESERVE_DURATION);
  private static final List<Option> OF_THE_PRICES =
      withColumns(Option.PRICES, Option.PRICE_SLOPE, Option.SURCHARGE, Option.TAX);

  private final OptionValues asked;
  private final ZoneId zone;
  private final Market offered;
  private final Interval day;
  private final boolean hasReserve;

  /** Takes the text of offer.csv, and the options that the offer was asked for with. */
  SoldOffer(String table, OptionValues asked) {
    this.asked = asked;
    zone = asked.zone().orElseThrow();
    hasReserve = asked.has(Option.RESERVE_PRICE);
    offered =
        marketOf(
            asked
                .only(Option.join(OF_CALLS, List.of(Option.ZONE)))
                .with(Option.POSITION, Map.of("text", table, "column", columnOf(Option.POSITION)))
                .with(Option.RESERVE, Map.of("text", table, "column", columnOf(Option.RESERVE))));
    day = offered.positionKw().flatMap(Series::span).orElseThrow();
  }

  /** With no policy yet, the fleet takes the offer's prices, limit and other load too. */
  OptionValues addedTo(Optional<OptionValues> present, Instant now) {
    if (!day.end().isAfter(now)) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The offer ended at "
              + Times.exact(day.end(), zone)
              + ", which is past. Make one for a day to come.");
    }
    OptionValues policy =
        present.orElseGet(
            () ->
                asked
                    .only(PolicyOptions.OPTIONS)
                    .without(withColumns(Option.RESERVE_PRICE, Option.STRICT)));
    Market earlier = marketOf(policy);
    if (!policy.has(Option.PRICES) && !policy.has(Option.TARIFF)) {
      policy = copied(policy, OF_THE_PRICES);
    }
    policy =
        with(
            policy, Option.POSITION, offered.positionKw().orElseThrow(), earlier.positionKw(), now);
    if (!hasReserve) {
      return policy;
    }
    if (earlier.reserveKw().flatMap(Series::span).filter(sold -> outlasts(sold, now)).isPresent()
        && !(earlier.reserveBlock().equals(offered.reserveBlock())
            && earlier.reserveDuration().equals(offered.reserveDuration()))) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The reserve that is sold already has blocks of "
              + Times.format(earlier.reserveBlock())
              + " and calls of "
              + Times.format(earlier.reserveDuration())
              + ", and a fleet holds only one kind. Make the offer with that "
              + Option.RESERVE_BLOCK
              + " and "
              + Option.RESERVE_DURATION
              + ".");
    }
    return with(
        copied(policy.without(OF_CALLS), OF_CALLS),
        Option.RESERVE,
        offered.reserveKw().orElseThrow(),
        earlier.reserveKw(),
        now);
  }

  /** Whether some of a time is still to come, and lies outside the offered day. */
  private boolean outlasts(Interval time, Instant now) {
    Instant from = Collections.max(List.of(time.start(), now));
    return from.isBefore(time.end())
        && (from.isBefore(day.start()) || time.end().isAfter(day.end()));
  }

  /**
   * The policy with a table that has the offer's values on its day, and the earlier ones at other
   * times from now on.
   */
  private OptionValues with(
      OptionValues policy, Option option, Series offer, Optional<Series> earlier, Instant now) {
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
                                        + " has no dates, so the offer cannot be added to it."
                                        + " Remove it there first.")))
            .orElse(day);
    Horizon steps =
        stepsFor(known, Stream.concat(Stream.of(offer), earlier.stream()).toList(), now);
    List<Series> layers =
        Stream.concat(Stream.of(offer), earlier.stream()).<Series>map(PartialSeries::new).toList();
    List<boolean[]> covers =
        layers.stream().map(layer -> PartialSeries.coverOf(layer, steps)).toList();
    List<double[]> values = layers.stream().map(layer -> layer.meanPerStep(steps)).toList();
    StringBuilder table = new StringBuilder("start,end," + columnOf(option) + "\n");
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
  private Horizon stepsFor(Interval known, List<Series> series, Instant now) {
    long block = offered.reserveBlock().toSeconds();
    long before =
        Duration.between(Collections.max(List.of(known.start(), now)), day.start()).toSeconds();
    Instant start = day.start().plusSeconds(block * Math.floorDiv(-Math.max(0, before), block));
    Instant end = Collections.max(List.of(known.end(), day.end()));
    BigInteger step =
        Stream.concat(
                series.stream().map(own -> own.resolution().orElseThrow()),
                Stream.of(known.start(), start, end)
                    .map(time -> Duration.between(time, day.start())))
            .map(length -> BigInteger.valueOf(length.toSeconds()))
            .reduce(BigInteger.ZERO, BigInteger::gcd);
    return Horizon.of(start, end, Duration.ofSeconds(step.longValue()));
  }

  private OptionValues copied(OptionValues policy, List<Option> options) {
    for (Option option : options) {
      policy = asked.has(option) ? policy.with(option, asked.raw(option).orElseThrow()) : policy;
    }
    return policy;
  }

  /** Some options, and those that name the columns of their files. */
  private static List<Option> withColumns(Option... options) {
    return Stream.of(Option.values())
        .filter(option -> List.of(options).contains(option.series().orElse(option)))
        .toList();
  }

  private static String columnOf(Option series) {
    return series.key() + "_kw";
  }

  private static Market marketOf(OptionValues options) {
    OptionValues own =
        options.only(
            Option.join(
                withColumns(
                    Option.POSITION, Option.RESERVE, Option.RESERVE_BLOCK, Option.RESERVE_DURATION),
                Option.in(Option.Group.FILES)));
    return new PlanOptions(own, RunInputs.ofRequest(options.zone().orElseThrow())).goal().market();
  }
}
