package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.FixedRuns;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.fuse.MissingEnergy;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Lets cars charge as soon as the limits allow, one after the other. A live site uses it for cars
 * that must charge at once, and as its fallback when no plan can be made. It needs no optimiser,
 * and keeps each limit at every second.
 */
public final class ImmediateCharging {
  private static final int MINUTE = 60;

  private final Horizon horizon;
  private final HardLimits fuses;
  private final long open;
  private final long close;
  private final boolean isExact;

  // By limit, the least power that is free in each minute of the clock.
  private final Map<Integer, double[]> freeKw = new HashMap<>();

  public ImmediateCharging(StepGoal goal) {
    this(goal, false);
  }

  private ImmediateCharging(StepGoal goal, boolean isExact) {
    this.isExact = isExact;
    horizon = goal.horizon;
    fuses = isExact ? HardLimits.toLayOut(goal, false).withinMeansOf(goal) : HardLimits.of(goal);
    open = goal.horizon.openSecondOf(0);
    close = goal.horizon.openSecondOf(goal.horizon.steps());
  }

  /**
   * The fallback for when no plan could be made. Earlier runs stand if they still fit their cars,
   * keep the limits, and leave no higher priority short. Each car takes the energy that it then
   * lacks at once: the highest priority first, and among equals the first to leave.
   */
  public static Runs fallbackRuns(StepGoal goal, EarlierRuns earlier, boolean hardLimit) {
    return fallbackRuns(goal, earlier, hardLimit, false);
  }

  /**
   * The same. If {@code isExact}, a car's last run is lowered so that the car lacks no part of a
   * second's energy, and the limits hold on each step's mean too.
   */
  public static Runs fallbackRuns(
      StepGoal goal, EarlierRuns earlier, boolean hardLimit, boolean isExact) {
    Cars cars = earlier.cars;
    PriorityRanks ranks = new PriorityRanks(cars);
    Runs runs = fallbackRuns(goal, earlier, hardLimit, isExact, earlier::fits);
    if (ranks.count == 1) {
      return runs;
    }
    double[] missingKwh = missingKwh(cars, runs);
    int firstShortRank =
        IntStream.range(0, cars.size)
            .filter(car -> missingKwh[car] > 0)
            .map(ranks::of)
            .min()
            .orElse(ranks.count);
    if (firstShortRank >= ranks.count - 1) {
      return runs;
    }
    Runs givingWay =
        fallbackRuns(
            goal,
            earlier,
            hardLimit,
            isExact,
            car -> earlier.fits(car) && ranks.of(car) <= firstShortRank);
    return MissingEnergy.of(cars, missingKwh)
            .isWorseThan(MissingEnergy.of(cars, missingKwh(cars, givingWay)), Shortfall.NOISE_KWH)
        ? givingWay
        : runs;
  }

  /** What each car lacks, where that is more than the second by which a run may end early. */
  private static double[] missingKwh(Cars cars, Runs runs) {
    double[] kwh = Shortfall.perCar(cars, Layout.energiesOf(cars, runs), Shortfall.NOISE_KWH);
    Arrays.setAll(kwh, car -> kwh[car] > cars.maxPowerKw(car) / 3600 ? kwh[car] : 0);
    return kwh;
  }

