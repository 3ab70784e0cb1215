package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * The cars to be planned, in the form that every optimiser and scheduler reads: for each car, the
 * time steps in which it is plugged in, the most energy that it can take in each, and the energy
 * that it needs.
 *
 * <p>A <em>car</em> is a charging session that overlaps the planned period, or a stationary
 * battery, and is known by its index. Each array has an entry for each car, with the meaning of the
 * same field in {@link Placement}, and is never written to after construction.
 */
public final class Cars {
  private static final int BYTES_PER_CAR = 150;
  // The least power of a one-way stretch, so that its runs have no tiny powers even if the car
  // states no minimum.
  private static final double LEAST_KW_OF_A_STRETCH = 0.1;

  public final Fleet fleet;
  public final Horizon horizon;
  public final CarRules rules;
  public final boolean wholeSteps;
  public final int size;

  /** Each car's index in the fleet. */
  public final int[] session;

  public final int[] first;
  public final int[] last;
  public final double[] firstKwh;
  public final double[] lastKwh;
  public final double[] innerKwh;
  public final double[] leastKwh;
  public final double[] mostKwh;

  /** The part of all cars' minimum energy that is left for after the horizon. */
  public final double deferredKwh;

  /**
   * The number of time slots, which {@link #first} and {@link #last} index. The slots are the
   * steps, unless the steps were {@link #cutAt cut}.
   */
  public final int slots;

  /** What each battery may do, or null if every car only charges. */
  public final @Nullable BatteryBounds bands;

  /**
   * Which cars are stays of one vehicle. It is null if no car has a trip or a curve that slows it.
   */
  public final @Nullable Trips trips;

  /** Whether these cars are whole stays, or stretches of stays. */
  public final Kind kind;

  /**
   * What a car stands for: a whole stay, or one of its {@link OneWayStretches}. A discharging
   * stretch is treated as a car that charges, at its owner's discharging power.
   */
  public enum Kind {
    STAY,
    CHARGING_STRETCH,
    DISCHARGING_STRETCH
  }

  private final long @Nullable [] boundaries;
  private final BitSet adjusted;
  // Empty unless some car has a curve or a trip.
  private final @Nullable Taper[] tapers;
  // The most power of each stretch. It is empty for whole stays.
  private double[] stretchKw = {};
  // Summed when it is first asked for.
  private volatile double @Nullable [] atOnceKwh;

  /** Cars that only charge, with no margin and no hedge. */
  public Cars(Fleet fleet, Horizon horizon, boolean wholeSteps) {
    this(fleet, horizon, CarRules.plain(wholeSteps, false));
  }

  Cars(Fleet fleet, Horizon horizon, CarRules rules) {
    this.rules = rules;
    int capacity = fleet.size();
    adjusted = new BitSet();
    slots = horizon.steps();
    boundaries = null;
    bands = null;
    trips = null;
    tapers = new Taper[0];
    kind = Kind.STAY;
    Memory.require((long) capacity * BYTES_PER_CAR, Numbers.count(capacity) + " sessions");
    this.fleet = fleet;
    this.horizon = horizon;
    wholeSteps = rules.wholeSteps();
    session = new int[capacity];
    first = new int[capacity];
    last = new int[capacity];
    firstKwh = new double[capacity];
    lastKwh = new double[capacity];
    innerKwh = new double[capacity];
    leastKwh = new double[capacity];
    mostKwh = new double[capacity];
    Placement placed = new Placement(horizon, wholeSteps);
    int car = 0;
    double deferred = 0;
    for (int index = 0; index < capacity; index++) {
      if (placed.place(
          fleet.arrivalSecond(index),
          rules.readySecond(fleet, index, horizon),
          fleet.minEnergyKwh(index),
          fleet.energyKwh(index),
          fleet.maxPowerKw(index))) {
        boolean isAtOnce = rules.roleOf(fleet, index, horizon) == CallRule.Role.AT_ONCE;
        if (isAtOnce) {
          placed.chargeAtOnce(fleet.minEnergyKwh(index));
        }
        session[car] = index;
        first[car] = placed.first;
        last[car] = placed.last;
        firstKwh[car] = placed.firstKwh;
        lastKwh[car] = placed.lastKwh;
        innerKwh[car] = placed.innerKwh;
        double dueKwh = rules.dueKwh().applyAsDouble(index);
        leastKwh[car] =
            Double.isNaN(dueKwh) || isAtOnce
                ? placed.leastKwh
                : Math.max(0, Math.min(placed.mostKwh, dueKwh));
        mostKwh[car] = placed.mostKwh;
        deferred += placed.deferredKwh;
        if (placed.adjusted) {
          adjusted.set(car);
        }
        car++;
      }
    }
    size = car;
    deferredKwh = deferred;
  }

