package org.flexhedra.domain.internal.control;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Makes a plan's runs follow the {@link LoadBands} of a call in each minute, and from the call's
 * own second. The plan follows them only on its steps' means.
 *
 * <p>It moves a car's energy from one time to another, so each car gets what the plan gave it. It
 * first moves energy within each step, which leaves the plan as good as it was. It moves energy
 * between steps only for what is then left, as where a call ends within a step. The {@link Checker}
 * checks the result.
 */
public final class BandFollowing {
  // A minute that misses its band by less than this share of the change or the rebound is left
  // alone.
  private static final double TOLERATED_SHARE = 5e-4;
  private static final double TOLERATED_KW = 1e-4;
  private static final int MOST_PASSES = 6;
  private static final int MOST_TRIES_OF_A_MOVE = 4;
  private static final int HALVINGS = 6;
  // Under a hard limit, a period has only the room of its fullest second.
  private static final long LONGEST_HARD_PERIOD_SECONDS = 300;

  private final StepGoal goal;
  private final Cars cars;
  private final boolean hardLimit;
  private final List<LoadBands.Band> bands;
  private final IntUnaryOperator mostPeriods;
  private final List<List<PowerSpan>> planned;
  private final Function<String, @Nullable List<PowerSpan>> earlierRuns;
  private final int[] carOrder;

  /**
   * Prepares to change a plan.
   *
   * @param mostPeriods by car, how many periods its charger takes
   * @param earlierRuns by id. A car whose runs the plan changes anyway is moved first
   */
  public BandFollowing(
      LoadBands bands,
      StepGoal goal,
      Cars cars,
      Runs runs,
      boolean hardLimit,
      IntUnaryOperator mostPeriods,
      Function<String, @Nullable List<PowerSpan>> earlierRuns) {
    this.bands =
        bands.bands.stream().filter(band -> band.kind() != LoadBands.Kind.REST_OF_A_STEP).toList();
    this.goal = goal;
    this.cars = cars;
    this.hardLimit = hardLimit;
    this.mostPeriods = mostPeriods;
    this.earlierRuns = earlierRuns;
    planned = IntStream.range(0, cars.size).mapToObj(car -> PowerSpan.listOf(runs, car)).toList();
    long open = cars.openSecondOf(0);
    carOrder =
        Orders.ascending(
            IntStream.range(0, cars.size)
                .mapToDouble(
                    car -> {
                      List<PowerSpan> earlier = earlierRuns.apply(cars.id(car));
                      boolean isKept =
                          earlier != null
                              && PowerSpan.between(earlier, open, Long.MAX_VALUE)
                                  .equals(planned.get(car));
                      return (isKept ? 1e12 : 0) - cars.readySecond(car);
                    })
                .toArray());
  }

  /**
   * The runs that come nearest to the bands. If those of the plan miss them, the cars' earlier runs
   * are tried too, so that a new plan does not give up what the last one promised.
   */
  public Runs runs() {
    Search best = searchFrom(cars, planned);
    if (best.missed() > 0) {
      // A margin gives way to a call. Each plan decides afresh how much of it fits, so the earlier
      // runs may not keep it.
      Cars wholeStays =
          cars.rules.marginSeconds() == 0 ? cars : cars.sameUnder(cars.rules.withMargin(0));
      Search ofPlan = best;
      best =
          standingRuns(wholeStays)
              .map(runs -> searchFrom(wholeStays, runs))
              .filter(standing -> standing.isBetterThan(ofPlan))
              .orElse(ofPlan);
    }
    return PowerSpan.runsOf(best.runs::of);
  }

  /**
   * The earlier runs of each car that they serve as well as the plan does, and the plan's for the
   * other cars. It is empty if those break a limit together.
   */
  private Optional<List<List<PowerSpan>>> standingRuns(Cars stays) {
    EarlierRuns earlier = new EarlierRuns(stays, earlierRuns);
    Runs fitting =
        earlier
            .without(
                IntStream.range(0, cars.size)
                    .filter(car -> !earlier.fits(car))
                    .collect(BitSet::new, BitSet::set, BitSet::or))
            .runs();
    List<List<PowerSpan>> runs =
        IntStream.range(0, cars.size)
            .mapToObj(
                car -> {
                  List<PowerSpan> own = PowerSpan.listOf(fitting, car);
                  // A vehicle's next stay counts on all that the plan gives this one.
                  double dueKwh =
                      Math.min(
                          cars.isVehicle(car) ? Double.POSITIVE_INFINITY : cars.leastKeptKwh(car),
                          CarUsage.keptKwh(planned.get(car), cars.efficiency(car)));
                  return earlier.fits(car)
                          && CarUsage.keptKwh(own, cars.efficiency(car))
                              >= dueKwh - earlier.roundingKwh(car)
                      ? own
                      : planned.get(car);
                })
            .toList();
    return Optional.of(runs)
        .filter(
            own ->
                !(own.equals(planned) && stays.equals(cars))
                    && passTheChecker(stays, own::get, new BitSet(), goal));
  }

