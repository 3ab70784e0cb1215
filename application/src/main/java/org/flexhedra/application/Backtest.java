package org.flexhedra.application;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.flexhedra.application.internal.offers.FittedOffer;
import org.flexhedra.application.internal.offers.PastOffers;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.Warning;

/**
 * How offers would have done on past days. Each day's offer was made from that day's own past, and
 * the day was then replayed through the controller of a live site, which learns of each car as it
 * arrives.
 */
public final class Backtest {
  /**
   * One day's offer and its replay.
   *
   * @param energyKwh the energy that its cars needed
   * @param reserveKwHours the offered reserve, summed over time
   * @param missedBlocks the blocks in which the replay held less than was offered
   * @param shortKw the most by which it held less
   * @param imbalanceKwh the energy above the position and the energy below it, together
   */
  public record Day(
      LocalDate date,
      double energyKwh,
      double reserveKwHours,
      int missedBlocks,
      double shortKw,
      double imbalanceKwh) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Day {}

    /** Whether all the reserve was held, in every block. */
    public boolean isHeld() {
      return missedBlocks == 0;
    }
  }

  private final List<Day> days;

  Backtest(Pipeline pipeline, FittedOffer offer, int count, Consumer<Warning> warnings) {
    PastOffers past = new PastOffers(pipeline, offer, count);
    days = past.replayEach(trial -> judge(pipeline, trial));
    past.warnings().forEach(warnings);
  }

  private static Day judge(Pipeline pipeline, PastOffers.Trial trial) {
    Simulation run =
        new Simulation(pipeline, trial.replay(), SimulationOptions.builder().build().setup, false);
    List<ReserveBlock> missed =
        run.reserveBlocks(Simulation.Strategy.ROLLING).stream()
            .filter(block -> !block.isHeld())
            .toList();
    return new Day(
        trial.date(),
        trial.energyKwh(),
        Vectors.sum(trial.offer().reserveKw) * run.horizon().stepHours(),
        missed.size(),
        missed.stream().mapToDouble(ReserveBlock::shortKw).max().orElse(0),
        run.imbalance(Simulation.Strategy.ROLLING).orElseThrow().energyKwh());
  }

  /** The days, the earliest first. */
  public List<Day> days() {
    return days;
  }

  /**
   * The share of the days that held all their reserve, from 0 to 1. A day with none offered counts
   * as held.
   */
  public double heldShare() {
    return (double) days.stream().filter(Day::isHeld).count() / days.size();
  }

  /** The reserve of all days in kW hours, over their energy. */
  public double offeredShare() {
    return overEnergy(Day::reserveKwHours);
  }

  /** The imbalance of all days, over their energy. */
  public double imbalanceShare() {
    return overEnergy(Day::imbalanceKwh);
  }

  private double overEnergy(ToDoubleFunction<Day> kwh) {
    double energyKwh = days.stream().mapToDouble(Day::energyKwh).sum();
    return energyKwh > 0 ? days.stream().mapToDouble(kwh).sum() / energyKwh : 0;
  }
}
