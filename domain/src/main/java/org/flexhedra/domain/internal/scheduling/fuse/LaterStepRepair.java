package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.methods.flow.Rebalance;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * Keeps the later time steps of a plan within the power limits, while a {@link LayoutPass} works
 * out the exact times of charging one step after another. When cars took less or more than planned
 * in one step, the difference moves to later steps, and may overload a circuit there.
 *
 * <p>This class shifts the cars' <em>quotas</em>, their planned energies in those steps, by a
 * maximum flow until they fit again. It also prices the change, so that the pass can compare
 * several ways to run the step.
 */
final class LaterStepRepair {
  private static final int MOST_STEPS_AHEAD = 200;

  private final LayoutGuide guide;
  private final RemainingStepEnergies quotas;
  private final Cars cars;
  private final Network network;
  private final double[] roomKwh;
  private final double[] targetKwh;
  private final double priceOfMissing;

  LaterStepRepair(LayoutGuide guide, RemainingStepEnergies quotas, HardLimits hardLimits) {
    this.guide = guide;
    this.quotas = quotas;
    cars = guide.energies().cars;
    BindingCircuits.SlotKwh room =
        circuit ->
            step ->
                hardLimits.roomKwh(circuit, cars.openSecondOf(step), cars.openSecondOf(step + 1));
    network =
        Network.around(
            guide.energies(),
            hardLimits.site,
            cars.kind == Cars.Kind.DISCHARGING_STRETCH,
            room,
            null);
    targetKwh = guide.energies().loadKwh();
    roomKwh =
        IntStream.range(0, cars.slots)
            .mapToDouble(
                step ->
                    Math.min(
                        guide.mostKwh()[step], room.of(Circuits.CONNECTION).applyAsDouble(step)))
            .toArray();
    priceOfMissing = 3 * Vectors.maxAbs(guide.prices()) + guide.tie();
  }

  /** A snapshot of the quotas from a step on, as far ahead as that step's cars stay. */
  Snapshot after(int step, List<Integer> present) {
    return new Snapshot(
        step,
        Math.min(
            step + MOST_STEPS_AHEAD,
            present.stream().mapToInt(car -> cars.last[car]).max().orElse(step)));
  }

  /**
   * A snapshot of the quotas from one step on, so that a trial layout can be priced and then
   * undone.
   */
  final class Snapshot {
    private final int step;
    private final int last;
    private final int[] members;
    private final double[][] savedKwh;
    private final double[] savedTargetKwh;

    private Snapshot(int step, int last) {
      this.step = step;
      this.last = last;
      members =
          IntStream.range(0, cars.size)
              .filter(car -> cars.first[car] <= last && cars.last[car] >= step)
              .toArray();
      savedKwh = Arrays.stream(members).mapToObj(quotas::save).toArray(double[][]::new);
      savedTargetKwh = Arrays.copyOfRange(targetKwh, step, last + 1);
    }

    void restore() {
      IntStream.range(0, members.length)
          .forEach(member -> quotas.restore(members[member], savedKwh[member]));
      System.arraycopy(savedTargetKwh, 0, targetKwh, step, savedTargetKwh.length);
    }

    /**
     * Records what the cars took in the step, repairs the later steps, and returns by how much the
     * total cost rose.
     */
    double lossAfter(List<CarInStep> carsInStep) {
      double before = cost();
      carsInStep.forEach(
          carInStep -> quotas.settle(carInStep.terms.car(), step, carInStep.takenKwh()));
      double stuckKwh = last > step ? repair() : 0;
      return cost() - before + priceOfMissing * stuckKwh;
    }

    private double cost() {
      double cost = 0;
      for (int car : members) {
        cost += priceOfMissing * quotas.unplacedKwh(car);
        for (int later = Math.max(step, cars.first[car]); later <= cars.last[car]; later++) {
          cost += guide.prices()[later] * quotas.kwh(car, later);
        }
      }
      return cost;
    }

    /**
     * Moves energy toward the guide's total for each step. What is left over goes to other steps
     * with room, the cheapest first. Returns the kWh that fit nowhere.
     */
    private double repair() {
      FlowNodes nodes = new FlowNodes(network, network.elementsOf(members, step + 1, last));
      double[] excessKwh = new double[nodes.size()];
      Arrays.setAll(excessKwh, node -> node < nodes.outer ? -targetKwh[step + 1 + node] : 0);
      for (int car : members) {
        int from = Math.max(step + 1, cars.first[car]);
        int node = Orders.firstAtLeast(nodes.elements, network.shift(car) + from);
        for (int later = from; later <= Math.min(last, cars.last[car]); later++) {
          excessKwh[node++] += quotas.kwh(car, later);
        }
      }
      double[] openedKwh = new double[nodes.outer];
      int[] cheapestFirst =
          Orders.ascending(Arrays.copyOfRange(guide.prices(), step + 1, last + 1));
      Rebalance.run(quotas.energies(), nodes, members, excessKwh, Shortfall.NOISE_KWH);
      for (int place = 0, count = 1;
          place < nodes.outer && Vectors.max(excessKwh) > Shortfall.NOISE_KWH;
          count *= 2) {
        for (int opened = 0; opened < count && place < nodes.outer; place++) {
          int node = cheapestFirst[place];
          openedKwh[node] = Math.max(0, roomKwh[step + 1 + node] - targetKwh[step + 1 + node]);
          excessKwh[node] -= openedKwh[node];
          opened += openedKwh[node] > Shortfall.NOISE_KWH ? 1 : 0;
        }
        Rebalance.run(quotas.energies(), nodes, members, excessKwh, Shortfall.NOISE_KWH);
      }
      for (int node = 0; node < nodes.outer; node++) {
        targetKwh[step + 1 + node] += Math.max(0, openedKwh[node] + Math.min(0, excessKwh[node]));
      }
      return Arrays.stream(excessKwh).filter(kwh -> kwh > 0).sum();
    }
  }
}
