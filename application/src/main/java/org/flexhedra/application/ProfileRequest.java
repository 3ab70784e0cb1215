package org.flexhedra.application;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.scheduling.charger.LiveLimits;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.jspecify.annotations.Nullable;

/** Schedules to be turned into the limits that chargers are sent, and what the chargers accept. */
public final class ProfileRequest {
  /** The most periods that a profile has, unless fewer are asked for. */
  public static final int MAX_PERIODS = 1024;

  /** The unit of a limit. */
  public enum Unit {
    /** Watts, over all phases. */
    W,
    /** Amperes, on each phase. */
    A
  }

  /** What a car that stays on may draw once its plan ends. */
  public enum AfterEnd {
    /** Its full power, as the profile ends with the planned stay. */
    FULL,
    /** Nothing, for as long as its transaction lasts. */
    OFF
  }

  /** Planned cars that can be gone through again and again, and need not all be in memory. */
  @Internal
  @FunctionalInterface
  public interface PlannedCars {
    /** Hands on each session with its runs. */
    void forEach(BiConsumer<Session, List<Run>> action);

    /** Hands on each session alone. */
    default void forEachSession(Consumer<Session> action) {
      forEach((session, runs) -> action.accept(session));
    }
  }

  final PlannedCars cars;
  final @Nullable HardLimits fuses;
  final @Nullable Supplier<HardLimits> exportFuses;
  final boolean hasLines;
  final Unit unit;
  final AfterEnd afterEnd;
  final int maxPeriods;
  final double volts;
  final @Nullable Phases phases;

  final Spelling spelling;

  private ProfileRequest(Builder builder) {
    spelling = builder.spelling;
    SiteLimits site = builder.site;
    hasLines = site != null && site.hasLines();
    cars = site != null && hasLines ? new WiredCars(builder.cars, site.tree) : builder.cars;
    fuses = builder.fuses;
    exportFuses = builder.exportFuses;
    unit = builder.unit;
    afterEnd = builder.afterEnd;
    maxPeriods = builder.maxPeriods;
    volts = builder.volts.orElse(site == null ? SiteLimits.USUAL_VOLTS : site.volts);
    phases = builder.phases;
  }

  Supply supply() {
    return new Supply(unit == Unit.A, volts, phases);
  }

  /**
   * Cars with the rotations of their circuits, by which a charger may have fewer phases than its
   * car.
   */
  private record WiredCars(PlannedCars cars, Circuits tree) implements PlannedCars {
    @Override
    public void forEach(BiConsumer<Session, List<Run>> action) {
      cars.forEach((session, runs) -> action.accept(wired(session), runs));
    }

    @Override
    public void forEachSession(Consumer<Session> action) {
      cars.forEachSession(session -> action.accept(wired(session)));
    }

    private Session wired(Session session) {
      return session
          .circuit()
          .map(tree::numberOf)
          .filter(circuit -> circuit >= 0 && session.statedRotation().isEmpty())
          .flatMap(tree::rotation)
          .map(rotation -> session.toBuilder().detail(Detail.ROTATION, rotation).build())
          .orElse(session);
    }
  }

  /** What its chargers accept, for the cars of a live site. */
  @Internal
  public LiveLimits liveLimits(boolean hardLimit) {
    return new LiveLimits(supply(), maxPeriods, hardLimit);
  }

  /** Starts a request for a plan's cars, which keeps its hard limit if it has one. */
  public static Builder builder(Plan plan) {
    Schedules schedules = plan.schedules();
    return builder(
            Fleet.of(IntStream.range(0, schedules.size()).mapToObj(schedules::session).toList()),
            schedules::runs,
            List.of())
        .site(plan.stepGoal().circuits.site)
        .fuses(plan.fuses().orElse(null), () -> HardLimits.ofExport(plan.stepGoal()));
  }

  /**
   * Starts a request for stored schedules.
   *
   * @param runs each session's runs, by its index: in order of time, and inside its stay
   * @param hardRoom as {@link Plan#hardRoom} gives it
   */
  public static Builder builder(Fleet fleet, IntFunction<List<Run>> runs, List<Run> hardRoom) {
    return ofCars(
        action ->
            IntStream.range(0, fleet.size())
                .forEach(car -> action.accept(fleet.session(car), runs.apply(car))),
        hardRoom);
  }