  private static Runs fallbackRuns(
      StepGoal goal,
      EarlierRuns earlier,
      boolean hardLimit,
      boolean isExact,
      IntPredicate mayStand) {
    Cars cars = earlier.cars;
    BitSet dropped = new BitSet();
    IntStream.range(0, cars.size).filter(mayStand.negate()).forEach(dropped::set);
    FixedRuns fitting = earlier.without(dropped);
    ChargingProblem withoutRamp =
        ChargingProblem.of(goal.withRamp(Double.POSITIVE_INFINITY), cars, hardLimit);
    if (!new Checker(withoutRamp, Tolerance.ofKept(earlier))
        .keepsLimits(fitting.energies(), fitting.runs())) {
      dropped.set(0, cars.size);
    }
    FixedRuns standing = earlier.without(dropped);
    DeviceLimits devices = DeviceLimits.of(goal.circuits.site, cars, false);
    BatteryBounds bounds = BatteryBounds.orCharging(cars);
    ImmediateCharging atOnce = new ImmediateCharging(goal, isExact).beside(cars, standing.runs());
    List<List<PowerSpan>> runs =
        IntStream.range(0, cars.size)
            .mapToObj(car -> PowerSpan.listOf(standing.runs(), car))
            .toList();

    for (int car :
        new PriorityRanks(cars)
            .highestFirst(
                Orders.ascending(
                    IntStream.range(0, cars.size).mapToDouble(cars::readySecond).toArray()))) {
      double missingKwh = standing.energies().missingKwh(cars, car);
      if (cars.isVehicle(car)) {
        missingKwh =
            Math.min(
                missingKwh,
                bounds.ceilingKwh[car] / cars.efficiency(car) - standing.energies().heldKwh(car));
      }
      if (missingKwh > earlier.roundingKwh(car)) {
        List<PowerSpan> own = runs.get(car);
        // Charging before a battery's last run could lift it out of its band, or that run above its
        // curve.
        long from =
            (cars.maxDischargeKw(car) > 0 || cars.taper(car) != null) && !own.isEmpty()
                ? own.get(own.size() - 1).end()
                : cars.fromSecond(car, cars.first[car]);
        own.addAll(
            atOnce.charge(
                devices.usesOf(car),
                new Car(
                    cars.fleet.session(cars.session[car]),
                    cars.taper(car),
                    standing.energies().heldKwh(car)),
                missingKwh,
                PowerSpan.withPauses(own, from, cars.toSecond(car, cars.last[car]))));
        own.sort(Comparator.comparingLong(PowerSpan::start));
      }
    }
    return (car, sink) -> runs.get(car).forEach(run -> sink.run(run.start(), run.end(), run.kw()));
  }

  /** Keeps the room of some runs free, and returns this. */
  public ImmediateCharging beside(Cars cars, Runs runs) {
    DeviceLimits devices = fuses.devices(cars);
    IntStream.range(0, cars.size)
        .forEach(car -> take(devices.usesOf(car), PowerSpan.listOf(runs, car)));
    return this;
  }

  /**
   * A car that is to charge.
   *
   * @param taper null if no curve slows it
   * @param heldKwh what it holds already, as its taper counts that
   */
  public record Car(Session session, @Nullable Taper taper, double heldKwh) {}

  /**
   * Gives a car that loads some limits an energy, or as much as fits, during the given spans in
   * which its power is 0.
   */
  public List<PowerSpan> charge(
      List<SiteLimits.Use> uses, Car car, double kwh, List<PowerSpan> times) {
    Session session = car.session;
    Taper taper = car.taper;
    List<SiteLimits.Use> limited = limited(uses);
    double[][] free = limited.stream().map(use -> freeKwOf(use.limit())).toArray(double[][]::new);
    double minKw = session.minPowerKw();
    List<PowerSpan> runs = new ArrayList<>();
    double missing = kwh * 3600;
    int curveStep = -1;
    double curveKw = Double.POSITIVE_INFINITY;
    for (PowerSpan idle : PowerSpan.between(times, open, close)) {
      for (long from = idle.start(), to;
          idle.kw() == 0 && from < idle.end() && missing > 1e-3;
          from = to) {
        int minute = minuteOf(from);
        to = Math.min(idle.end(), startOf(minute + 1));
        int step = taper == null ? 0 : horizon.stepAtSecond(from);
        if (taper != null) {
          to = Math.min(to, horizon.openSecondOf(step + 1));
        }
        if (taper != null && step != curveStep) {
          // As in a plan, one power is under the curve for the rest of the step.
          double hours = (Math.min(idle.end(), horizon.openSecondOf(step + 1)) - from) / 3600.0;
          curveKw = taper.mostKwh(car.heldKwh + kwh - missing / 3600, hours) / hours;
          curveStep = step;
        }
        double kw = Math.min(curveKw, session.maxPowerKw());
        for (int place = 0; place < free.length; place++) {
          kw = Math.min(kw, free[place][minute] / limited.get(place).factor());
        }
        if (kw >= Math.max(1e-3, Math.min(curveKw, minKw))) {
          // A run lasts whole seconds, so less than one may be left.
          long seconds =
              Math.min(
                  to - from,
                  isExact ? (long) Math.ceil(missing / kw - 1e-6) : (long) (missing / kw + 1e-6));
          PowerSpan.append(runs, new PowerSpan(from, from + seconds, seconds > 0 ? kw : 0));
          missing = seconds < to - from && !isExact ? 0 : missing - kw * seconds;
        }
      }
    }
    take(uses, runs);
    if (isExact && missing < 0) {
      shed(runs, -missing, minKw);
    }
    return runs;
  }

