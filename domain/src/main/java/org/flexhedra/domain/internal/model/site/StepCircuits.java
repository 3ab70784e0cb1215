package org.flexhedra.domain.internal.model.site;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.jspecify.annotations.Nullable;

/**
 * Each of a site's limits and the other load on it, as a value for each step of the plan. From them
 * it gives each limit's <em>room</em>: the energy that the fleet may draw, or give back, in a step.
 * Limits are known by their numbers among the {@link SiteLimits}, so a circuit's limit on its kW
 * has the circuit's own number.
 */
public final class StepCircuits {
  public final SiteLimits site;
  public final Circuits tree;
  private final Horizon horizon;
  private final double[] exportLimitKw;
  // Of the limits on which generation counts.
  private final Map<Integer, double[]> firmBaseKw;
  // Most circuits have one limit for all times, and no other load.
  private final Map<Integer, double[]> limitKw;
  private final Map<Integer, double[]> baseKw;

  // What the fleet itself has taken of the rooms: beside the cars that are being planned, and in
  // the first step before it opens.
  private final Map<Integer, double[]> besideKwh;
  private final Map<Integer, double[]> exportBesideKwh;
  private final IntToDoubleFunction takenKwh;
  // How all cars load the lines, if the circuits' rooms are to include those of their lines.
  private final @Nullable LineUse alike;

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
    site = SiteLimits.of(goal);
    tree = site.tree;
    firmBaseKw = new HashMap<>();
    exportBesideKwh = Map.of();
    limitKw = new HashMap<>();
    baseKw = new HashMap<>();
    alike = null;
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
    site.circuitsWithLines()
        .filter(baseKw::containsKey)
        .forEach(
            circuit ->
                site.linesOf(circuit)
                    .forEach(
                        line ->
                            baseKw.put(
                                line, Vectors.scaled(baseKw(circuit), 1.0 / SiteLimits.LINES))));
    goal.unevenLoadsKw()
        .forEach(
            (line, series) -> {
              double[] kw = means.apply(series, Option.BASE_LOAD);
              site.linesAbove(line).forEach(limit -> baseKw.merge(limit, kw, Vectors::plus));
            });
    double[] unsureKw = Arrays.stream(generationKw).map(goal::unsureKw).toArray();
    firmBaseKw.put(Circuits.CONNECTION, Vectors.plus(baseKw(Circuits.CONNECTION), unsureKw));
    site.linesOf(Circuits.CONNECTION)
        .forEach(
            line ->
                firmBaseKw.put(
                    line,
                    Vectors.plus(baseKw(line), Vectors.scaled(unsureKw, 1.0 / SiteLimits.LINES))));
  }

  private StepCircuits(
      StepCircuits other,
      Map<Integer, double[]> besideKwh,
      Map<Integer, double[]> exportBesideKwh,
      IntToDoubleFunction takenKwh,
      @Nullable LineUse alike) {
    this.alike = alike;
    tree = other.tree;
    horizon = other.horizon;
    exportLimitKw = other.exportLimitKw;
    limitKw = other.limitKw;
    baseKw = other.baseKw;
    site = other.site;
    firmBaseKw = other.firmBaseKw;
    this.exportBesideKwh = exportBesideKwh;
    this.besideKwh = besideKwh;
    this.takenKwh = takenKwh;
  }

  /** These circuits, with rooms that some cars already use. */
  public StepCircuits beside(StepEnergies energies) {
    Map<Integer, double[]> kwh = CircuitLoads.byCircuit(tree, energies);
    Map<Integer, double[]> exportKwh = new HashMap<>(kwh);
    kwh.putAll(CircuitLoads.byLine(site, energies, false));
    exportKwh.putAll(CircuitLoads.byLine(site, energies, true));
    return new StepCircuits(this, kwh, exportKwh, takenKwh, alike);
  }

  /** These circuits, where the first step's mean must also hold what each took before it opened. */
  public StepCircuits afterTaking(double[] kwh) {
    return new StepCircuits(this, besideKwh, exportBesideKwh, limit -> kwh[limit], alike);
  }

  /**
   * These circuits for cars that all load the lines in one way. The room of a circuit's kW is then
   * cut to what its lines allow, so a method that knows no lines can keep them.
   */
  public StepCircuits withLinesAsKw(LineUse use) {
    return new StepCircuits(this, besideKwh, exportBesideKwh, takenKwh, use);
  }

  /**
   * The lines whose limits set the room of a circuit's kW in a step. There are none if its own
   * limit does.
   */
  public List<SiteLimits.Use> linesThatSetRoom(int circuit, int step) {
    double kwh = roomKwh(circuit).applyAsDouble(step);
    return ownRoomKwh(circuit).applyAsDouble(step) <= kwh
        ? List.of()
        : usedLines(circuit).stream()
            .filter(
                use ->
                    ownRoomKwh(use.limit()).applyAsDouble(step) / use.factor() <= kwh * (1 + 1e-12))
            .toList();
  }

  private List<SiteLimits.Use> usedLines(int circuit) {
    return alike == null
        ? List.of()
        : site.linesOf(circuit)
            .mapToObj(line -> new SiteLimits.Use(line, alike.shareOn(site.lineOf(line), false)))
            .filter(use -> use.factor() > 0)
            .toList();
  }

  private IntToDoubleFunction left(int limit, int sign, IntToDoubleFunction freeKw) {
    double[] beside = (sign > 0 ? besideKwh : exportBesideKwh).get(limit);
    double taken = sign * takenKwh.applyAsDouble(limit);
    return step -> {
      double kw = freeKw.applyAsDouble(step);
      double kwh = roomKwh(horizon, step, kw);
      if (step == 0 && taken > 0) {
        kwh = Math.min(kwh, Math.max(0, kw * horizon.stepHours() - taken));
      }
      return beside == null ? kwh : Math.max(0, kwh - sign * beside[step]);
    };
  }

  public boolean hasLimit(int limit) {
    return limitKw.containsKey(limit) || Double.isFinite(site.wiredKw(limit));
  }

  /** Whether a limit's room is the same at all times. */
  public boolean isConstant(int limit) {
    return !limitKw.containsKey(limit) && !baseKw.containsKey(limit);
  }

  /** Infinite where there is none. */
  public double[] limitKw(int limit) {
    return limitKw.containsKey(limit)
        ? limitKw.get(limit)
        : Vectors.filled(horizon.steps(), site.wiredKw(limit));
  }

  /** All other load on a limit, less the generation. */
  public double[] baseKw(int limit) {
    return baseKw.containsKey(limit) ? baseKw.get(limit) : new double[horizon.steps()];
  }

  /** The other load that a limit must allow for, if only the firm share of the generation comes. */
  public double[] firmBaseKw(int limit) {
    return firmBaseKw.containsKey(limit) ? firmBaseKw.get(limit) : baseKw(limit);
  }

  /** A limit less its other load, which is negative where that load alone is too much. */
  public double[] freeKw(int limit) {
    return Vectors.minus(limitKw(limit), firmBaseKw(limit));
  }

  /**
   * The limit on a circuit's whole load that leaves the fleet the same room as all its limits do.
   */
  public double[] firmLimitKw(int circuit) {
    double[] baseKw = baseKw(circuit);
    double[] kw = Vectors.minus(limitKw(circuit), Vectors.minus(firmBaseKw(circuit), baseKw));
    for (SiteLimits.Use use : usedLines(circuit)) {
      double[] onLineKw = freeKw(use.limit());
      Arrays.setAll(kw, step -> Math.min(kw[step], onLineKw[step] / use.factor() + baseKw[step]));
    }
    return kw;
  }

  /**
   * The power that the fleet may give back under a limit. It is negative where generation alone is
   * too much.
   */
  public double[] freeExportKw(int limit) {
    return Vectors.plus(
        limit == Circuits.CONNECTION ? exportLimitKw : limitKw(limit), baseKw(limit));
  }

  /** The energy that the fleet may give back under a limit in each step. */
  public IntToDoubleFunction exportRoomKwh(int limit) {
    double[] freeKw = freeExportKw(limit);
    return left(limit, -1, step -> freeKw[step]);
  }

  /** The energy that a limit leaves for the fleet in each step. */
  public IntToDoubleFunction roomKwh(int limit) {
    IntToDoubleFunction least = ownRoomKwh(limit);
    for (SiteLimits.Use use : usedLines(limit)) {
      IntToDoubleFunction before = least;
      IntToDoubleFunction onLine = ownRoomKwh(use.limit());
      least =
          step -> Math.min(before.applyAsDouble(step), onLine.applyAsDouble(step) / use.factor());
    }
    return least;
  }

  private IntToDoubleFunction ownRoomKwh(int limit) {
    double[] varying = limitKw.get(limit);
    double[] base = firmBaseKw.getOrDefault(limit, baseKw.get(limit));
    double constant = site.wiredKw(limit);
    return left(
        limit,
        1,
        step -> (varying == null ? constant : varying[step]) - (base == null ? 0 : base[step]));
  }

  /** The energy that some free power gives in a step. */
  public static double roomKwh(Horizon horizon, int step, double freeKw) {
    return horizon.stepHours() * horizon.openShare(step) * Math.max(0, freeKw);
  }
}
