package org.flexhedra.application.internal.notes;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.jspecify.annotations.Nullable;

/**
 * Warns where a power limit that is kept at every second (a hard limit) may still not protect a
 * fuse. The limit is in kW, and so bounds only the sum of the three lines of a three-phase supply.
 * Cars that charge on fewer than three phases can put most of that sum on one line, unless the
 * circuit has a limit in amperes too.
 */
public final class UnevenLines {
  private static final int LINES = 3;
  // A plan makes no guess of phases. The profiles must, and then warn by their guess.
  private static final Supply AS_STATED = new Supply(false, 230, Phases.THREE);

  private final HardLimits limits;
  private final Supply supply;
  private final ToDoubleFunction<Session> mostKw;
  // By circuit: the load of a line on which all its cars run at full power at once, and the first
  // of its cars that has fewer than three phases.
  private final double[] lineKw;
  private final @Nullable Session[] firstUneven;

  private UnevenLines(HardLimits limits, Supply supply, ToDoubleFunction<Session> mostKw) {
    this.limits = limits;
    this.supply = supply;
    this.mostKw = mostKw;
    lineKw = new double[limits.tree.size()];
    firstUneven = new Session[lineKw.length];
  }

  /** The warning for a plan's cars, by the phases that they state. */
  public static List<Warning> warningsOf(HardLimits limits, StepGoal goal, Cars cars) {
    return warningsOf(limits, AS_STATED, goal, cars);
  }

  /** The warning for a plan's cars, if they can overload a line by charging or by discharging. */
  public static List<Warning> warningsOf(
      HardLimits limits, Supply supply, StepGoal goal, Cars cars) {
    Consumer<Consumer<Session>> sessions =
        action ->
            Arrays.stream(cars.session, 0, cars.size).mapToObj(cars.fleet::session).forEach(action);
    List<Warning> ofCharging = warningsOf(limits, supply, sessions);
    return !ofCharging.isEmpty() || cars.bands == null
        ? ofCharging
        : new UnevenLines(
                HardLimits.ofExport(goal),
                supply,
                session -> session.battery().map(Battery::maxDischargeKw).orElse(0.0))
            .warnings(sessions);
  }

  /** The warning for sessions that can overload a line by charging, if they can. */
  public static List<Warning> warningsOf(
      HardLimits limits, Supply supply, Consumer<Consumer<Session>> sessions) {
    return new UnevenLines(limits, supply, Session::maxPowerKw).warnings(sessions);
  }

  private List<Warning> warnings(Consumer<Consumer<Session>> sessions) {
    sessions.accept(this::add);
    int[] atRisk = IntStream.range(0, lineKw.length).filter(this::isAtRisk).toArray();
    Session example = atRisk.length == 0 ? null : firstUneven[atRisk[0]];
    if (example == null) {
      return List.of();
    }
    return List.of(
        new Warning(
            Warning.Kind.LIMIT_AT_RISK,
            "Cars on fewer than three phases, such as \""
                + example.id()
                + "\""
                + (supply.guessesPhases(example)
                    ? " (to judge by its power, as it states no phases)"
                    : "")
                + ", can put far more on one line than its fuse allows. The hard limit on "
                + namesOf(atRisk)
                + " holds only the kW of all lines together. Give the fuse's amperes too: as "
                + Option.LIMIT_A
                + " for the connection, and as the column limit_a for a circuit."));
  }

  private void add(Session session) {
    double kw = mostKw.applyAsDouble(session);
    int phases = session.isStationary() ? LINES : supply.phases(session);
    // With no wiring, the circuit that a session names is ignored.
    int own =
        Math.max(Circuits.CONNECTION, session.circuit().map(limits.tree::numberOf).orElse(-1));
    for (int circuit = own; circuit >= 0; circuit = limits.tree.parent(circuit)) {
      lineKw[circuit] += kw / phases;
      if (phases < LINES && kw > 0 && firstUneven[circuit] == null) {
        firstUneven[circuit] = session;
      }
    }
  }

  /**
   * Other load is taken to be even, so each line has a third of the room. A single-phase circuit
   * has no other lines.
   */
  private boolean isAtRisk(int circuit) {
    return firstUneven[circuit] != null
        && !Double.isFinite(limits.site.limitA(circuit))
        && limits.tree.rotation(circuit).filter(rotation -> rotation.lines().size() == 1).isEmpty()
        && limits.room(circuit).stream()
            .mapToDouble(PowerSpan::kw)
            .anyMatch(roomKw -> roomKw > 0 && lineKw[circuit] > roomKw / LINES + 1e-6);
  }

  private String namesOf(int[] circuits) {
    FirstFew names = new FirstFew();
    for (int circuit : circuits) {
      names.add(
          () ->
              circuit == Circuits.CONNECTION
                  ? "the connection"
                  : "the circuit \"" + limits.tree.name(circuit) + "\"");
    }
    return names.joined(" and ");
  }
}
