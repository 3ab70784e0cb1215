package org.flexhedra.service.capacity;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.Method;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.FleetTables;
import org.flexhedra.domain.internal.model.layers.Layers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * Estimates how many bytes of heap a piece of work, such as an upload or a plan, will take at its
 * peak. The service reserves that much from the {@link MemoryBudget} before it starts the work, or
 * refuses work that could never fit. The constants are measured, and rounded up.
 */
public final class MemoryNeeds {
  private static final long PER_UPLOADED_ROW = 450;
  private static final long PER_BODY_BYTE = 30;
  private static final long PER_HELD_SESSION = 200;
  private static final long PER_HELD_BATTERY = 250;
  private static final long PER_DEVICE = 600;
  private static final long PER_STEP_OF_A_DEVICE = 50;
  private static final long PER_PLANNED_CAR = 130;
  private static final long PER_KEPT_CAR = 800;
  private static final long PER_STEP_OF_A_STAY = 11;
  // A table of layers grows by doubling, and is then copied.
  private static final long PER_LAYER = 260;
  private static final long PER_STEP_OF_A_CIRCUIT = 160;
  private static final long PER_EQUAL_CAR = PER_LAYER + PER_HELD_SESSION + PER_PLANNED_CAR;
  private static final long PER_STEP_OF_A_MEMBER = 100;
  private static final long PER_STEP = 2000;
  private static final long PER_CAR_UNDER_A_HARD_LIMIT = 1200;
  private static final long PER_STREAMED_CAR = 320;
  private static final long PER_OFFERED_SESSION = 500;
  private static final long PER_OFFERED_STEP = 100_000;
  private static final long PER_REPLAYED_SESSION = 2000;
  private static final long PER_ROLLING_STEP = 100_000;
  private static final long PER_VARIABLE = 600;
  // A dense backend keeps a few square tables, up to its own limit on their size.
  private static final long PER_PAIR_OF_VARIABLES = 32;
  private static final long MOST_FOR_DENSE_TABLES = 600L << 20;

  private MemoryNeeds() {}

