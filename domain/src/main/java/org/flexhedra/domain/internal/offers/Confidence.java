package org.flexhedra.domain.internal.offers;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;

/**
 * How sure an offer is to be, and what that asks of its history. This is split conformal
 * prediction: if m past days and a new day are alike, the new day is worse than the k-th worst of
 * them with a chance of at most k / (m + 1), whatever their distribution.
 *
 * @param percent the share of days on which all of an offer is to hold
 */
public record Confidence(double percent) {
  public static final Confidence USUAL = new Confidence(90);
  private static final int USUAL_DAYS = 38;
  // 100 - 99.9 is a hair under 0.1 in floating point.
  private static final double ROUNDING = 1e-9;

  public Confidence {
    if (!(percent >= 50 && percent <= 99.9)) {
      throw new InvalidInputException(
          Option.CONFIDENCE
              + " "
              + Numbers.plain(percent)
              + "% is out of range. Give one from 50% to 99.9%.");
    }
  }

  /** The share of days that may miss. */
  double risk() {
    return (100 - percent) / 100;
  }

  /**
   * The k of the worst day that an offer must still hold on, among some days. It is 0 if they are
   * too few.
   */
  public int rankAmong(int days) {
    return (int) (risk() * (days + 1) + ROUNDING);
  }

  /** The fewest like days for an offer. Half of them shape it, and the other half give its rank. */
  public int leastDays() {
    return daysForRank(1);
  }

  /**
   * The like days to learn from by default. They are enough for one odd day, such as a holiday, to
   * be passed over.
   */
  public int usualDays() {
    return Math.max(USUAL_DAYS, daysForRank(2));
  }

  private int daysForRank(int rank) {
    return 2 * ((int) Math.ceil(rank / risk() - ROUNDING) - 1);
  }

  /**
   * The highest confidence that some like days allow, in whole percent. It may be below the range.
   */
  public static int mostPercentFor(int days) {
    return 100 * (days / 2) / (days / 2 + 1);
  }
}
