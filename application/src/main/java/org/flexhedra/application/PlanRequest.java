package org.flexhedra.application;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.DuplicateIdException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/** What to plan, toward which goal, and how. */
public final class PlanRequest {
  private final PlanTask task;

  private PlanRequest(Builder builder) {
    SolveSettings solving = builder.buildSolving();
    Circuits circuits = solving.goal().circuits();
    Fleet cars = builder.chargesOnly ? builder.fleet.withEnergiesAlone() : builder.fleet;
    Fleet fleet =
        withBatteries(
            circuits.hasPartialRotations() ? cars.with(circuits::wired) : cars,
            builder.batteries,
            builder.horizon);
    Uncertainty uncertainty =
        new Uncertainty(
            builder.margin,
            builder.history == null ? null : History.of(builder.history),
            builder.shortfallPrice,
            builder.expectsArrivals,
            builder.departures);
    PlanSettings settings =
        new PlanSettings(
            solving,
            builder.rounding == StayRounding.WHOLE_STEPS,
            !builder.chargesOnly,
            builder.hardLimit,
            builder.scheduler,
            uncertainty);
    task =
        new PlanTask(
            fleet,
            builder.horizon,
            settings,
            builder.skipped,
            builder.strict,
            builder.previous,
            null);
    if (builder.hardLimit
        && solving.goal().limitKw().isEmpty()
        && solving.goal().exportLimitKw().isEmpty()
        && !solving.goal().limitsCircuits()) {
      throw new InvalidInputException(
          Option.HARD_LIMIT + " has no limit to keep. Add " + Option.LIMIT + ".");
    }

    // A circuit that is not in the wiring is refused even outside the horizon.
    if (fleet.has(Detail.CIRCUIT)) {
      IntStream.range(0, fleet.size())
          .forEach(index -> CarCircuits.circuitOf(circuits, fleet, index));
    }
  }

  private static Fleet withBatteries(
      Fleet cars, List<StationaryBattery> batteries, Horizon horizon) {
    if (batteries.isEmpty()) {
      return cars;
    }
    try {
      return cars.plus(batteries.stream().map(battery -> battery.on(horizon)).toList());
    } catch (DuplicateIdException twice) {
      throw new InvalidInputException(
          Option.BATTERIES
              + " has the id \""
              + twice.id()
              + "\", which a session or another battery has too. Give each its own.",
          twice);
    }
  }

  /** The request as the pipeline takes it. */
  @Internal
  public PlanTask task() {
    return task;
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
    private @Nullable Function<String, @Nullable List<PowerSpan>> previous;

    private boolean strict;
    private boolean hardLimit;
    private boolean chargesOnly;
    private Duration margin = Duration.ZERO;
    private @Nullable Fleet history;
    private double shortfallPrice = Double.NaN;
    private boolean expectsArrivals;
    private Departures departures = Departures.ACTUAL;
    private LoadSharingRule scheduler = Scheduler.ON_OFF.rule();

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

    /** Sets how long before its departure each car is to be ready, where that fits. */
    public Builder margin(Duration margin) {
      if (margin.isNegative() || margin.toDays() > 365) {
        throw new InvalidInputException(
            Option.MARGIN
                + " "
                + Times.format(margin)
                + " is no margin. Give one from 0 to a year, like 30m.");
      }
      this.margin = margin;
      return this;
    }

    /**
     * Sets a past log with {@link Session#statedDeparture stated} and actual departures. The plan
     * then hedges against cars that leave early.
     */
    public Builder history(Fleet history) {
      this.history = history;
      return this;
    }

    /**
     * Sets what a missing kWh costs; by default six times the mean price. At 0 nothing is hedged.
     */
    public Builder shortfallPrice(double perKwh) {
      if (!(perKwh >= 0 && perKwh <= 1e9)) {
        throw new InvalidInputException(
            Option.SHORTFALL_PRICE
                + " "
                + Numbers.plain(perKwh)
                + " is no price. Give one per kWh from 0 to 1e9.");
      }
      this.shortfallPrice = perKwh;
      return this;
    }

    /**
     * Sets whether to keep room for cars like those that came at this time of week, in the history
     * or earlier in a replay.
     */
    public Builder expectArrivals(boolean expectsArrivals) {
      this.expectsArrivals = expectsArrivals;
      return this;
    }

    /** Sets what the rolling plans of a replay are told; the actual departures by default. */
    public Builder departures(Departures departures) {
      this.departures = departures;
      return this;
    }

    /**
     * Sets an earlier plan. Among the plans that are as good, this one then changes few of its
     * schedules.
     */
    public Builder previous(Plan earlier) {
      Schedules schedules = earlier.schedules();
      previous =
          id -> {
            OptionalInt car = schedules.indexOf(id);
            return car.isPresent() ? PowerSpan.listOf(schedules.rawRuns(), car.getAsInt()) : null;
          };
      return this;
    }

    /** The same for stored schedules: each car's runs in order of time, by its id. */
    public Builder previous(Map<String, List<Run>> runs) {
      Map<String, List<PowerSpan>> pieces = new HashMap<>();
      runs.forEach((id, own) -> pieces.put(id, Profiles.pieces(own)));
      previous = pieces::get;
      return this;
    }

    /** Lets nothing discharge, and heeds no trip and no curve, as an aggregate does. */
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
      this.scheduler = LoadSharingRules.named(name);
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