  /** A copy of the chosen cars. The caller may still change the copy's arrays. */
  private Cars(Cars other, int[] chosen, long @Nullable [] boundaries) {
    this(
        other,
        chosen,
        boundaries,
        other.bands == null ? null : other.bands.only(chosen),
        other.kind);
  }

  private Cars(
      Cars other,
      int[] chosen,
      long @Nullable [] boundaries,
      @Nullable BatteryBounds bands,
      Kind kind) {
    this(
        other,
        chosen,
        boundaries,
        bands,
        kind,
        other.trips == null || kind != Kind.STAY ? null : other.trips.only(chosen),
        other.tapers.length == 0 || kind != Kind.STAY
            ? new Taper[0]
            : Arrays.stream(chosen).mapToObj(other::taper).toArray(Taper[]::new));
  }

  private Cars(
      Cars other,
      int[] chosen,
      long @Nullable [] boundaries,
      @Nullable BatteryBounds bands,
      Kind kind,
      @Nullable Trips trips,
      @Nullable Taper[] tapers) {
    this.bands = bands;
    this.trips = trips;
    this.tapers = tapers;
    stretchKw = other.stretchKw.length == 0 ? stretchKw : Vectors.at(other.stretchKw, chosen);
    this.kind = kind;
    fleet = other.fleet;
    horizon = other.horizon;
    rules = other.rules;
    wholeSteps = other.wholeSteps;
    size = chosen.length;
    deferredKwh = other.deferredKwh;
    this.boundaries = boundaries;
    slots = boundaries == null ? horizon.steps() : boundaries.length - 1;
    session = Orders.at(other.session, chosen);
    first = Orders.at(other.first, chosen);
    last = Orders.at(other.last, chosen);
    firstKwh = Vectors.at(other.firstKwh, chosen);
    lastKwh = Vectors.at(other.lastKwh, chosen);
    innerKwh = Vectors.at(other.innerKwh, chosen);
    leastKwh = Vectors.at(other.leastKwh, chosen);
    mostKwh = Vectors.at(other.mostKwh, chosen);
    adjusted = new BitSet();
    IntStream.range(0, size).filter(car -> other.adjusted.get(chosen[car])).forEach(adjusted::set);
  }

  /** Some of these cars. */
  public Cars only(int[] chosen) {
    return new Cars(this, chosen, boundaries);
  }

  /** These cars, with the needs that follow from their trips and curves. */
  Cars withTripsAndCurves() {
    if (!fleet.has(Detail.TRIP_KWH) && !fleet.has(Detail.CURVE)) {
      return this;
    }
    BatteryNeeds needs = new BatteryNeeds(this);
    boolean anyCounts =
        IntStream.range(0, size).anyMatch(car -> needs.trips.has(car) || needs.tapers[car] != null);
    Cars changed =
        new Cars(
            this,
            Orders.identity(size),
            null,
            null,
            kind,
            anyCounts ? needs.trips : null,
            anyCounts ? needs.tapers : tapers);
    System.arraycopy(needs.leastKwh, 0, changed.leastKwh, 0, size);
    System.arraycopy(needs.mostKwh, 0, changed.mostKwh, 0, size);
    changed.adjusted.clear();
    changed.adjusted.or(needs.adjusted);
    return changed;
  }

  /** These cars, with discharging allowed for every car that is able to. */
  Cars bothWays() {
    if (!fleet.canDischarge()) {
      return this;
    }
    BatteryBounds own = BatteryBounds.of(this);
    return own.canDischarge() ? with(own) : this;
  }

  /**
   * These cars with other battery bounds, which also set the least and most energy of each car that
   * can discharge.
   */
  private Cars with(BatteryBounds other) {
    Cars changed = new Cars(this, Orders.identity(size), boundaries, other, kind);
    for (int car = 0; car < size; car++) {
      if (other.outKw[car] > 0) {
        changed.leastKwh[car] = Math.max(0, other.endLeastKwh[car] / other.efficiency[car]);
        changed.mostKwh[car] = Math.max(0, other.endMostKwh[car] / other.efficiency[car]);
        if (isVehicle(car)) {
          changed.leastKwh[car] = leastKwh[car];
          changed.mostKwh[car] = mostKwh[car];
        } else if (changed.leastKwh[car] < leastKwh[car] * (1 - 1e-9)) {
          changed.adjusted.set(car);
        }
      }
    }
    return changed;
  }

