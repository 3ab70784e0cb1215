package org.flexhedra.domain.goal;

import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/** Why a limit cannot be met: the cars must take more in these times than it lets through. */
public final class Congestion {
  private final String circuit;
  private final List<Interval> times;
  private final double shortfallKwh;
  private final double leastLimitKw;
  private final ZoneId zone;

  /** Holds the facts, and the zone to describe them in. */
  @Internal
  public Congestion(
      String circuit, List<Interval> times, double shortfallKwh, double leastLimitKw, ZoneId zone) {
    this.circuit = circuit;
    this.times = List.copyOf(times);
    this.shortfallKwh = shortfallKwh;
    this.leastLimitKw = leastLimitKw;
    this.zone = zone;
  }

  /**
   * The circuit that is too small, or empty for the connection. Its figures suppose that those
   * below it were raised first.
   */
  public Optional<String> circuit() {
    return Optional.of(circuit).filter(name -> !name.isEmpty());
  }

  /** The congested times. */
  public List<Interval> times() {
    return times;
  }

  /** The required energy that does not fit under the limit. */
  public double shortfallKwh() {
    return shortfallKwh;
  }

  /**
   * The least constant limit that would serve every car, rounded up to six decimals. It assumes
   * foresight: a site that learns of each car only when it arrives may need more.
   */
  public double leastLimitKw() {
    return leastLimitKw;
  }

  /** The facts in a few sentences, for the end user. */
  public String describe() {
    return Spelling.FLAGS.spell(marked());
  }

  /** The description, with its option yet to be spelt. */
  @Internal
  public String marked() {
    String facts =
        " from "
            + Times.mention(times, zone)
            + ": "
            + Numbers.quantity(shortfallKwh, "kWh")
            + " that the cars need do not fit. ";
    String finding =
        circuit.isEmpty()
            ? "The limit is too low"
                + facts
                + Option.LIMIT
                + " "
                + Numbers.roundedUp(leastLimitKw)
                + " would serve every car."
            : "The circuit \""
                + circuit
                + "\" is too small"
                + facts
                + "A limit of "
                + Numbers.roundedUp(leastLimitKw)
                + " kW there would do.";
    return finding
        + " That assumes foresight of every arrival: a site that learns of each car only when it"
        + " arrives may need more.";
  }
}
