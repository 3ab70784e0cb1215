package org.flexhedra.application.internal.offers;

import java.time.LocalDate;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.offers.LikeDay;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;

/**
 * Finds what a user should know about an offer: the days and the inputs that it left out, and what
 * it did not check.
 */
public final class OfferWarnings {
  // A log that ends longer ago than this may tell of another fleet or another season.
  private static final int MOST_DAYS_SINCE = 14;

  private final FittedOffer offer;
  private final OfferTask task;
  private final List<Warning> found = new ArrayList<>();

  private OfferWarnings(FittedOffer offer) {
    this.offer = offer;
    task = offer.task;
  }

  public static List<Warning> of(FittedOffer offer) {
    OfferWarnings warnings = new OfferWarnings(offer);
    warnings.ofDays();
    warnings.ofReserve();
    warnings.ofSessions();
    return warnings.found;
  }

  private void ofDays() {
    LocalDate offered = offer.past.offeredDate();
    LocalDate latest = offer.days.get(0).date();
    LocalDate earliest = offer.days.get(offer.days.size() - 1).date();
    if (!isLike(offered)) {
      found.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "The offered day is a "
                  + offered.getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.ENGLISH)
                  + ", which is not among "
                  + Option.DAYS
                  + " "
                  + task.daysText()
                  + ". The offer holds only if it is like them."));
    }
    if (latest.plusDays(MOST_DAYS_SINCE).isBefore(offered)) {
      found.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "The latest like day is "
                  + latest
                  + ", which is "
                  + Numbers.count(ChronoUnit.DAYS.between(latest, offered))
                  + " days before the offer. The offer holds only if the fleet is still the"
                  + " same."));
    }
    offer
        .past
        .unfinished()
        .filter(this::isLike)
        .ifPresent(
            date ->
                found.add(
                    new Warning(
                        Warning.Kind.ASSUMPTION,
                        "The log's last day, "
                            + date
                            + ", is left out. Many stays here outlast their day, and the offer sees"
                            + " only the stays that had ended before it starts.")));
    offer
        .past
        .partlyLogged()
        .filter(date -> isLike(date) && offer.days.size() < task.mostDays())
        .ifPresent(
            date ->
                found.add(
                    new Warning(
                        Warning.Kind.ASSUMPTION,
                        "The log's first day, "
                            + date
                            + ", is left out, as it lacks the cars that came before the log"
                            + " began.")));
    List<LocalDate> gaps =
        offer.past.inGaps().stream()
            .filter(date -> isLike(date) && date.isAfter(earliest))
            .toList();
    if (!gaps.isEmpty()) {
      found.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "No car came for a week or more, which is taken for a gap in the log. These like days"
                  + " are left out: "
                  + listed(gaps)
                  + "."));
    }
    List<LocalDate> empty =
        offer.days.stream().filter(day -> day.origin().cars() == 0).map(LikeDay::date).toList();
    if (!empty.isEmpty()) {
      found.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "These like days had no cars, and count as days that can happen again: "
                  + listed(empty)
                  + "."));
    }
  }

  private boolean isLike(LocalDate date) {
    return task.days().contains(date.getDayOfWeek());
  }

  private static String listed(List<LocalDate> dates) {
    return dates.stream()
            .sorted()
            .limit(3)
            .map(LocalDate::toString)
            .collect(Collectors.joining(", "))
        + (dates.size() > 3 ? " and " + Numbers.count(dates.size() - 3) + " more" : "");
  }

  private void ofReserve() {
    if (task.offersReserve()) {
      InputWarnings.ofBlocks(task.goal().market().reserveBlock(), task.horizon())
          .ifPresent(text -> found.add(new Warning(Warning.Kind.ASSUMPTION, text)));
    }
    if (task.offersReserve() && Vectors.max(offer.reserveKw) == 0) {
      found.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "No reserve is offered. Either too many like days had no car with time for a call, or"
                  + " the reserve would earn less than it adds to the cost of energy. Check "
                  + Option.DAYS
                  + " and "
                  + Option.RESERVE_PRICE
                  + ", or lower "
                  + Option.CONFIDENCE
                  + "."));
    }
    if (Vectors.max(offer.reserveKw) > 0 && task.goal().limitKw().isPresent()) {
      found.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "The position and the reserve fit under "
                  + Option.LIMIT
                  + ", but an offer does not check that cars have room to catch up after a call. A"
                  + " plan of the day does."));
    }
  }

  private void ofSessions() {
    if (task.log().hasTripsOrCurves()) {
      found.add(InputWarnings.ofDroppedTripsAndCurves("an offer"));
    }
    if (task.log().canDischarge()) {
      found.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "An offer counts only charging. Cars that can discharge are taken to charge only."));
    }
    if (task.log().has(Detail.CIRCUIT)) {
      found.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "Sessions name circuits, but an offer is made on aggregates, which hold none. It may"
                  + " ask for more than the circuits' limits allow."));
    }
  }
}
