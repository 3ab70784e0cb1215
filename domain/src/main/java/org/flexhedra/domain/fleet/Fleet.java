package org.flexhedra.domain.fleet;

import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * Sessions with distinct ids, in the order given. A fleet never changes. It is stored by column,
 * and the accessors that take an index read one value without making a {@link Session}.
 */
public final class Fleet implements Iterable<Session> {
  /** The most sessions that a fleet may have, if memory allows. */
  public static final int MAX_SESSIONS = 50_000_000;

  private static final int BYTES_PER_SESSION = 130;

  private final IdTable ids = new IdTable();
  private final Set<Detail> had = EnumSet.noneOf(Detail.class);
  private long[] arrivalSecond = {};
  private long[] departureSecond = {};
  private double[] energyKwh = {};
  private double[] minEnergyKwh = {};
  private double[] maxPowerKw = {};
  private double[] minPowerKw = {};
  private Details[] details = {};
  private int[] line = {};
  private int size;

  private Fleet() {}

  /** The fleet of these sessions. */
  public static Fleet of(Session... sessions) {
    return of(Arrays.asList(sessions));
  }

  /** The fleet of these sessions. */
  public static Fleet of(Iterable<Session> sessions) {
    Builder builder = builder();
    sessions.forEach(builder::add);
    return builder.build();
  }

  /** Starts an empty fleet. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of sessions. */
  public int size() {
    return size;
  }

  /** The session at an index, counted from 0. */
  public Session session(int index) {
    return Session.builder(id(index))
        .arrival(Instant.ofEpochSecond(arrivalSecond[index]))
        .departure(Instant.ofEpochSecond(departureSecond[index]))
        .energyKwh(energyKwh[index])
        .minEnergyKwh(minEnergyKwh[index])
        .maxPowerKw(maxPowerKw[index])
        .statedMinPowerKw(minPowerKw[index])
        .details(details[index])
        .line(line[index])
        .build();
  }

  /** The index of the session with this id, if there is one. */
  public OptionalInt indexOf(String id) {
    int index = ids.indexOf(id);
    return index < 0 ? OptionalInt.empty() : OptionalInt.of(index);
  }

  /** A session's {@link Session#id}. */
  public String id(int index) {
    return ids.get(checked(index));
  }

  /** A session's {@link Session#arrival}, in seconds since the epoch. */
  public long arrivalSecond(int index) {
    return arrivalSecond[checked(index)];
  }

  /** A session's {@link Session#departure}, in seconds since the epoch. */
  public long departureSecond(int index) {
    return departureSecond[checked(index)];
  }

  /** A session's {@link Session#energyKwh}. */
  public double energyKwh(int index) {
    return energyKwh[checked(index)];
  }

  /** A session's {@link Session#minEnergyKwh}. */
  public double minEnergyKwh(int index) {
    return minEnergyKwh[checked(index)];
  }

  /** A session's {@link Session#maxPowerKw}. */
  public double maxPowerKw(int index) {
    return maxPowerKw[checked(index)];
  }

  /** A session's {@link Session#minPowerKw}. */
  public double minPowerKw(int index) {
    return Session.minPowerKw(minPowerKw[checked(index)], maxPowerKw[index]);
  }

  /** The least power at which a session with this maximum runs at all, or 0. */
  @Internal
  public double minPowerKw(int index, double maxKw) {
    return Session.minPowerKw(minPowerKw[checked(index)], maxKw);
  }

  /** A session's battery, or null. */
  @Internal
  public @Nullable Battery battery(int index) {
    return Battery.in(details[checked(index)]);
  }

  /** Whether any session may give energy back. */
  @Internal
  public boolean canDischarge() {
    return has(Detail.MAX_DISCHARGE_KW)
        && Arrays.stream(details, 0, size)
            .anyMatch(own -> own.number(Detail.MAX_DISCHARGE_KW, 0) > 0);
  }

  /** A session's value in a column, or null. */
  @Internal
  public @Nullable Object detail(int index, Detail detail) {
    return details[checked(index)].get(detail);
  }

  /** Whether any session has a value in this column. */
  @Internal
  public boolean has(Detail detail) {
    return had.contains(detail);
  }