  /** To read a log. The log is not parsed yet, so its rows are overestimated from its bytes. */
  public static long ofUpload(Supplier<InputStream> log) {
    long lines = 0;
    long objects = 0;
    long bytes = 0;
    boolean isWorkbook = false;
    byte[] block = new byte[1 << 16];
    try (InputStream in = log.get()) {
      for (int length; (length = in.readNBytes(block, 0, block.length)) > 0; bytes += length) {
        isWorkbook |= bytes == 0 && block[0] == 'P' && block[1] == 'K' && block[2] == 3;
        for (int at = 0; at < length; at++) {
          lines +=
              (block[at] == '\n' || (block[at] == '\r' && at + 1 < length && block[at + 1] != '\n'))
                  ? 1
                  : 0;
          objects += (block[at] == '{' || block[at] == '[') ? 1 : 0;
        }
      }
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
    return ofSessions(isWorkbook ? bytes / 8 : Math.max(lines, objects)) + bytes;
  }

  /** To read and store this many sessions. */
  public static long ofSessions(long count) {
    return PER_UPLOADED_ROW * count;
  }

  /** To read a request, with the files in it. */
  public static long ofRequest(long bytes) {
    return PER_BODY_BYTE * bytes;
  }

  /** To aggregate sessions as they stream by. */
  public static long ofAggregate(long sessions, Horizon horizon) {
    double steps = horizon.steps();
    return PER_LAYER * (long) Math.min(4.0 * sessions, steps * steps * steps / 6)
        + PER_STEP * horizon.steps();
  }

  /**
   * To aggregate the sessions of a site that has limits, and to plan the small fleet that is equal
   * to them.
   */
  public static long ofSite(long sessions, Horizon horizon, Goal site) {
    double steps = horizon.steps();
    long layers =
        (long) Math.min(4.0 * sessions, site.circuits().size() * steps * steps * steps / 6);
    long staySteps = Math.min(horizon.steps(), 1 + Duration.ofDays(1).dividedBy(horizon.step()));
    return (PER_EQUAL_CAR + PER_STEP_OF_A_STAY * staySteps) * layers
        + ofSteps(horizon, site, sessions);
  }

  /** What one aggregate adds to a dispatch. Each of its layers may become a car. */
  public static long ofMember(Aggregate member) {
    long steps = member.steps();
    long bytes = PER_STEP_OF_A_MEMBER * steps;
    for (AggregatedSite site : member.asSites()) {
      bytes += PER_STEP_OF_A_CIRCUIT * steps * site.wiring().tree().size();
      for (FleetTables tables : site.tables().values()) {
        Envelope whole = tables.envelope();
        bytes +=
            ofEqualCars(whole.most)
                + (whole.hasRanges() ? ofEqualCars(whole.least) : 0)
                + ofEqualCars(tables.halfSteps().most);
      }
    }
    return bytes;
  }

  private static long ofEqualCars(Layers layers) {
    return IntStream.range(0, layers.size())
        .mapToLong(
            layer ->
                PER_EQUAL_CAR + PER_STEP_OF_A_STAY * (layers.last(layer) - layers.first(layer) + 1))
        .sum();
  }

  /** To make a plan's payloads. */
  public static long ofPayloads(long cars, boolean hardLimit) {
    return cars
        * (hardLimit ? PER_HELD_SESSION + 4 * PER_CAR_UNDER_A_HARD_LIMIT : PER_STREAMED_CAR);
  }

  /**
   * To make an offer from a history of this many sessions. A backtest makes an offer on each
   * thread.
   */
  public static long ofOffer(long pastSessions, Horizon horizon, boolean hasBacktest) {
    long offers = hasBacktest ? 1 + Parallel.threads() : 1;
    return PER_HELD_SESSION * pastSessions
        + offers * (PER_OFFERED_SESSION * pastSessions + PER_OFFERED_STEP * horizon.steps());
  }

  /**
   * To replay a log, beside one plan of all of it. A sizing keeps a second replay, and a hedge is
   * replayed again on each thread.
   */
  public static long ofReplay(
      Fleet log, Horizon horizon, Goal goal, int batteries, OptionValues options) {
    long replays =
        1L
            + (options.has(Option.HISTORY) || options.has(Option.SHORTFALL_PRICE)
                ? Parallel.threads()
                : 1);
    long rollingSteps = Math.min(horizon.steps(), Duration.ofDays(1).dividedBy(horizon.step()));
    return ofPlan(log, horizon, goal, batteries, options)
        + replays
            * (PER_REPLAYED_SESSION * log.size()
                + PER_ROLLING_STEP * rollingSteps
                + ofSteps(horizon, goal, log.size()));
  }

  /** To read a stored plan back, and to try calls on it. */
  public static long ofFlexibility(long cars, long staySteps, long steps, long circuits) {
    return (PER_UPLOADED_ROW + PER_DEVICE) * cars
        + ofKeeping(cars, staySteps)
        + (PER_STEP + PER_STEP_OF_A_CIRCUIT * circuits) * steps;
  }

  /** To make and store a plan. */
  public static long ofPlan(
      Iterable<Session> sessions, Horizon horizon, Goal goal, int batteries, OptionValues options) {
    long held = 0;
    long cars = 0;
    long staySteps = 0;
    boolean mayDischarge = batteries > 0;
    boolean dischargesByDefault = options.number(Option.MAX_DISCHARGE).orElse(0.0) > 0;
    boolean hasUsualCurve = options.has(Option.CURVE);
    boolean followsLevels = false;
    long withBattery = 0;
    for (Session session : sessions) {
      long seconds =
          Math.min(session.departure().getEpochSecond(), horizon.end().getEpochSecond())
              - Math.max(session.arrival().getEpochSecond(), horizon.start().getEpochSecond());
      held++;
      withBattery += session.battery().isPresent() ? 1 : 0;
      mayDischarge |=
          session.canDischarge() || (dischargesByDefault && session.battery().isPresent());
      followsLevels |=
          session
              .battery()
              .filter(own -> hasUsualCurve || own.hasTrip() || own.chargingCurve().isPresent())
              .isPresent();
      cars += seconds > 0 ? 1 : 0;
      staySteps += seconds > 0 ? seconds / horizon.step().toSeconds() + 1 : 0;
    }
    cars += batteries;
    staySteps += (long) batteries * horizon.steps();
    Method method = options.choice(Option.METHOD, Method.values()).orElse(Method.AUTO);
    boolean onFacets =
        method == Method.FACETS || goal.peaks().hasCharges() || goal.rampKw().isPresent();
    long variables =
        method == Method.DIRECT
            ? (mayDischarge || followsLevels ? 3 : 1) * staySteps
            : method == Method.LIFTED
                ? Math.min(staySteps * horizon.steps(), 2_000_000)
                : onFacets ? 4L * horizon.steps() : 0;
    return PER_HELD_SESSION * held
        + (options.has(Option.PREVIOUS) ? ofKeeping(cars, staySteps) : 0)
        + PER_HELD_BATTERY * withBattery
        + (mayDischarge
                || followsLevels
                || goal.limitsLines()
                || method == Method.INTERIOR
                || Stream.of(Option.HISTORY, Option.SHORTFALL_PRICE, Option.EXPECT_ARRIVALS)
                    .anyMatch(options::has)
            ? ofDevices(cars, staySteps, horizon, goal, options.flag(Option.HARD_LIMIT))
            : 0)
        + (PER_PLANNED_CAR + (options.flag(Option.HARD_LIMIT) ? PER_CAR_UNDER_A_HARD_LIMIT : 0))
            * cars
        // A hard limit holds several tables of energies at once, and up to a million slots.
        + PER_STEP_OF_A_STAY
            * (options.flag(Option.HARD_LIMIT)
                ? 8 * staySteps + Math.min(4_000_000, 4 * cars * cars)
                : staySteps)
        + ofCircuits(horizon, goal, cars)
        + ofAggregate(cars, horizon)
        + PER_VARIABLE * variables
        + (long)
            Math.min(
                (double) MOST_FOR_DENSE_TABLES,
                (double) PER_PAIR_OF_VARIABLES * variables * variables);
  }

  /** To lay a goal on a horizon, with the circuits that this many cars can reach. */
  public static long ofSteps(Horizon horizon, Goal goal, long cars) {
    return PER_STEP * horizon.steps() + ofCircuits(horizon, goal, cars);
  }

  private static long ofCircuits(Horizon horizon, Goal goal, long cars) {
    return PER_STEP_OF_A_CIRCUIT
        * Math.min((long) goal.circuits().names().size(), Circuits.MAX_DEPTH * cars)
        * horizon.steps();
  }

  /** What keeping earlier schedules adds: their runs, and the tables of energies that are tried. */
  public static long ofKeeping(long cars, long staySteps) {
    return PER_KEPT_CAR * cars + 6 * PER_STEP_OF_A_STAY * staySteps;
  }

  /**
   * What the method interior adds. A horizon that is too long for that method is refused before it
   * takes any memory.
   */
  private static long ofDevices(
      long cars, long staySteps, Horizon horizon, Goal goal, boolean hardLimit) {
    return horizon.steps() > InteriorSolver.MOST_STEPS
        ? 0
        : PER_DEVICE * cars
            + PER_STEP_OF_A_DEVICE * staySteps
            + InteriorSolver.bytesFor(cars, staySteps, horizon.steps(), goal, hardLimit);
  }
}