  /** All the fleet's sessions, laid on the horizon under other rules. */
  public Cars under(CarRules others) {
    return others.place(fleet, horizon);
  }

  /** Only these cars, and not the rest of their fleet, laid on the horizon under other rules. */
  public Cars sameUnder(CarRules others) {
    Fleet own =
        Fleet.of(IntStream.range(0, size).mapToObj(car -> fleet.session(session[car])).toList());
    return others
        .withLevels(car -> rules.levelKwh().applyAsDouble(session[car]))
        .withDues(car -> rules.dueKwh().applyAsDouble(session[car]))
        .place(own, horizon);
  }

  /**
   * Stretches of stays, each as a car that takes an exact energy. If {@code reversed}, a stretch's
   * power is its owner's discharging power.
   *
   * @param mostKw the most power of each stretch, which its owner's curve may lower
   */
  public Cars parts(
      int[] owners, int[] from, int[] to, double[] kwh, double[] mostKw, boolean reversed) {
    Cars parts =
        new Cars(
            this,
            owners,
            boundaries,
            reversed ? BatteryBounds.orCharging(this).only(owners) : null,
            reversed ? Kind.DISCHARGING_STRETCH : Kind.CHARGING_STRETCH);
    parts.stretchKw = mostKw;
    for (int part = 0; part < owners.length; part++) {
      double kw = parts.maxPowerKw(part);
      parts.first[part] = from[part];
      parts.last[part] = to[part];
      parts.innerKwh[part] = kw * horizon.stepHours();
      parts.firstKwh[part] = kw * hoursIn(owners[part], from[part]);
      parts.lastKwh[part] = kw * hoursIn(owners[part], to[part]);
      parts.leastKwh[part] = kwh[part];
      parts.mostKwh[part] = kwh[part];
    }
    return parts;
  }

  /**
   * These cars, where each car that cannot have its minimum takes exactly its {@code servedKwh}.
   */
  public Cars servedOnly(double[] servedKwh) {
    Cars served = only(Orders.identity(size));
    for (int car = 0; car < size; car++) {
      if (servedKwh[car] < leastKwh[car]) {
        served.leastKwh[car] = servedKwh[car];
        served.mostKwh[car] = servedKwh[car];
      }
    }
    return served;
  }

  /** A copy of some cars that no trip ties together, for {@link RestOfStays} to shorten. */
  Cars apart(int[] chosen, IntFunction<@Nullable Taper> taperOfCar) {
    Cars whole = only(chosen);
    return new Cars(
        whole,
        Orders.identity(chosen.length),
        boundaries,
        whole.bands,
        kind,
        trips == null ? null : new Trips(chosen.length),
        tapers.length == 0
            ? tapers
            : Arrays.stream(chosen).mapToObj(taperOfCar).toArray(Taper[]::new));
  }

  /**
   * These cars on shorter slots of uneven length.
   *
   * @param seconds the slots' boundaries in rising order. They include the opening of each step,
   *     and the horizon's end
   */
  public Cars cutAt(long[] seconds) {
    Cars cut = new Cars(this, Orders.identity(size), seconds);
    for (int car = 0; car < size; car++) {
      cut.first[car] = slotAt(seconds, fromSecond(car, first[car]));
      cut.last[car] = Math.max(cut.first[car], slotAt(seconds, toSecond(car, last[car]) - 1));
      double kwhPerSecond = capacityKwh(car) > 0 ? maxPowerKw(car) / 3600 : 0;
      cut.innerKwh[car] = kwhPerSecond * horizon.stepSeconds();
      cut.firstKwh[car] =
          kwhPerSecond * (cut.toSecond(car, cut.first[car]) - cut.fromSecond(car, cut.first[car]));
      cut.lastKwh[car] =
          kwhPerSecond * (cut.toSecond(car, cut.last[car]) - cut.fromSecond(car, cut.last[car]));
    }
    return cut;
  }

  private static int slotAt(long[] seconds, long second) {
    int found = Arrays.binarySearch(seconds, second);
    return found >= 0 ? found : -found - 2;
  }

  public boolean isCut() {
    return boundaries != null;
  }

  /** The boundaries of the slots, if the steps were cut. */
  public long @Nullable [] slotSeconds() {
    return boundaries;
  }

  /** When a slot opens. */
  public long openSecondOf(int slot) {
    return boundaries == null ? horizon.openSecondOf(slot) : boundaries[slot];
  }

