package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.decomposition.Decomposition;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.aggregate.SiteFleet;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;

/**
 * Finds the load of an aggregated site that is cheapest at some prices, within the site's limits.
 * With the right prices, that is a vertex of the site's set, or its most or least energy in some
 * steps.
 */
public final class CheapestSiteLoad {
  private final String name;
  private final Cars cars;
  private final StepGoal limits;
  private final Network network;
  private final double unitKwh;

  public CheapestSiteLoad(AggregatedSite site, Horizon horizon) {
    SiteFleet equal = SiteFleet.of(site, horizon);
    name = site.shownName();
    cars = equal.cars();
    limits = new StepGoal(equal.limits, horizon);
    network = limits.networkOf(cars);
    double totalKwh = Vectors.sum(cars.mostKwh);
    unitKwh = totalKwh > 0 ? totalKwh / horizon.steps() : 1;
  }

  /**
   * The kWh of each step.
   *
   * @param prices of each step, and last of the energy that cars leave untaken
   * @throws InvalidInputException if the limits leave some car short under any load
   */
  public double[] at(double[] prices) {
    int steps = prices.length - 1;
    StepEnergies energies = StepEnergies.evenly(cars);
    SeparableCost cost =
        SeparableCost.linear(Arrays.copyOf(prices, steps), prices[steps], limits.roomKwh);
    if (Decomposition.solve(
            CarBlock.whole(energies, network, unitKwh), cost, unitKwh, Deadline.none(), share -> {})
        .isEmpty()) {
      throw new InvalidInputException(
          ErrorKind.NO_PLAN,
          "The limits of "
              + UserText.quote(name)
              + " are too low for its cars. To see by how much, optimise the aggregate.");
    }
    return energies.loadKwh();
  }

  /**
   * The energy in some steps, if only they have a price. A negative price gives the most, and a
   * positive one the least.
   */
  public double kwhIn(IntPredicate chosen, double price) {
    int steps = limits.horizon.steps();
    double[] kwh =
        at(
            IntStream.rangeClosed(0, steps)
                .mapToDouble(step -> step < steps && chosen.test(step) ? price : 0)
                .toArray());
    return IntStream.range(0, steps).filter(chosen).mapToDouble(step -> kwh[step]).sum();
  }
}
