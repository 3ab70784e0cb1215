package org.flexhedra.formats.internal.options;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.StreamSupport;
import org.flexhedra.application.Departures;
import org.flexhedra.application.Method;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Scheduler;
import org.flexhedra.application.SolvingBuilder;
import org.flexhedra.application.internal.options.FeedName;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.LeastPower;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.jspecify.annotations.Nullable;

/**
 * Turns options into a goal, a horizon and a request. Both shells plan through here, so they cannot
 * disagree.
 */
public final class PlanOptions {
  /** The options of a plan, apart from those that say how to read its log. */
  public static final List<Option> OF_A_PLAN =
      Option.in(
          Option.Group.GOAL,
          Option.Group.CARS,
          Option.Group.DRIVERS,
          Option.Group.SOLVING,
          Option.Group.SCHEDULING,
          Option.Group.KEEPING,
          Option.Group.HORIZON,
          Option.Group.SESSIONS,
          Option.Group.DISCHARGING,
          Option.Group.FILES);

  /** The value of the history that stands for the fleet's own, in the service. */
  public static final String OWN_HISTORY = "fleet";

  /** What a file inside a request may say of its own reading. */
  public static final List<Option> OF_AN_ENCLOSED_FILE =
      List.of(Option.DATE_ORDER, Option.DECIMAL, Option.SHEET, Option.ENCODING);

  private final OptionValues values;
  private final RunInputs inputs;
  private final Goal.Builder goal = Goal.builder();
  private final List<StationaryBattery> batteries;
  private @Nullable Fleet history;
  private @Nullable FeedName feed;

  /** Reads the goal, with the files that it names. */
  public PlanOptions(OptionValues values, RunInputs inputs) {
    this.values = values;
    this.inputs = inputs;
    values.choice(Option.OBJECTIVE, Objective.values()).ifPresent(goal::objective);
    values.number(Option.SURCHARGE).ifPresent(goal::surcharge);
    Percentages.of(values, Option.TAX).ifPresent(goal::taxPercent);
    Percentages.of(values, Option.FIRM_GENERATION).ifPresent(goal::firmGenerationPercent);

    values.number(Option.ENERGY_VALUE).ifPresent(goal::energyValue);

    values.number(Option.RAMP).ifPresent(goal::ramp);
    values.text(Option.NORM).map(PlanOptions::norm).ifPresent(goal::norm);

    BillOptions.addTo(goal, values, inputs).ifPresent(this::prices);
    SeriesValues series = new SeriesValues(values, inputs);
    if (values.raw(Option.PRICES).orElse("") instanceof Map<?, ?> named
        && named.containsKey("feed")) {
      feed = feedOf(JsonTree.object(named, "prices"));
      goal.prices(Series.constant(0)); // Stands in until the feed is asked.
    } else {
      series.read(Option.PRICES, SeriesKind.PRICES).ifPresent(this::prices);
    }
    series.read(Option.PRICE_SLOPE, SeriesKind.PRICE_SLOPE).ifPresent(goal::priceSlope);
    series.read(Option.SIGNAL, SeriesKind.SIGNAL).ifPresent(goal::signal);
    series.read(Option.BASE_LOAD, SeriesKind.BASE_LOAD).ifPresent(goal::baseLoad);
    series.read(Option.GENERATION, SeriesKind.GENERATION).ifPresent(goal::generation);
    series.read(Option.EXPORT_PRICE, SeriesKind.EXPORT_PRICE).ifPresent(goal::exportPrice);
    series.read(Option.POSITION, SeriesKind.POSITION).ifPresent(goal::position);
    series.read(Option.BUY_PRICE, SeriesKind.BUY_PRICE).ifPresent(goal::buyPrice);
    series.read(Option.SELL_PRICE, SeriesKind.SELL_PRICE).ifPresent(goal::sellPrice);
    series.read(Option.RESERVE, SeriesKind.RESERVE).ifPresent(goal::reserve);
    series.read(Option.RESERVE_PRICE, SeriesKind.RESERVE_PRICE).ifPresent(goal::reservePrice);
    TimeText.duration(values, Option.RESERVE_BLOCK).ifPresent(goal::reserveBlock);
    TimeText.duration(values, Option.RESERVE_DURATION).ifPresent(goal::reserveDuration);
    SiteOptions.addTo(goal, values, inputs);
    batteries = BatteryOptions.read(values, inputs);
    values.raw(Option.HISTORY).filter(value -> !isOwnHistory(value)).ifPresent(this::readHistory);
    series.read(Option.EXPORT_LIMIT, SeriesKind.EXPORT_LIMIT).ifPresent(goal::exportLimit);
    series.read(Option.LIMIT, SeriesKind.LIMIT).ifPresent(goal::limit);
    if (values.raw(Option.LIMIT).filter(limit -> Numbers.isNumber(limit.toString())).isPresent()) {
      values.number(Option.LIMIT).ifPresent(goal::limit); // This refuses a negative one.
    }
  }