  private Search searchFrom(Cars stays, List<List<PowerSpan>> start) {
    Search full = new Search(stays, start);
    full.follow(1);
    Search best =
        full.weakestShare() < 1 - 2 * TOLERATED_SHARE ? evenest(full, stays, start) : full;
    // Under a ramp no step's energy has changed, and a fallback's runs need not keep the ramp.
    if (best.runs.moved.isEmpty()
        || passTheChecker(
            stays, best.runs::of, best.runs.moved, goal.withRamp(Double.POSITIVE_INFINITY))) {
      return best;
    }
    return new Search(stays, start);
  }

  /**
   * Finds the greatest share of the change that every minute can have, and then adds what more each
   * can.
   */
  private Search evenest(Search full, Cars stays, List<List<PowerSpan>> start) {
    Search best = full;
    double reached = Math.max(0, full.weakestShare());
    // Moving cars about cannot lift the weakest minute much above the mean.
    double tooMuch = Math.min(1, full.shares().average().orElse(0));
    for (int halving = 0; halving < HALVINGS && tooMuch > 1.01 * reached; halving++) {
      double share = halving == 0 ? tooMuch : (reached + tooMuch) / 2;
      Search search = new Search(stays, start);
      search.follow(share);
      if (search.weakestShare() < share * 0.995) {
        tooMuch = share;
      }
      if (search.weakestShare() > reached) {
        reached = search.weakestShare();
        best = search;
      }
    }
    if (!best.equals(full)) {
      best.follow(1);
    }
    return best;
  }

  /** Whether some runs keep a goal's limits, and those that were moved fit their cars. */
  private boolean passTheChecker(
      Cars stays, IntFunction<List<PowerSpan>> runs, BitSet moved, StepGoal limits) {
    Map<String, List<PowerSpan>> byId =
        IntStream.range(0, cars.size).boxed().collect(Collectors.toMap(cars::id, runs::apply));
    EarlierRuns found = new EarlierRuns(stays, byId::get);
    return moved.stream().allMatch(found::fits)
        && new Checker(ChargingProblem.of(limits, stays, hardLimit), Tolerance.ofKept(found))
            .keepsLimits(found.energies, PowerSpan.runsOf(runs));
  }

  private LongStream periodSeconds() {
    Horizon horizon = goal.horizon;
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    List<PowerSpan> banded =
        bands.stream().map(band -> new PowerSpan(band.start(), band.end(), 1)).toList();
    return Stream.of(
            IntStream.rangeClosed(0, horizon.steps()).mapToLong(horizon::openSecondOf),
            bands.stream().flatMapToLong(band -> LongStream.of(band.start(), band.end())),
            LongStream.iterate(
                    (open / LONGEST_HARD_PERIOD_SECONDS + 1) * LONGEST_HARD_PERIOD_SECONDS,
                    second -> hardLimit && second < close,
                    second -> second + LONGEST_HARD_PERIOD_SECONDS)
                .filter(second -> PowerSpan.kwAt(banded, second) == 0))
        .flatMapToLong(seconds -> seconds);
  }

  /**
   * One try at the bands, from the plan's runs. A <em>side</em> is 1 for load above a band, and -1
   * for load below it.
   */
  private final class Search {
    final MovableRuns runs;
    private final LoadSum load;
    private final double[] leastKw;
    private final double[] mostKw;
    private final double[] toleratedKw;
    private boolean mayShorten;

    Search(Cars stays, List<List<PowerSpan>> start) {
      runs = new MovableRuns(goal, stays, start, hardLimit, periodSeconds());
      load = runs.load;
      leastKw = Vectors.filled(load.size(), Double.NEGATIVE_INFINITY);
      mostKw = Vectors.filled(load.size(), Double.POSITIVE_INFINITY);
      toleratedKw = new double[load.size()];
      aimAt(1);
    }

