package org.flexhedra.domain.internal.model.runs;

/**
 * Shortens a car's charging schedule as it is written out, by merging back-to-back periods of equal
 * power (<em>runs</em>) into one and dropping those with no power. Powers count as equal if they
 * agree to six decimals, and a merged run keeps the exact energy.
 */
public final class RunJoiner {
  private static final double PER_KW = 1e6;
  private static final double ROUNDING_KW = 1e-9;

  private final Runs.Sink sink;
  private long startSecond;
  private long endSecond;
  private double firstKw;
  private double surplusKwSeconds;

  public RunJoiner(Runs.Sink sink) {
    this.sink = sink;
  }

  public void add(long fromSecond, long toSecond, double powerKw) {
    double shown = Math.rint(powerKw * PER_KW);
    if (shown == 0 || toSecond <= fromSecond) {
      return;
    }
    boolean continues = endSecond > startSecond && fromSecond == endSecond;
    if (continues
        && (shown == Math.rint(firstKw * PER_KW) || Math.abs(powerKw - firstKw) < ROUNDING_KW)) {
      surplusKwSeconds += (powerKw - firstKw) * (toSecond - fromSecond);
    } else {
      finish();
      startSecond = fromSecond;
      firstKw = powerKw;
    }
    endSecond = toSecond;
  }

  /** Passes the pending run to the sink. Call this after the last run. */
  public void finish() {
    if (endSecond > startSecond) {
      sink.run(startSecond, endSecond, firstKw + surplusKwSeconds / (endSecond - startSecond));
    }
    startSecond = endSecond;
    surplusKwSeconds = 0;
  }
}