  /** Starts a request for cars that are read as they are needed. */
  @Internal
  public static Builder ofCars(PlannedCars cars, List<Run> hardRoom) {
    List<PowerSpan> room = Profiles.pieces(hardRoom);
    return new Builder(cars)
        .fuses(
            room.isEmpty()
                ? null
                : new HardLimits(SiteLimits.inKw(Circuits.builder().build()), false, limit -> room),
            null);
  }

  /** Collects a request. */
  public static final class Builder {
    private final PlannedCars cars;
    private @Nullable HardLimits fuses;
    private @Nullable Supplier<HardLimits> exportFuses;
    private Unit unit = Unit.W;
    private AfterEnd afterEnd = AfterEnd.FULL;
    private int maxPeriods = MAX_PERIODS;
    private @Nullable SiteLimits site;
    private OptionalDouble volts = OptionalDouble.empty();
    private @Nullable Phases phases;
    private Spelling spelling = Spelling.FLAGS;

    private Builder(PlannedCars cars) {
      this.cars = cars;
    }

    /**
     * Sets what a hard limit leaves on each circuit, in place of the connection alone. The room for
     * giving back is asked for only if something discharges.
     */
    @Internal
    public Builder fuses(@Nullable HardLimits fuses, @Nullable Supplier<HardLimits> exportFuses) {
      this.exportFuses = exportFuses;
      this.fuses = fuses;
      return this;
    }

    /** Sets the site that was planned, with its voltage and its lines. */
    @Internal
    public Builder site(SiteLimits site) {
      this.site = site;
      return this;
    }

    /** Sets the unit; watts by default. */
    public Builder unit(Unit unit) {
      this.unit = unit;
      return this;
    }

    /** Sets what a car that stays on may draw; its full power by default. */
    public Builder afterEnd(AfterEnd afterEnd) {
      this.afterEnd = afterEnd;
      return this;
    }

    /** Sets the most periods that a charger accepts. */
    public Builder maxPeriods(int maxPeriods) {
      this.maxPeriods = (int) within(Option.MAX_PERIODS, maxPeriods, 1, MAX_PERIODS);
      return this;
    }

    /** Sets the voltage from a phase to neutral. By default it is that of the plan, or else 230. */
    public Builder volts(double volts) {
      this.volts = OptionalDouble.of(within(Option.VOLTAGE, volts, 100, 1000));
      return this;
    }

    /**
     * Sets the phases of sessions that state none. By default, cars above 7.4 kW have three and the
     * others one.
     */
    public Builder phases(int phases) {
      this.phases = Phases.ofAc((int) within(Option.PHASES, phases, 1, 3)).orElseThrow();
      return this;
    }

    /** Takes the sessions that state no phases to be on DC chargers. */
    public Builder dc() {
      this.phases = Phases.DC;
      return this;
    }

    /** Sets how warnings name options. */
    @Internal
    public Builder spelling(Spelling spelling) {
      this.spelling = spelling;
      return this;
    }

    private static double within(Option option, double value, int least, int most) {
      if (!(value >= least && value <= most)) {
        throw new InvalidInputException(
            option
                + " "
                + Numbers.plain(value)
                + " is out of range. Give one from "
                + least
                + " to "
                + most
                + ".");
      }
      return value;
    }

    /** The request. */
    public ProfileRequest build() {
      if (afterEnd == AfterEnd.OFF && maxPeriods == 1) {
        throw new InvalidInputException(
            Option.AFTER_END
                + " off takes a period of its own. Set "
                + Option.MAX_PERIODS
                + " 2 or more.");
      }
      if (site != null && site.restsOnVoltage() && volts.orElse(site.volts) != site.volts) {
        throw new InvalidInputException(
            Option.VOLTAGE
                + " "
                + Numbers.plain(volts.orElseThrow())
                + " is not the "
                + Numbers.plain(site.volts)
                + " V at which the plan was made. Leave it out, or plan again with it.");
      }
      return new ProfileRequest(this);
    }
  }
}