    /**
     * The rebound counts first, then what was promised, then the weakest minute, and then all the
     * rest.
     */
    boolean isBetterThan(Search other) {
      double[] own = faults();
      double[] others = other.faults();
      return IntStream.range(0, own.length)
          .filter(
              fault ->
                  Math.abs(own[fault] - others[fault]) > 1e-3 * Math.max(1, Math.abs(own[fault])))
          .mapToObj(fault -> own[fault] < others[fault])
          .findFirst()
          .orElse(true);
    }

    private double[] faults() {
      double reboundKwSeconds = 0;
      double promiseKwSeconds = 0;
      for (LoadBands.Band band : bands) {
        int period = load.periodAt(band.start());
        double changeKw = load.meanKw(period) - band.baselineKw();
        reboundKwSeconds +=
            band.kind() == LoadBands.Kind.REBOUND
                ? Math.max(0, Math.abs(changeKw) - band.widthKw() / LoadBands.AIMED_REBOUND)
                    * load.secondsOf(period)
                : 0;
        promiseKwSeconds +=
            Math.max(
                    0,
                    band.promisedKw()
                        - Math.signum(band.changeKw()) * changeKw
                        - toleratedKw[period])
                * load.secondsOf(period);
      }
      return new double[] {reboundKwSeconds, promiseKwSeconds, -weakestShare(), missed()};
    }

    /** The share of its change that each minute of a call has. */
    DoubleStream shares() {
      return bands.stream()
          .filter(band -> band.changeKw() != 0)
          .mapToDouble(
              band ->
                  (load.meanKw(load.periodAt(band.start())) - band.baselineKw()) / band.changeKw());
    }

    double weakestShare() {
      return shares().min().orElse(1);
    }

    /**
     * Moves energy until each minute of a call has from this share of its change, or its promise if
     * that is more, up to all of it, and each minute of a rebound is in its band.
     */
    void follow(double share) {
      aimAt(share);
      mayShorten = false;
      for (int pass = 0; pass < MOST_PASSES && missed() > 0; pass++) {
        double before = missed();
        for (int step :
            bands.stream()
                .mapToInt(band -> goal.horizon.stepAtSecond(band.start()))
                .distinct()
                .toArray()) {
          moveWithin(
              IntStream.range(
                      load.periodAt(cars.openSecondOf(step)),
                      load.periodAt(cars.openSecondOf(step + 1)))
                  .toArray());
        }
        if (!Double.isFinite(goal.rampKwh) && missed() > 0) {
          moveWithin(cheapestFirst());
        }
        if (missed() > 0.9 * before || pass == MOST_PASSES - 2) {
          if (mayShorten) {
            break;
          }
          // A car that pauses within each minute needs many periods, so that is the last resort.
          mayShorten = true;
        }
      }
    }

    private void aimAt(double share) {
      for (LoadBands.Band band : bands) {
        int period = load.periodAt(band.start());
        double enoughKw =
            Math.copySign(
                Math.min(
                    Math.abs(band.changeKw()),
                    Math.max(share * Math.abs(band.changeKw()), band.promisedKw())),
                band.changeKw());
        leastKw[period] = band.baselineKw() + Math.min(band.changeKw(), enoughKw) - band.widthKw();
        mostKw[period] = band.baselineKw() + Math.max(band.changeKw(), enoughKw) + band.widthKw();
        toleratedKw[period] =
            TOLERATED_KW + TOLERATED_SHARE * (share * Math.abs(band.changeKw()) + band.widthKw());
      }
    }

    /** The energy by which all periods together miss their bands. */
    double missed() {
      return IntStream.range(0, load.size())
          .mapToDouble(period -> missed(period, 1) + missed(period, -1))
          .sum();
    }

    /** The energy by which a period is beyond one side of its band. */
    private double missed(int period, int side) {
      double kwSeconds = -spare(period, side);
      return kwSeconds > toleratedKw[period] * load.secondsOf(period) ? kwSeconds : 0;
    }

    /** The energy by which a period can move towards one side of its band. */
    private double spare(int period, int side) {
      return side
          * ((side > 0 ? mostKw : leastKw)[period] - load.meanKw(period))
          * load.secondsOf(period);
    }

