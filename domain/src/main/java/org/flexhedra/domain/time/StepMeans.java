package org.flexhedra.domain.time;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Averages values onto a horizon's steps, as they are given from its start to its end. */
final class StepMeans {
  private static final MathContext DIGITS = new MathContext(14);

  private final Horizon horizon;
  private final double[] means;
  private int step;
  private long now;
  // Decimal, so that 0.1, 0.2 and -0.3 cancel. Null while the step has had only one value.
  private @Nullable BigDecimal valueSeconds;

  StepMeans(Horizon horizon) {
    this.horizon = horizon;
    this.means = new double[horizon.steps()];
    this.now = horizon.openSecondOf(0);
    this.step = (int) ((now - horizon.startSecondOf(0)) / horizon.stepSeconds());
  }

  /** Lets a value hold from the end of the last one until {@code second}. */
  void holdUntil(long second, double value) {
    while (now < second) {
      long stepStart = horizon.openSecondOf(step);
      long stepEnd = horizon.openSecondOf(step + 1);
      long until = Math.min(second, stepEnd);
      if (now == stepStart) {
        means[step] = value;
      } else if (valueSeconds != null) {
        valueSeconds = valueSeconds.add(times(value, until - now));
      } else if (value != means[step]) {
        valueSeconds = times(means[step], now - stepStart).add(times(value, until - now));
      }
      now = until;
      if (now == stepEnd) {
        finishStep();
      }
    }
  }

  double[] values() {
    return means;
  }

  private void finishStep() {
    if (valueSeconds != null) {
      means[step] =
          valueSeconds
              .divide(BigDecimal.valueOf(now - horizon.openSecondOf(step)), DIGITS)
              .doubleValue();
      valueSeconds = null;
    }
    step++;
  }

  private static BigDecimal times(double value, long seconds) {
    return BigDecimal.valueOf(value).multiply(BigDecimal.valueOf(seconds));
  }
}