  /** The step that a slot lies in. */
  public int stepOf(int slot) {
    return boundaries == null ? slot : horizon.stepAtSecond(boundaries[slot]);
  }

  public double minPowerKw(int car) {
    Taper taper = taper(car);
    double statedKw =
        fleet.minPowerKw(
            session[car],
            taper == null ? maxPowerKw(car) : Math.min(maxPowerKw(car), taper.leastKw()));
    return kind == Kind.STAY
        ? statedKw
        : Math.max(statedKw, Math.min(LEAST_KW_OF_A_STRETCH, maxPowerKw(car) / 2));
  }

  public double maxPowerKw(int car) {
    return kind == Kind.DISCHARGING_STRETCH
        ? maxDischargeKw(car)
        : stretchKw.length > 0 ? stretchKw[car] : fleet.maxPowerKw(session[car]);
  }

  /** How a car's curve slows its charging, or null if it has full power throughout. */
  public @Nullable Taper taper(int car) {
    return tapers.length == 0 ? null : tapers[car];
  }

  /** Whether a car is a stay of a vehicle that makes trips. */
  public boolean isVehicle(int car) {
    return trips != null && trips.has(car);
  }

  /**
   * The sum of a figure over a stay and its vehicle's earlier stays, as of the rounding errors that
   * the stay inherits.
   */
  public double withEarlierStays(int car, IntToDoubleFunction figure) {
    double sum = 0;
    for (int stay = car; stay >= 0; stay = trips == null ? -1 : trips.before[stay]) {
      sum += figure.applyAsDouble(stay);
    }
    return sum;
  }

  /**
   * Whether a car that starts on a level really takes some energy at a constant power, to within a
   * slack.
   */
  public boolean isUnderCurve(int car, double levelKwh, double kwh, double hours, double slackKwh) {
    Taper taper = taper(car);
    return taper == null || taper.allows(levelKwh / efficiency(car), kwh, hours, slackKwh);
  }

  /**
   * Whether some car discharges, makes trips or is slowed by a curve, so that a plan must follow
   * how full its battery is.
   */
  public boolean followsLevels() {
    return bands != null || trips != null;
  }

  /** Whether some car is planned on a curve below its true one. */
  public boolean hasFlattenedCurve() {
    return Arrays.stream(tapers).anyMatch(taper -> taper != null && taper.isFlattened);
  }

  /** All the cars, with each stay of a vehicle after the stays before it. */
  public int[] inOrderOfStays() {
    Trips own = trips;
    return own == null
        ? Orders.identity(size)
        : IntStream.range(0, size)
            .filter(car -> own.before[car] < 0)
            .flatMap(own::staysWith)
            .toArray();
  }

  /** Some cars, with all other stays of their vehicles. */
  public BitSet withWholeVehicles(BitSet some) {
    BitSet all = (BitSet) some.clone();
    Trips own = trips;
    if (own != null) {
      some.stream().flatMap(own::staysWith).forEach(all::set);
    }
    return all;
  }

  /**
   * The kWh at the charger that a vehicle brings into a stay from its earlier stays, beyond the
   * least that it can arrive with.
   *
   * @param keptKwh what each car gains in its own stay
   */
  public double carriedKwh(int car, IntToDoubleFunction keptKwh) {
    return carriedKwh(car, keptKwh, this::leastKeptKwh);
  }

  /** The same if the stays need other energies. */
  double carriedKwh(int car, IntToDoubleFunction keptKwh, IntToDoubleFunction neededKwh) {
    if (trips == null || trips.before[car] < 0) {
      return 0;
    }
    double carriedKwh = 0;
    for (int stay = trips.staysWith(car).findFirst().orElseThrow();
        stay != car;
        stay = trips.after[stay]) {
      carriedKwh =
          trips.carriedShare[trips.after[stay]]
              * Math.max(
                  0, carriedKwh + keptKwh.applyAsDouble(stay) - neededKwh.applyAsDouble(stay));
    }
    return carriedKwh;
  }

  /**
   * By how much a stay's level is higher on arrival, for each kWh by which the level of the stay
   * before it ends above its need.
   */
  public double levelCarriedShare(int car) {
    Trips own = Objects.requireNonNull(trips);
    return own.carriedShare[car] * efficiency(car) / efficiency(own.before[car]);
  }

  public double minDischargeKw(int car) {
    return fleet.minPowerKw(session[car], maxDischargeKw(car));
  }

  public double maxDischargeKw(int car) {
    return bands == null ? 0 : bands.outKw[car];
  }

