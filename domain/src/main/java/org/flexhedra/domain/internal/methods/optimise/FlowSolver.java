package org.flexhedra.domain.internal.methods.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.decomposition.Decomposition;
import org.flexhedra.domain.internal.methods.flow.CarBlock;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.SiteMultipliers;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.model.site.StepCircuits;

/**
 * Finds the cheapest charging plan for cars that only charge: the fleet's total energy in each time
 * step, and each car's part of it. This is the planning method {@code flow}, which needs no
 * external solver and, unlike {@code split}, can keep the power limits of circuits within the site.
 *
 * <p>It runs the {@link Decomposition}, and tests each proposed load by a maximum flow over the
 * single cars.
 */
record FlowSolver(Envelope fleet, Cars cars, Network network, ShortcutScheduler warmStart)
    implements SeparableSolver {
  @Override
  public Optional<FoundLoad> solve(SeparableCost cost, Deadline deadline, DoubleConsumer progress) {
    StepEnergies energies =
        withoutCircuits(cost, deadline).orElseGet(() -> StepEnergies.evenly(cars));
    return Decomposition.solve(
            CarBlock.whole(energies, network, fleet.unitKwh()),
            cost,
            fleet.unitKwh(),
            deadline,
            progress)
        .map(
            found ->
                network.isPlain()
                    ? new FoundLoad(
                        Arrays.copyOf(found.energyKwh, fleet.steps()),
                        Multipliers.of(found.multipliers, fleet),
                        found.timedOut(),
                        null,
                        energies)
                    : ofSite(found, energies, deadline));
  }

  private FoundLoad ofSite(
      Decomposition<CarBlock> found, StepEnergies energies, Deadline deadline) {
    double[] multipliers = Arrays.copyOf(found.multipliers, network.size);
    for (int block = 0; block < found.blocks.size(); block++) {
      double level = found.levels.get(block);
      for (int element : found.blocks.get(block).innerElements()) {
        multipliers[element] = level;
      }
    }
    double[] loadKwh = network.loadKwh(energies);
    loadKwh[network.steps] = fleet.totalKwh() - Vectors.sum(loadKwh, 0, network.steps);
    return new FoundLoad(
        Arrays.stream(loadKwh, 0, network.steps).map(kwh -> Math.max(0, kwh)).toArray(),
        new SiteMultipliers(multipliers, network, energies, loadKwh),
        deadline.passed(),
        deadline.passed() && !network.keeps(loadKwh, StepGoal.LOAD_TOLERANCE * fleet.unitKwh()),
        null,
        energies);
  }

  /**
   * Goes up the tree, and raises each circuit that is too small before it judges the one above. So
   * the limits that it names serve every car together.
   */
  @Override
  public List<Congestion> congestions(StepGoal goal, Envelope whole, Deadline deadline) {
    if (network.isPlain() || cars.isCut()) {
      return SeparableSolver.super.congestions(goal, whole, deadline);
    }
    Circuits tree = goal.circuits.tree;
    CarCircuits placed = new CarCircuits(tree, cars);
    Map<Integer, IntToDoubleFunction> raised = new HashMap<>();
    List<Congestion> found = new ArrayList<>();
    BitSet suspects = network.circuits();
    for (int circuit = tree.size(); (circuit = suspects.previousSetBit(circuit - 1)) >= 0; ) {
      if (circuit == Circuits.CONNECTION && goal.goal.limitKw().isEmpty() && !found.isEmpty()) {
        break;
      }
      Cars own = cars.only(placed.under(circuit));
      Envelope set = Envelope.of(own);
      Network below =
          Network.of(
              tree,
              circuit,
              own,
              other -> raised.getOrDefault(other, goal.circuits.roomKwh(other)));
      CongestionSearch bottleneck =
          new CongestionSearch(
              goal, circuit, set, new FlowSolver(set, own, below, warmStart), deadline);
      if (bottleneck.exists() || (circuit == Circuits.CONNECTION && found.isEmpty())) {
        Congestion congestion = bottleneck.congestion();
        double[] baseKw = goal.circuits.firmBaseKw(circuit);
        found.add(congestion);
        // The energy that this limit kept back may now overload the circuits above.
        tree.pathUp(circuit).filter(goal.circuits::hasLimit).forEach(suspects::set);
        raised.put(
            circuit,
            step ->
                StepCircuits.roomKwh(goal.horizon, step, congestion.leastLimitKw() - baseKw[step]));
      }
    }
    found.sort(Comparator.comparingDouble(Congestion::shortfallKwh).reversed());
    return found;
  }

  /**
   * Where it is quick to find, the optimum with no circuits is a start that leaves little to move.
   */
  private Optional<StepEnergies> withoutCircuits(SeparableCost cost, Deadline deadline) {
    if (network.isPlain()
        || cars.isCut()
        || !warmStart.prefersBlocks(cars)
        || !SplitOrFlow.prefersSplit(cars, fleet, cost, true)) {
      return Optional.empty();
    }
    return SeparableSolver.outline(fleet, cars.horizon)
        .solve(cost, deadline, share -> {})
        .flatMap(
            load ->
                Optional.ofNullable(load.outline)
                    .flatMap(
                        outline ->
                            warmStart.byBlocks(
                                cars, outline.blocks(), load.energyKwh, fleet.unitKwh())));
  }
}
