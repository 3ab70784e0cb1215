package org.flexhedra.domain.internal.methods.optimise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Searches the least limit at which no more than some share of the energy is missing, with few
 * trials, as each trial may be the replay of a long log. It tries only round limits, of a given
 * number of significant digits.
 *
 * <p>From a first guess, it strides up or down until one limit is enough and a lower one is not. It
 * then closes in between the two, until they are neighbours. Missing energy need not fall as the
 * limit rises, so the search promises only what it saw: its answer was tried and is enough, and
 * each lower limit that was tried is not.
 */
public final class LimitSearch {
  // No limit is finer than 10 W.
  private static final int MOST_DECIMALS = 2;
  private static final double FIRST_STRIDE = 0.1;
  // A stride aims this far beyond the expected answer, so that it is likely to be enough.
  private static final double OVERSHOOT = 1.3;
  // A trial that misses this share of what the one below it misses lies on a plateau.
  private static final double LEVEL = 0.9;
  private static final double ROUNDING = 1e-9;

  private final int digits;
  private final double allowedShare;
  private final DoubleUnaryOperator missingShareAt;

  // The missing share by limit. Each limit in the first lies below each in the second.
  private final NavigableMap<Double, Double> tooLow = new TreeMap<>();
  private final NavigableMap<Double, Double> enough = new TreeMap<>();

  /** {@code missingShareAt} makes a trial. It is called at most once for each limit. */
  public LimitSearch(int digits, double allowedShare, DoubleUnaryOperator missingShareAt) {
    this.digits = digits;
    this.allowedShare = allowedShare;
    this.missingShareAt = missingShareAt;
  }

  /** Whether a missing share is no more than the allowed one. */
  public static boolean isEnough(double missingShare, double allowedShare) {
    return missingShare <= allowedShare + ROUNDING;
  }

  /**
   * The least limit that was found to be enough, or none if not even the highest is. All three
   * limits are rounded up.
   */
  public OptionalDouble run(double lowestKw, double guessKw, double highestKw) {
    double lowest = roundedUp(lowestKw);
    double highest = Math.max(lowest, roundedUp(highestKw));
    tryLimit(Math.min(highest, Math.max(lowest, roundedUp(guessKw))));
    for (double stride = FIRST_STRIDE; enough.isEmpty(); stride *= 2) {
      if (tooLow.lastKey() >= highest) {
        return OptionalDouble.empty();
      }
      tryLimit(Math.min(highest, above(stride)));
    }
    for (double stride = 0; tooLow.isEmpty(); stride = Math.max(FIRST_STRIDE, 2 * stride)) {
      double least = enough.firstKey();
      if (least <= lowest) {
        return OptionalDouble.of(least);
      }
      tryLimit(Math.max(lowest, Math.min(before(least), roundedUp(least * (1 - stride)))));
    }
    closeIn();
    return OptionalDouble.of(enough.firstKey());
  }

  private void tryLimit(double limitKw) {
    double share = missingShareAt.applyAsDouble(limitKw);
    (isEnough(share, allowedShare) ? enough : tooLow).put(limitKw, share);
  }

  /**
   * The next limit while none is enough. It is infinite once a higher limit has stopped helping.
   */
  private double above(double stride) {
    Map.Entry<Double, Double> last = tooLow.lastEntry();
    Map.Entry<Double, Double> earlier = tooLow.lowerEntry(last.getKey());
    double lastKw = last.getKey();
    if (earlier != null && Math.abs(earlier.getValue() - last.getValue()) <= ROUNDING) {
      return Double.POSITIVE_INFINITY;
    }
    double farthest = lastKw * (1 + stride);
    double expected = extrapolatedKw().orElse(farthest);
    double beyond = Math.max(lastKw * (1 + stride / 8), lastKw + OVERSHOOT * (expected - lastKw));
    return Math.max(after(lastKw), roundedUp(Math.min(farthest, beyond)));
  }

  /** Interpolates, and halves the range instead where two trials have failed to. */
  private void closeIn() {
    double widthBefore = Double.POSITIVE_INFINITY;
    double widthBeforeThat = Double.POSITIVE_INFINITY;
    while (after(tooLow.lastKey()) < enough.firstKey()) {
      double low = tooLow.lastKey();
      double high = enough.firstKey();
      double middle = low > 0 ? Math.sqrt(low * high) : high / 2;
      double expected = expectedKw().orElse(middle);
      boolean halves = high - low > widthBeforeThat / 2 || expected > high;
      tryLimit(Math.max(after(low), Math.min(before(high), roundedUp(halves ? middle : expected))));
      widthBeforeThat = widthBefore;
      widthBefore = high - low;
    }
  }

  /**
   * The lower of two estimates. Where the missing energy has run out or levelled off, the least
   * limit that is enough may lie far above the answer, so no line is drawn to it.
   */
  private OptionalDouble expectedKw() {
    Map.Entry<Double, Double> high = enough.firstEntry();
    Map.Entry<Double, Double> higher = enough.higherEntry(high.getKey());
    if (high.getValue() <= ROUNDING
        || (higher != null && higher.getValue() >= LEVEL * high.getValue())) {
      return extrapolatedKw();
    }
    return DoubleStream.concat(
            extrapolatedKw().stream(), crossing(tooLow.lastEntry(), high).stream())
        .min();
  }

  /** The answer as the two highest limits that are too low suggest it. */
  private OptionalDouble extrapolatedKw() {
    Map.Entry<Double, Double> lower = tooLow.lowerEntry(tooLow.lastKey());
    return lower == null ? OptionalDouble.empty() : crossing(lower, tooLow.lastEntry());
  }

  /**
   * Where the line through two trials reaches the allowed share, if it falls. The energy above a
   * limit is the tip of a peak, and grows about as the square of its height, so the line is drawn
   * through the shares' roots.
   */
  private OptionalDouble crossing(
      Map.Entry<Double, Double> lower, Map.Entry<Double, Double> higher) {
    double fall = Math.sqrt(lower.getValue()) - Math.sqrt(higher.getValue());
    double needed = Math.sqrt(lower.getValue()) - Math.sqrt(allowedShare);
    return fall > 0
        ? OptionalDouble.of(lower.getKey() + (higher.getKey() - lower.getKey()) * needed / fall)
        : OptionalDouble.empty();
  }

  private double roundedUp(double kw) {
    return rounded(kw * (1 - ROUNDING), RoundingMode.CEILING);
  }

  private double after(double limitKw) {
    return rounded(limitKw * (1 + ROUNDING) + ROUNDING, RoundingMode.CEILING);
  }

  private double before(double limitKw) {
    return rounded(limitKw * (1 - ROUNDING), RoundingMode.FLOOR);
  }

  private double rounded(double kw, RoundingMode way) {
    return BigDecimal.valueOf(Math.max(0, kw))
        .round(new MathContext(digits, way))
        .setScale(MOST_DECIMALS, way)
        .doubleValue();
  }
}