  /** The fleet with more sessions after its own. */
  @Internal
  public Fleet plus(List<Session> more) {
    Builder all = builder();
    forEach(all::add);
    more.forEach(all::add);
    return all.build();
  }

  /** The fleet with each session changed. */
  @Internal
  public Fleet with(UnaryOperator<Session> change) {
    return of(() -> IntStream.range(0, size).mapToObj(this::session).map(change).iterator());
  }

  /**
   * From the first arrival to the last departure.
   *
   * @throws InvalidInputException if the fleet is empty
   */
  public Interval span() {
    if (size == 0) {
      throw new InvalidInputException(
          "There are no sessions to take a horizon from. Add some, or set "
              + Option.START
              + " and "
              + Option.END
              + ".");
    }
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (int index = 0; index < size; index++) {
      first = Math.min(first, arrivalSecond[index]);
      last = Math.max(last, departureSecond[index]);
    }
    return new Interval(Instant.ofEpochSecond(first), Instant.ofEpochSecond(last));
  }

  @Override
  public Iterator<Session> iterator() {
    return IntStream.range(0, size).mapToObj(this::session).iterator();
  }

  private int checked(int index) {
    return Objects.checkIndex(index, size);
  }

  private void append(Session session) {
    if (size == line.length) {
      grow();
    }
    int earlier = ids.addIfAbsent(session.id());
    if (earlier >= 0) {
      throw new DuplicateIdException(session.id(), line[earlier], session.line());
    }
    arrivalSecond[size] = session.arrival().getEpochSecond();
    departureSecond[size] = session.departure().getEpochSecond();
    energyKwh[size] = session.energyKwh();
    minEnergyKwh[size] = session.minEnergyKwh();
    maxPowerKw[size] = session.maxPowerKw();
    minPowerKw[size] = session.statedMinPowerKw();
    details[size] = session.details();
    details[size].addColumnsTo(had);
    line[size++] = session.line();
  }

  private void grow() {
    if (size == MAX_SESSIONS) {
      throw new InvalidInputException(
          "A fleet holds at most "
              + Numbers.count(MAX_SESSIONS)
              + " sessions. Split the log, or leave out the sessions outside the horizon.");
    }
    int capacity = Math.min(MAX_SESSIONS, size + size / 2 + 16);
    Memory.require(
        (long) capacity * BYTES_PER_SESSION, "More than " + Numbers.count(size) + " sessions");
    arrivalSecond = Arrays.copyOf(arrivalSecond, capacity);
    departureSecond = Arrays.copyOf(departureSecond, capacity);
    energyKwh = Arrays.copyOf(energyKwh, capacity);
    minEnergyKwh = Arrays.copyOf(minEnergyKwh, capacity);
    maxPowerKw = Arrays.copyOf(maxPowerKw, capacity);
    minPowerKw = Arrays.copyOf(minPowerKw, capacity);
    details = Arrays.copyOf(details, capacity);
    line = Arrays.copyOf(line, capacity);
  }

  /** Collects sessions into one fleet. It cannot be used after {@link #build}. */
  public static final class Builder {
    private final Fleet fleet = new Fleet();
    private boolean built;

    private Builder() {}

    /**
     * Adds a session.
     *
     * @throws DuplicateIdException if the fleet already has its id
     * @throws InvalidInputException if the fleet is full
     */
    public Builder add(Session session) {
      if (built) {
        throw new IllegalStateException("This fleet is built. Start another with Fleet.builder().");
      }
      fleet.append(session);
      return this;
    }

    /** The fleet. */
    public Fleet build() {
      built = true;
      return fleet;
    }
  }

  /** Whether some session states a trip or a charging curve. */
  @Internal
  public boolean hasTripsOrCurves() {
    return has(Detail.TRIP_KWH) || has(Detail.CURVE);
  }

  /**
   * This fleet as an aggregate holds it: each session has its own energies, and no battery that a
   * trip or a curve could act on.
   */
  @Internal
  public Fleet withEnergiesAlone() {
    return !hasTripsOrCurves()
        ? this
        : with(
            session ->
                session.toBuilder()
                    .energyKwh(session.energyKwh())
                    .minEnergyKwh(session.minEnergyKwh())
                    .detail(Detail.BATTERY_KWH, null)
                    .build());
  }
}