    /**
     * All periods, in the order in which more energy costs least. Under a demand charge, that is
     * where the load is lowest.
     */
    private int[] cheapestFirst() {
      double[] kwh = new double[goal.horizon.steps()];
      IntUnaryOperator stepOf = period -> goal.horizon.stepAtSecond(load.startOf(period));
      IntStream.range(0, load.size())
          .forEach(
              period ->
                  kwh[stepOf.applyAsInt(period)] +=
                      load.meanKw(period) * load.secondsOf(period) / 3600);
      double[] cost =
          IntStream.range(0, kwh.length)
              .mapToDouble(
                  step ->
                      goal.terms.peaks().isEmpty()
                          ? goal.terms.step(step).marginal(kwh[step])
                          : kwh[step] + goal.baseKwh(step))
              .toArray();
      return IntStream.range(0, load.size())
          .boxed()
          .sorted(Comparator.comparingDouble(period -> cost[stepOf.applyAsInt(period)]))
          .mapToInt(period -> period)
          .toArray();
    }

    /** Moves each car's energy among some periods, of which the first are the best to add to. */
    private void moveWithin(int[] periods) {
      int[] backwards =
          IntStream.range(0, periods.length)
              .map(place -> periods[periods.length - 1 - place])
              .toArray();
      int[] byTime = Arrays.stream(periods).sorted().toArray();
      long start = load.startOf(byTime[0]);
      long end = load.startOf(byTime[byTime.length - 1] + 1);
      int[] above = missing(byTime, 1);
      int[] below = missing(byTime, -1);
      for (int place = 0; place < carOrder.length && above.length + below.length > 0; place++) {
        int car = carOrder[place];
        for (int way = 1; way >= -1; way -= 2) {
          if (!runs.canMove(car, way, start, end)) {
            continue;
          }
          // Load leaves the periods above their bands, and enters those below.
          boolean hasMoved =
              above.length > 0
                  && move(
                      car,
                      way,
                      new int[][] {above},
                      new int[][] {below, periods},
                      missedIn(above, 1));
          hasMoved |=
              below.length > 0
                  && move(
                      car,
                      way,
                      new int[][] {above, backwards},
                      new int[][] {below},
                      missedIn(below, -1));
          if (hasMoved) {
            above = missing(above, 1);
            below = missing(below, -1);
          }
        }
      }
    }

    private int[] missing(int[] periods, int side) {
      return Arrays.stream(periods).filter(period -> missed(period, side) > 0).toArray();
    }

    private double missedIn(int[] periods, int side) {
      double kwSeconds = 0;
      for (int period : periods) {
        kwSeconds += missed(period, side);
      }
      return kwSeconds;
    }

    /**
     * Moves up to some of a car's load from some periods to others, and returns whether it did. Of
     * two lists of periods, the first miss their bands, and only come up to them.
     */
    private boolean move(int car, int way, int[][] from, int[][] to, double wanted) {
      double most = wanted;
      for (int tries = 0; tries < MOST_TRIES_OF_A_MOVE && most > 100 * MovableRuns.TINY; tries++) {
        // The car runs less first, as that frees room under the limits.
        double less = change(car, way, false, way > 0 ? from : to, most);
        if (less == 0) {
          return false;
        }
        double more = change(car, way, true, way > 0 ? to : from, less);
        boolean isWhole = less - more < 10 * MovableRuns.TINY;
        if (isWhole && runs.fit(car, mostPeriods.applyAsInt(car))) {
          runs.keep(car);
          return true;
        }
        runs.undo(car);
        most = isWhole ? less / 3 : more;
      }
      return false;
    }

    private double change(int car, int way, boolean grows, int[][] lists, double wanted) {
      int side = grows ? way : -way;
      double done = 0;
      for (int list = 0; list < lists.length; list++) {
        for (int place = 0;
            place < lists[list].length && wanted - done >= MovableRuns.TINY;
            place++) {
          int period = lists[list][place];
          double most =
              Math.min(wanted - done, list == 0 ? missed(period, -side) : spare(period, side));
          MovableRuns.Shape shape =
              list > 0 && toleratedKw[period] == 0
                  ? MovableRuns.Shape.SHORT
                  : mayShorten ? MovableRuns.Shape.EVEN_OR_SHORT : MovableRuns.Shape.EVEN;
          done += most >= MovableRuns.TINY ? runs.change(car, way, grows, period, most, shape) : 0;
        }
      }
      return done;
    }
  }
}
