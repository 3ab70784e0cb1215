package org.flexhedra.domain.goal;

import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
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
  private final OptionalDouble leastLimitA;
  private final ZoneId zone;

  /** Holds the facts, and the zone to describe them in. */
  @Internal
  public Congestion(
      String circuit, List<Interval> times, double shortfallKwh, double leastLimitKw, ZoneId zone) {
    this(circuit, times, shortfallKwh, leastLimitKw, OptionalDouble.empty(), zone);
  }

  /** The same for a limit that may be in amperes. */
  @Internal
  public Congestion(
      String circuit,
      List<Interval> times,
      double shortfallKwh,
      double leastLimitKw,
      OptionalDouble leastLimitA,
      ZoneId zone) {
    this.leastLimitA = leastLimitA;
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

  /**
   * If the limit that is too low is in amperes, the least one that would serve every car, rounded
   * up to a tenth. {@link #leastLimitKw} is then the power of three lines at that current.
   */
  public OptionalDouble leastLimitA() {
    return leastLimitA;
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
    String least =
        leastLimitA.isPresent()
            ? Numbers.plain(leastLimitA.getAsDouble())
            : Numbers.roundedUp(leastLimitKw);
    String finding =
        circuit.isEmpty()
            ? "The limit is too low"
                + facts
                + (leastLimitA.isPresent() ? Option.LIMIT_A : Option.LIMIT)
                + " "
                + least
                + " would serve every car."
            : "The circuit \""
                + circuit
                + "\" is too small"
                + facts
                + "A limit of "
                + least
                + (leastLimitA.isPresent() ? " A" : " kW")
                + " there would do.";
    return finding
        + " That assumes foresight of every arrival: a site that learns of each car only when it"
        + " arrives may need more.";
  }
}
