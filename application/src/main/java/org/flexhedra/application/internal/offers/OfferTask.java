package org.flexhedra.application.internal.offers;

import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.offers.Confidence;
import org.flexhedra.domain.internal.offers.PastDays;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;

/**
 * The whole input of an offer.
 *
 * @param log past stays. Those that had not ended when the horizon starts play no part
 * @param days the days of the week that are like the one offered
 * @param mostDays the most like days to learn from
 */
public record OfferTask(
    Fleet log,
    Horizon horizon,
    SolveSettings solving,
    Confidence confidence,
    Set<DayOfWeek> days,
    int mostDays) {
  public Goal goal() {
    return solving.goal();
  }

  /** Whether reserve has a price. If not, the offer is only a position. */
  public boolean offersReserve() {
    return goal().market().hasReserve();
  }

  /** The fewest like days for an offer. */
  public int leastDays() {
    return offersReserve() ? confidence.leastDays() : 1;
  }

  public PastDays past() {
    return new PastDays(
        log, horizon, offersReserve() ? goal().market().reserveDuration().toSeconds() : 0);
  }

  /** The goal with this reserve sold, and no price for more. */
  Goal.Builder goalHolding(double[] reserveKw) {
    Goal.Builder goal = Goal.builder().goal(goal());
    return offersReserve() ? goal.reserve(Series.perStep(reserveKw)).noReservePrice() : goal;
  }

  /** The like days of the week, as {@code Mon-Thu} or {@code Mon,Wed}. */
  public String daysText() {
    List<String> names =
        days.stream()
            .sorted()
            .map(day -> day.getDisplayName(TextStyle.SHORT, Locale.ENGLISH))
            .toList();
    boolean isRange =
        names.size() > 2
            && Collections.max(days).getValue() - Collections.min(days).getValue()
                == names.size() - 1;
    return isRange ? names.get(0) + "-" + names.get(names.size() - 1) : String.join(",", names);
  }

  /**
   * The refusal of a log with too few like days. {@code wayOut} adds to the advice to give a longer
   * log.
   */
  InvalidInputException tooShort(String what, int neededDays, int knownDays, String wayOut) {
    return new InvalidInputException(
        what
            + " needs "
            + Numbers.count(neededDays)
            + (neededDays == 1 ? " like day" : " like days")
            + " ("
            + daysText()
            + ") before "
            + Times.exact(horizon.start(), horizon.zone())
            + ", and the log has "
            + Numbers.count(knownDays)
            + ". Give a longer log"
            + (days.size() < 7 ? ", or more " + Option.DAYS : "")
            + wayOut
            + ".");
  }
}