  private static boolean isOwnHistory(Object value) {
    return value.equals(OWN_HISTORY);
  }

  private void readHistory(Object value) {
    SessionLog log =
        EnclosedFile.orLocal(
            Option.HISTORY,
            value,
            values,
            inputs,
            (input, reading) ->
                SessionReader.read(
                    input, ReadingOptions.ofLog(reading, inputs).mayLack(Field.values()).build()));
    history(log.fleet(), log.skipped().size(), EnclosedFile.named(value, log.reading()));
  }

  /** Whether the request is to learn from the history that the service keeps for its fleet. */
  public boolean wantsOwnHistory() {
    return values
        .raw(Option.HISTORY)
        .map(PlanOptions::isOwnHistory)
        .orElse(values.has(Option.SHORTFALL_PRICE) || values.flag(Option.EXPECT_ARRIVALS));
  }

  /** Sets the history, and tells how it was read. */
  public void history(Fleet sessions, int skippedRows, Reading reading) {
    history = sessions;
    inputs.tell(
        new Reading(
            reading.source(),
            reading.description()
                + "; a history of "
                + Wording.counted(sessions.size(), "session")
                + (skippedRows > 0
                    ? ", with " + Wording.counted(skippedRows, "row") + " skipped"
                    : ""),
            reading.warnings()));
  }

  /**
   * The time that a log's sessions need. A replay on drivers' words must not learn from its end
   * when the last one really left.
   */
  public Interval staysOf(Fleet fleet) {
    Interval stays = fleet.span();
    return values.choice(Option.DEPARTURES, Departures.values()).orElse(Departures.ACTUAL)
            != Departures.STATED
        ? stays
        : StreamSupport.stream(fleet.spliterator(), false)
            .flatMap(session -> session.statedDeparture().stream())
            .map(stated -> new Interval(stays.start(), stated))
            .reduce(stays, Interval::union);
  }

  private static double norm(String text) {
    if (text.equalsIgnoreCase("inf") || text.equalsIgnoreCase("infinity")) {
      return Double.POSITIVE_INFINITY;
    }
    if (!Numbers.isNumber(text)) {
      throw new InvalidInputException(
          Option.NORM + " " + text + " is no norm. Give a number from 1 up, or inf.");
    }
    return OptionValues.number(text, Option.NORM.toString());
  }

  private static FeedName feedOf(Map<String, Object> named) {
    OptionValues.requireOnly(named.keySet(), List.of("feed", "area", "product"), "prices.");
    UnaryOperator<String> text =
        key -> OptionValues.text(named.getOrDefault(key, ""), "prices." + key);
    return new FeedName(text.apply("feed"), text.apply("area"), text.apply("product"));
  }

  /** The feed that is to give the prices, if one is. */
  public Optional<FeedName> feed() {
    return Optional.ofNullable(feed);
  }

  /** Sets the prices, and tells what is added to them. Note their currency first. */
  public void prices(Series prices) {
    goal.prices(prices);
    double surcharge = values.number(Option.SURCHARGE).orElse(0.0);
    String tax = values.text(Option.TAX).orElse("0");
    if (surcharge != 0 || !tax.equals("0")) {
      String currency = inputs.notes().currency().orElse("");
      String added = (Numbers.plain(surcharge) + " " + currency).strip() + " per kWh";
      boolean looksLikeCents =
          Math.abs(surcharge) >= 1 && Set.of("EUR", "GBP", "USD", "CHF").contains(currency);
      inputs.tell(
          new Reading(
              inputs.spelling().spell(Option.SURCHARGE + " and " + Option.TAX),
              "each price plus " + added + ", then plus " + tax + " tax",
              looksLikeCents
                  ? List.of(
                      inputs
                          .spelling()
                          .spell(
                              Option.SURCHARGE
                                  + " is "
                                  + added
                                  + ". For cents or pence, divide it by 100."))
                  : List.of()));
    }
  }

