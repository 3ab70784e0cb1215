package org.flexhedra.application;

import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.stages.Solving;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.DuplicateIdException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.schedulers.SchedulingRule;
import org.flexhedra.domain.internal.schedulers.SchedulingRules;
import org.flexhedra.domain.internal.site.CarCircuits;
import org.flexhedra.domain.time.Horizon;

/** What to plan, toward which goal, and how. */
public final class PlanRequest {
  final Fleet fleet;
  final Horizon horizon;

  final StayRounding rounding;

  final List<Problem> skipped;
  final boolean strict;
  final boolean hardLimit;
  private final boolean chargesOnly;
  final SchedulingRule scheduler;
  final Solving solving;

  private PlanRequest(Builder builder) {
    this.solving = builder.buildSolving();
    this.fleet = withBatteries(builder.fleet, builder.batteries, builder.horizon);
    this.horizon = builder.horizon;

    this.rounding = builder.rounding;

    this.skipped = builder.skipped;
    this.strict = builder.strict;
    this.hardLimit = builder.hardLimit;
    this.chargesOnly = builder.chargesOnly;
    if (hardLimit
        && solving.goal().limitKw().isEmpty()
        && solving.goal().exportLimitKw().isEmpty()
        && !solving.goal().limitsCircuits()) {
      throw new InvalidInputException(
          Option.HARD_LIMIT + " has no limit to keep. Add " + Option.LIMIT + ".");
    }
    this.scheduler = builder.scheduler;
    // A circuit that is not in the wiring is refused even outside the horizon.
    IntStream.range(0, fleet.size())
        .forEach(index -> CarCircuits.circuitOf(solving.goal().circuits(), fleet, index));
  }

  private static Fleet withBatteries(
      Fleet cars, List<StationaryBattery> batteries, Horizon horizon) {
    if (batteries.isEmpty()) {
      return cars;
    }
    Fleet.Builder all = Fleet.builder();
    cars.forEach(all::add);
    try {
      batteries.forEach(battery -> all.add(battery.on(horizon)));
    } catch (DuplicateIdException twice) {
      throw new InvalidInputException(
          Option.BATTERIES
              + " has the id \""
              + twice.id()
              + "\", which a session or another battery has too. Give each its own.",
          twice);
    }
    return all.build();
  }

  /** The sessions and batteries on the horizon. */
  Cars cars() {
    Cars cars = new Cars(fleet, horizon, rounding == StayRounding.WHOLE_STEPS);
    return chargesOnly ? cars : cars.bothWays();
  }

  /** Starts a request. With nothing else set, it flattens the fleet's load. */
  public static Builder builder(Fleet fleet, Horizon horizon) {
    return new Builder(fleet, horizon);
  }

  /** Collects a request. The setters of the goal and the method are inherited. */
  public static final class Builder extends SolvingBuilder<Builder> {
    private final Fleet fleet;
    private final Horizon horizon;
    private StayRounding rounding = StayRounding.EXACT;

    private List<Problem> skipped = List.of();
    private List<StationaryBattery> batteries = List.of();
    private boolean strict;
    private boolean hardLimit;
    private boolean chargesOnly;
    private SchedulingRule scheduler = Scheduler.ON_OFF.rule();

    private Builder(Fleet fleet, Horizon horizon) {
      this.fleet = fleet;
      this.horizon = horizon;
    }

    @Override
    protected Builder self() {
      return this;
    }

    /** Sets the site's own batteries. Their schedules follow those of the cars. */
    public Builder batteries(List<StationaryBattery> batteries) {
      this.batteries = List.copyOf(batteries);
      return this;
    }

    /** Lets nothing discharge, as an aggregate does. */
    @Internal
    public Builder chargingOnly() {
      chargesOnly = true;
      return this;
    }

    /** Sets how partial steps are treated; exactly by default. */
    public Builder rounding(StayRounding rounding) {
      this.rounding = rounding;
      return this;
    }

    /** Sets the scheduler; {@link Scheduler#ON_OFF} by default. */
    public Builder scheduler(Scheduler scheduler) {
      this.scheduler = scheduler.rule();
      return this;
    }

    /** Sets the scheduler by the name that users type. */
    @Internal
    public Builder schedulerNamed(String name) {
      this.scheduler = SchedulingRules.named(name);
      return this;
    }

    /**
     * Sets whether every limit holds at every second, as a fuse needs. That may cost money or
     * energy.
     */
    public Builder hardLimit(boolean hardLimit) {
      this.hardLimit = hardLimit;
      return this;
    }

    /** Names the rows of the input that were no sessions, so that the plan accounts for them. */
    public Builder skipped(List<Problem> skipped) {
      this.skipped = List.copyOf(skipped);
      return this;
    }

    /** Sets whether to refuse a fleet in which any row is skipped or would be adjusted. */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /** The request. */
    public PlanRequest build() {
      return new PlanRequest(this);
    }
  }
}
