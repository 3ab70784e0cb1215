package org.flexhedra.documents;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.live.PolicyOptions;

/**
 * Puts an offer into a live fleet's policy, as its position and its sold reserve. Tomorrow's offer
 * is sold while today's is still being delivered, so what the policy has for other times stays.
 */
final class SoldOffer {
  private static final List<Option> OF_CALLS =
      List.of(Option.RESERVE_BLOCK, Option.RESERVE_DURATION);
  private static final List<Option> OF_THE_PRICES =
      PolicyTables.withColumns(Option.PRICES, Option.PRICE_SLOPE, Option.SURCHARGE, Option.TAX);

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
    OptionValues calls = asked.only(Option.join(OF_CALLS, List.of(Option.ZONE)));
    offered =
        PolicyTables.marketOf(
            PolicyTables.reading(
                PolicyTables.reading(calls, Option.POSITION, table), Option.RESERVE, table));
    day = offered.positionKw().flatMap(Series::span).orElseThrow();
  }

  /** With no policy yet, the fleet takes the offer's prices, limit and other load too. */
  OptionValues addedTo(Optional<OptionValues> present, Instant now) {
    PolicyTables tables = new PolicyTables("offer", day, offered.reserveBlock(), zone, now);
    OptionValues policy =
        present.orElseGet(
            () ->
                asked
                    .only(PolicyOptions.OPTIONS)
                    .without(PolicyTables.withColumns(Option.RESERVE_PRICE, Option.STRICT)));
    Market earlier = PolicyTables.marketOf(policy);
    if (!policy.has(Option.PRICES) && !policy.has(Option.TARIFF)) {
      policy = copied(policy, OF_THE_PRICES);
    }
    policy =
        tables.with(
            policy, Option.POSITION, offered.positionKw().orElseThrow(), earlier.positionKw());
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
    return tables.with(
        copied(policy.without(OF_CALLS), OF_CALLS),
        Option.RESERVE,
        offered.reserveKw().orElseThrow(),
        earlier.reserveKw());
  }

  /** Whether some of a time is still to come, and lies outside the offered day. */
  private boolean outlasts(Interval time, Instant now) {
    Instant from = Collections.max(List.of(time.start(), now));
    return from.isBefore(time.end())
        && (from.isBefore(day.start()) || time.end().isAfter(day.end()));
  }

  private OptionValues copied(OptionValues policy, List<Option> options) {
    for (Option option : options) {
      policy = asked.has(option) ? policy.with(option, asked.raw(option).orElseThrow()) : policy;
    }
    return policy;
  }
}
