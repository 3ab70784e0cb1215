package org.flexhedra.domain.goal;

import java.time.ZoneId;
import java.util.List;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/** Why a limit cannot be met: the cars must take more in these times than it lets through. */
public final class Congestion {
  private final List<Interval> times;
  private final double shortfallKwh;
  private final double leastLimitKw;
  private final ZoneId zone;

  /** Holds the facts, and the zone to describe them in. */
  @Internal
  public Congestion(List<Interval> times, double shortfallKwh, double leastLimitKw, ZoneId zone) {
    this.times = List.copyOf(times);
    this.shortfallKwh = shortfallKwh;
    this.leastLimitKw = leastLimitKw;
    this.zone = zone;
  }

  /** The congested times. */
  public List<Interval> times() {
    return times;
  }

  /** The required energy that does not fit under the limit. */
  public double shortfallKwh() {
    return shortfallKwh;
  }

  /** The least constant limit that would serve every car, rounded up to six decimals. */
  public double leastLimitKw() {
    return leastLimitKw;
  }

  /** The facts in two sentences, for the end user. */
  public String describe() {
    return Spelling.FLAGS.spell(marked());
  }

  /** The description, with its option yet to be spelt. */
  @Internal
  public String marked() {
    return "The limit is too low from "
        + Times.format(times, zone)
        + ": "
        + Numbers.plain(shortfallKwh)
        + " kWh that the cars need do not fit. "
        + Option.LIMIT
        + " "
        + Numbers.plain(leastLimitKw)
        + " would serve every car.";
  }
}
