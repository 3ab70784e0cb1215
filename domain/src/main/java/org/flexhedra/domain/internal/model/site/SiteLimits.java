package org.flexhedra.domain.internal.model.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Numbers everything that a site may limit, and says which limits a car loads. Each circuit has a
 * limit on its kW, which has the circuit's own number. A circuit with a limit in amperes has three
 * more, one for each line, which are numbered after all circuits.
 *
 * <p>A line's load and limit are counted as the power on that line: its amperes times the voltage.
 * So all limits are in kW, and a car loads each by a factor times its own power.
 */
public final class SiteLimits {
  /** The number of lines of a supply. */
  public static final int LINES = 3;

  /** The voltage from a line to neutral where none is stated. */
  public static final double USUAL_VOLTS = 230;

  public final Circuits tree;

  /** The voltage from a line to neutral. */
  public final double volts;

  private final double connectionA;
  // The circuits that have a limit in amperes, in rising order.
  private final int[] withLines;

  /** Each kW of a device adds {@code factor} to the load of a limit. */
  public record Use(int limit, double factor) {}

  /** {@code connectionA} is infinite if the connection has no limit in amperes. */
  public SiteLimits(Circuits tree, double connectionA, double volts) {
    this.tree = tree;
    this.connectionA = connectionA;
    this.volts = volts;
    withLines =
        IntStream.range(0, tree.size())
            .filter(circuit -> Double.isFinite(limitA(circuit)))
            .toArray();
  }

  public static SiteLimits of(Goal goal) {
    return new SiteLimits(
        goal.circuits(), goal.limitA().orElse(Double.POSITIVE_INFINITY), goal.voltage());
  }

  /** The limits of a site that has none in amperes. */
  public static SiteLimits inKw(Circuits tree) {
    return of(Goal.builder().circuits(tree).build());
  }

  /** The number of limits. */
  public int count() {
    return tree.size() + LINES * withLines.length;
  }

  /** Whether the site has any limit in amperes. */
  public boolean hasLines() {
    return withLines.length > 0;
  }

  /** Whether the voltage is part of a plan: it converts the limits, or is not the usual one. */
  public boolean restsOnVoltage() {
    return hasLines() || volts != USUAL_VOLTS;
  }

  /** The circuits that have a limit in amperes, in rising order. */
  public IntStream circuitsWithLines() {
    return Arrays.stream(withLines);
  }

  /** The limits of all lines. */
  public IntStream lines() {
    return IntStream.range(tree.size(), count());
  }

  /** The limits of a circuit's L1, L2 and L3. There are none if it has no limit in amperes. */
  public IntStream linesOf(int circuit) {
    int place = Arrays.binarySearch(withLines, circuit);
    return place < 0
        ? IntStream.empty()
        : IntStream.range(0, LINES).map(line -> tree.size() + LINES * place + line);
  }

  /**
   * The limits on one line of a circuit and of those above it. There are none for a circuit that
   * the site lacks.
   */
  public IntStream linesAbove(Goal.Line line) {
    return tree.pathUp(tree.numberOf(line.circuit()))
        .flatMap(this::linesOf)
        .filter(limit -> lineOf(limit) == line.line());
  }

  public boolean isLine(int limit) {
    return limit >= tree.size();
  }

  public int circuitOf(int limit) {
    return isLine(limit) ? withLines[(limit - tree.size()) / LINES] : limit;
  }

  /** Which line a line's limit is on, with 0 for L1. */
  public int lineOf(int limit) {
    return (limit - tree.size()) % LINES;
  }

  /** A circuit's limit on each line, which is infinite if it has none. */
  public double limitA(int circuit) {
    return circuit == Circuits.CONNECTION ? connectionA : tree.limitA(circuit);
  }

  /** The power on a line that carries one ampere. */
  public double kwPerAmp() {
    return volts / 1000;
  }

  /** The limit that the wiring gives, which is infinite if it gives none. */
  public double wiredKw(int limit) {
    return isLine(limit) ? limitA(circuitOf(limit)) * kwPerAmp() : tree.limitKw(limit);
  }

  /** Whether a circuit or any above it has a limit in amperes. */
  public boolean hasLinesAbove(int circuit) {
    return hasLines() && tree.pathUp(circuit).anyMatch(above -> Double.isFinite(limitA(above)));
  }

  /**
   * The lines of a session that hangs on a circuit. With no limit in amperes above it, its lines
   * play no part, and it counts as even.
   */
  public LineUse lineUseOf(Session session, int circuit) {
    return lineUseOf(circuit, detail -> session.detail(detail).orElse(null), session.maxPowerKw());
  }

  /** The same for a session of a fleet. */
  public LineUse lineUseOf(Fleet fleet, int session, int circuit) {
    return lineUseOf(circuit, detail -> fleet.detail(session, detail), fleet.maxPowerKw(session));
  }

  private LineUse lineUseOf(int circuit, Function<Detail, @Nullable Object> details, double maxKw) {
    if (!hasLinesAbove(circuit)) {
      return LineUse.ALL;
    }
    Phases usual = details.apply(Detail.STATIONARY_BATTERY) != null ? Phases.THREE : null;
    return lineUseOf(
        circuit,
        details.apply(Detail.PHASES) instanceof Phases stated ? stated : usual,
        (Rotation) details.apply(Detail.ROTATION),
        maxKw);
  }

  /** The lines of a charger on a circuit, whose phases and rotation may not have been stated. */
  public LineUse lineUseOf(
      int circuit, @Nullable Phases stated, @Nullable Rotation own, double maxKw) {
    Phases phases = stated != null ? stated : Phases.usualAt(maxKw);
    return phases == Phases.DC
        ? LineUse.ALL
        : LineUse.of(phases.lines(), own != null ? own : tree.rotation(circuit).orElse(null));
  }

  /**
   * The limits that a car on a circuit loads, from its own circuit up. With {@code export}, they
   * are the limits on feeding in.
   */
  public List<Use> usesOf(int circuit, LineUse lineUse, boolean export) {
    List<Use> uses = new ArrayList<>();
    tree.pathUp(circuit)
        .forEach(
            above -> {
              linesOf(above)
                  .mapToObj(line -> new Use(line, lineUse.shareOn(lineOf(line), export)))
                  .filter(use -> use.factor > 0)
                  .forEach(uses::add);
              uses.add(new Use(above, 1));
            });
    return uses;
  }

  /** What a message calls a limit's place, such as: L2 of the circuit "north". */
  public String nameOf(int limit) {
    int circuit = circuitOf(limit);
    return (isLine(limit) ? "L" + (lineOf(limit) + 1) + " of " : "")
        + (circuit == Circuits.CONNECTION
            ? "the connection"
            : "the circuit \"" + tree.name(circuit) + "\"");
  }

  /** A load on a limit as messages give it: in amperes on a line, and else in kW. */
  public String amountOf(int limit, double kw) {
    return isLine(limit) ? Numbers.rounded(kw / kwPerAmp()) + " A" : Numbers.rounded(kw) + " kW";
  }
}
