package org.flexhedra.domain.internal.model.site;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * The limit and the other load of each of a site's circuits, as a value for each step of the plan.
 * From them it gives each circuit's <em>room</em>: the energy that the fleet may draw, or give
 * back, in a step. Circuits are known by their number in the tree.
 */
public final class StepCircuits {
  public final Circuits tree;
  private final Horizon horizon;
  private final double[] exportLimitKw;
  private final double[] firmConnectionBaseKw;
  // Most circuits have one limit for all times, and no other load.
  private final Map<Integer, double[]> limitKw;
  private final Map<Integer, double[]> baseKw;

  // What the fleet itself has taken of the rooms: beside the cars that are being planned, and in
  // the first step before it opens.
  private final Map<Integer, double[]> besideKwh;
  private final IntToDoubleFunction takenKwh;

  /**
   * The base load is that of the connection itself. {@code means} gives a series' checked values.
   */
  public StepCircuits(
      Goal goal,
      Horizon horizon,
      double[] connectionLimitKw,
      double[] exportLimitKw,
      double[] connectionBaseKw,
      double[] generationKw,
      BiFunction<Series, Option, double[]> means) {
    tree = goal.circuits();
    limitKw = new HashMap<>();
    baseKw = new HashMap<>();
    besideKwh = Map.of();
    takenKwh = circuit -> 0;
    this.horizon = horizon;
    this.exportLimitKw = exportLimitKw;
    limitKw.put(Circuits.CONNECTION, connectionLimitKw);
    baseKw.put(Circuits.CONNECTION, Vectors.minus(connectionBaseKw, generationKw));
    goal.circuitLimitsKw()
        .forEach(
            (name, series) ->
                limitKw.put(tree.numberOf(name), means.apply(series, Option.CIRCUIT_LIMIT)));
    goal.circuitLoadsKw()
        .forEach(
            (name, series) -> {
              double[] kw = means.apply(series, Option.CIRCUIT_LOAD);
              for (int circuit = tree.numberOf(name);
                  circuit >= 0;
                  circuit = tree.parent(circuit)) {
                baseKw.merge(circuit, kw, Vectors::plus);
              }
            });
    firmConnectionBaseKw =
        Vectors.plus(
            baseKw(Circuits.CONNECTION), Arrays.stream(generationKw).map(goal::unsureKw).toArray());
  }

  private StepCircuits(
      StepCircuits other, Map<Integer, double[]> besideKwh, IntToDoubleFunction takenKwh) {
    tree = other.tree;
    horizon = other.horizon;
    exportLimitKw = other.exportLimitKw;
    limitKw = other.limitKw;
    baseKw = other.baseKw;
    firmConnectionBaseKw = other.firmConnectionBaseKw;
    this.besideKwh = besideKwh;
    this.takenKwh = takenKwh;
  }

  /** These circuits, with rooms that some cars already use. */
  public StepCircuits beside(Map<Integer, double[]> kwh) {
    return new StepCircuits(this, kwh, takenKwh);
  }

  /** These circuits, where the first step's mean must also hold what each took before it opened. */
  public StepCircuits afterTaking(double[] kwh) {
    return new StepCircuits(this, besideKwh, circuit -> kwh[circuit]);
  }

  private IntToDoubleFunction left(int circuit, int sign, IntToDoubleFunction freeKw) {
    double[] beside = besideKwh.get(circuit);
    double taken = sign * takenKwh.applyAsDouble(circuit);
    return step -> {
      double kw = freeKw.applyAsDouble(step);
      double kwh = roomKwh(horizon, step, kw);
      if (step == 0 && taken > 0) {
        kwh = Math.min(kwh, Math.max(0, kw * horizon.stepHours() - taken));
      }
      return beside == null ? kwh : Math.max(0, kwh - sign * beside[step]);
    };
  }

  public boolean hasLimit(int circuit) {
    return limitKw.containsKey(circuit) || Double.isFinite(tree.limitKw(circuit));
  }

  /** Whether a circuit's room is the same at all times. */
  public boolean isConstant(int circuit) {
    return !limitKw.containsKey(circuit) && !baseKw.containsKey(circuit);
  }

  /** Infinite where there is none. */
  public double[] limitKw(int circuit) {
    return limitKw.containsKey(circuit)
        ? limitKw.get(circuit)
        : Vectors.filled(horizon.steps(), tree.limitKw(circuit));
  }

  /** All other load on a circuit and below it, less the generation. */
  public double[] baseKw(int circuit) {
    return baseKw.containsKey(circuit) ? baseKw.get(circuit) : new double[horizon.steps()];
  }

  /**
   * The other load that a circuit's limit must allow for, if only the firm share of the generation
   * comes.
   */
  public double[] firmBaseKw(int circuit) {
    return circuit == Circuits.CONNECTION ? firmConnectionBaseKw : baseKw(circuit);
  }

  /** A circuit's limit less its other load, which is negative where that load alone is too much. */
  public double[] freeKw(int circuit) {
    return Vectors.minus(limitKw(circuit), firmBaseKw(circuit));
  }

  /**
   * The power that the fleet may give back through a circuit. It is negative where generation alone
   * is too much.
   */
  public double[] freeExportKw(int circuit) {
    return Vectors.plus(
        circuit == Circuits.CONNECTION ? exportLimitKw : limitKw(circuit), baseKw(circuit));
  }

  /** The energy that the fleet may give back through a circuit in each step. */
  public IntToDoubleFunction exportRoomKwh(int circuit) {
    double[] freeKw = freeExportKw(circuit);
    return left(circuit, -1, step -> freeKw[step]);
  }

  /** The energy that a circuit's limit leaves for the fleet in each step. */
  public IntToDoubleFunction roomKwh(int circuit) {
    double[] limit = limitKw.get(circuit);
    double[] base = circuit == Circuits.CONNECTION ? firmConnectionBaseKw : baseKw.get(circuit);
    double constant = tree.limitKw(circuit);
    return left(
        circuit,
        1,
        step -> (limit == null ? constant : limit[step]) - (base == null ? 0 : base[step]));
  }

  /** The energy that some free power gives in a step. */
  public static double roomKwh(Horizon horizon, int step, double freeKw) {
    return horizon.stepHours() * horizon.openShare(step) * Math.max(0, freeKw);
  }
}