  public Goal goal() {
    return goal.build();
  }

  /** The goal with these prices, to which its surcharge and tax are added. */
  public Goal goalAt(Series prices) {
    return Goal.builder()
        .goal(goal())
        .prices(prices)
        .surcharge(values.number(Option.SURCHARGE).orElse(0.0))
        .taxPercent(Percentages.of(values, Option.TAX).orElse(0.0))
        .build();
  }

  /** The history that was sent as a file, if one was. */
  public Optional<Fleet> history() {
    return Optional.ofNullable(history);
  }

  /** The site's own batteries. */
  public List<StationaryBattery> batteries() {
    return batteries;
  }

  /** The horizon of a plan, with what was not given taken from the data. */
  public Horizon horizon(Supplier<Interval> stays) {
    return new HorizonOptions(values, inputs.zone()).forGoal(goal(), true, stays);
  }

  /** Sets the goal, and how to reach it, on a request. */
  public <B extends SolvingBuilder<B>> B solving(B request) {
    values.choice(Option.METHOD, Method.values()).ifPresent(request::method);
    values.text(Option.SOLVER).ifPresent(request::solver);
    TimeText.duration(values, Option.TIME_LIMIT).ifPresent(request::timeLimit);
    return request.goal(goal()).spelling(inputs.spelling());
  }

  /** The request to plan a fleet. */
  public PlanRequest.Builder request(Fleet fleet, List<Problem> skipped, Supplier<Interval> stays) {
    return requestOn(fleet, horizon(stays)).skipped(skipped);
  }

  /** The same on given steps. */
  public PlanRequest.Builder requestOn(Fleet fleet, Horizon horizon) {
    if (values.has(Option.CURVE) && fleet.size() > 0 && !fleet.has(Detail.BATTERY_KWH)) {
      throw new InvalidInputException(
          Option.CURVE
              + " needs to know how full each car is, but no session has a battery_kwh and a soc."
              + " Add those columns, or leave out "
              + Option.CURVE
              + ".");
    }
    Circuits circuits = goal().circuits();
    LeastPower leastPower = ReadingOptions.defaults(values).leastPower();
    PlanRequest.Builder request =
        solving(
            PlanRequest.builder(
                circuits.hasPartialRotations()
                    ? fleet.with(session -> leastPower.wiredTo(circuits, session))
                    : fleet,
                horizon));
    values.text(Option.SCHEDULER).ifPresent(request::schedulerNamed);
    TimeText.duration(values, Option.MARGIN).ifPresent(request::margin);
    values.number(Option.SHORTFALL_PRICE).ifPresent(request::shortfallPrice);
    values.choice(Option.DEPARTURES, Departures.values()).ifPresent(request::departures);
    if (history != null) {
      request.history(history);
    }
    return request
        .expectArrivals(values.flag(Option.EXPECT_ARRIVALS))
        .batteries(batteries)
        .hardLimit(values.flag(Option.HARD_LIMIT))
        .rounding(new HorizonOptions(values, inputs.zone()).rounding())
        .strict(values.flag(Option.STRICT));
  }

  /** The signal, which must have been given. */
  public Series signal() {
    return goal()
        .signalKw()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    Option.SIGNAL + " is missing. Give the power to follow."));
  }

  /** The horizon of a check: all of the signal and the stays. */
  public Horizon signalHorizon(Supplier<Interval> stays) {
    Series signal = signal();
    return new HorizonOptions(values, inputs.zone())
        .forGoal(goal(), false, () -> signal.span().map(stays.get()::union).orElseGet(stays));
  }

  /** The request for the plan that is nearest to the signal. */
  public PlanRequest.Builder signalCheck(Fleet fleet, List<Problem> skipped) {
    Series signal = signal();
    HorizonOptions steps = new HorizonOptions(values, inputs.zone());
    Horizon horizon = signalHorizon(fleet::span);
    return PlanRequest.builder(fleet, horizon)
        .chargingOnly()
        .track(signal)
        .scheduler(Scheduler.PROPORTIONAL)
        .rounding(steps.rounding())
        .skipped(skipped)
        .strict(values.flag(Option.STRICT))
        .spelling(inputs.spelling());
  }
}