  /**
   * Takes less than a second's energy off some runs, by lowering them, or else by ending a second
   * sooner.
   */
  private static void shed(List<PowerSpan> runs, double kwSeconds, double minKw) {
    double left = kwSeconds;
    for (int index = runs.size() - 1; index >= 0 && left > 1e-9; index--) {
      PowerSpan run = runs.get(index);
      double kw = Math.min(run.kw(), Math.max(minKw, run.kw() - left / run.seconds()));
      runs.set(index, new PowerSpan(run.start(), run.end(), kw));
      left -= (run.kw() - kw) * run.seconds();
    }
    PowerSpan last = runs.get(runs.size() - 1);
    if (left > Math.max(1e-6, last.kw() / 2)) {
      runs.remove(runs.size() - 1);
      if (last.seconds() > 1) {
        runs.add(new PowerSpan(last.start(), last.end() - 1, last.kw()));
      }
    }
  }

  /**
   * The power that a limit still leaves for a car at a second.
   *
   * @param isShared whether other cars have taken some of its room
   */
  public record Room(int limit, long second, double freeKw, boolean isShared) {}

  /** The first room between two seconds that would keep a car below some power. */
  public Optional<Room> firstRoomBelow(List<SiteLimits.Use> uses, double kw, long from, long to) {
    for (long second = Math.max(open, from);
        second < Math.min(close, to);
        second = startOf(minuteOf(second) + 1)) {
      int minute = minuteOf(second);
      int tightest = Circuits.CONNECTION;
      double leastKw = kw;
      for (SiteLimits.Use use : limited(uses)) {
        double ownKw = freeKwOf(use.limit())[minute] / use.factor();
        if (ownKw < leastKw) {
          tightest = use.limit();
          leastKw = ownKw;
        }
      }
      if (leastKw < kw - PowerSpan.ROUNDING_KW) {
        boolean isShared =
            freeKwOf(tightest)[minute] < roomKw(tightest)[minute] - PowerSpan.ROUNDING_KW;
        return Optional.of(new Room(tightest, second, Math.max(0, leastKw), isShared));
      }
    }
    return Optional.empty();
  }

  /** Discharging is not counted on, as it may stop. */
  private void take(List<SiteLimits.Use> uses, List<PowerSpan> runs) {
    for (SiteLimits.Use use : limited(uses)) {
      double[] free = freeKwOf(use.limit());
      for (PowerSpan run : runs) {
        for (int minute = minuteOf(run.start()); startOf(minute) < run.end(); minute++) {
          free[minute] -= use.factor() * Math.max(0, run.kw());
        }
      }
    }
  }

  private List<SiteLimits.Use> limited(List<SiteLimits.Use> uses) {
    return uses.stream().filter(use -> !fuses.room(use.limit()).isEmpty()).toList();
  }

  private double[] freeKwOf(int limit) {
    return freeKw.computeIfAbsent(limit, this::roomKw);
  }

  private double[] roomKw(int limit) {
    return IntStream.rangeClosed(0, minuteOf(close - 1))
        .mapToDouble(
            minute ->
                fuses.leastKw(
                    limit, Math.max(open, startOf(minute)), Math.min(close, startOf(minute + 1))))
        .toArray();
  }

  private int minuteOf(long second) {
    return (int) (second / MINUTE - open / MINUTE);
  }

  private long startOf(int minute) {
    return (open / MINUTE + minute) * MINUTE;
  }
}