  /**
   * The share of a car's energy that is not lost, in each direction. It is 1 for a car that only
   * charges.
   */
  public double efficiency(int car) {
    return bands == null ? 1 : bands.efficiency[car];
  }

  /**
   * The least energy that a car must have gained when it leaves, in kWh at the charger. It is
   * negative if the car may leave emptier than it came.
   */
  public double leastKeptKwh(int car) {
    return bands != null
        ? bands.endLeastKwh[car] / bands.efficiency[car]
        : trips != null && trips.has(car) ? trips.neededKwh[car] : leastKwh[car];
  }

  /** The time for which a car may run in a step of its stay. */
  public double hoursIn(int car, int step) {
    boolean hasNoWholeStep =
        wholeSteps
            && toSecond(car, last[car]) - fromSecond(car, first[car]) < horizon.stepSeconds();
    double hours = hasNoWholeStep ? 0 : (toSecond(car, step) - fromSecond(car, step)) / 3600.0;
    // A car that charges at once is done within a second.
    return rules.calls() != null
            && step == last[car]
            && maxPowerKw(car) > 0
            && role(car) == CallRule.Role.AT_ONCE
        ? Math.min(hours, lastKwh[car] / maxPowerKw(car))
        : hours;
  }

  /** The most that a car can take in a step of its stay. */
  public double capacityKwh(int car, int step) {
    return step == first[car]
        ? firstKwh[car]
        : step == last[car]
            ? lastKwh[car]
            : boundaries == null ? innerKwh[car] : innerKwh(car, step, step + 1);
  }

  private double innerKwh(int car, int from, int to) {
    return boundaries == null
        ? (to - from) * innerKwh[car]
        : innerKwh[car] * (boundaries[to] - boundaries[from]) / horizon.stepSeconds();
  }

  /** The most that a car could take in its whole stay. */
  public double capacityKwh(int car) {
    return first[car] == last[car]
        ? firstKwh[car]
        : firstKwh[car] + innerKwh(car, first[car] + 1, last[car]) + lastKwh[car];
  }

  /** The number of steps that a car's stay touches. */
  public int staySteps(int car) {
    return last[car] - first[car] + 1;
  }

  /** The number of steps in all the stays together. */
  public long staySteps() {
    long total = 0;
    for (int car = 0; car < size; car++) {
      total += staySteps(car);
    }
    return total;
  }

  /** When a car can start to charge in a step of its stay, in seconds since the epoch. */
  public long fromSecond(int car, int step) {
    return Math.max(fleet.arrivalSecond(session[car]), openSecondOf(step));
  }

  /** When a car must stop charging in a step of its stay, in seconds since the epoch. */
  public long toSecond(int car, int step) {
    return Math.min(readySecond(car), openSecondOf(step + 1));
  }

  /** A car's departure less any margin, in seconds since the epoch. */
  public long readySecond(int car) {
    return rules.readySecond(fleet, session[car], horizon);
  }

  /** What a car does for the reserve. */
  public CallRule.Role role(int car) {
    return rules.roleOf(fleet, session[car], horizon);
  }

  /** The energy in each step of the cars that charge at once, as they have no time for a call. */
  public double[] atOnceKwh() {
    double[] known = atOnceKwh;
    if (known == null) {
      known = sumAtOnceKwh();
      atOnceKwh = known;
    }
    return known.clone();
  }

  private double[] sumAtOnceKwh() {
    return Parallel.sum(
        size,
        horizon.steps(),
        (car, kwh) -> {
          for (int slot = first[car], end = role(car) == CallRule.Role.AT_ONCE ? last[car] : -1;
              slot <= end;
              slot++) {
            kwh[stepOf(slot)] += capacityKwh(car, slot);
          }
        });
  }

  public boolean isStationary(int car) {
    return fleet.detail(session[car], Detail.STATIONARY_BATTERY) != null;
  }

  /** Under overload, a car of a higher priority is served first. */
  public int priority(int car) {
    return fleet.detail(session[car], Detail.PRIORITY) instanceof Integer priority ? priority : 0;
  }

  /** The indices of the site's stationary batteries. */
  public IntStream stationary() {
    return IntStream.range(0, fleet.has(Detail.STATIONARY_BATTERY) ? size : 0)
        .filter(this::isStationary);
  }

  public String id(int car) {
    return fleet.id(session[car]);
  }

  /** The cars whose minimum energy was lowered because it does not fit in their stay. */
  public int[] adjusted() {
    return adjusted.stream().toArray();
  }
}
