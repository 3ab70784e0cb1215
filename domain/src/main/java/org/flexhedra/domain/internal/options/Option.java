package org.flexhedra.domain.internal.options;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Everything that a user can set, declared once. The command line's flags, the API's fields and
 * description, and the pages' forms are made from this list.
 */
public enum Option implements Part {
  OBJECTIVE(
      Group.GOAL,
      Type.TEXT,
      "NAME",
      "cost, flatten or track. Default: track with a signal, else cost with prices, else flatten."),
  PRICES(
      Group.GOAL,
      Type.SERIES,
      "X|FILE",
      "Price per kWh: a number, a dated series, or a time-of-use table."),
  TARIFF(
      Group.GOAL,
      Type.TABLE,
      "FILE",
      "A record of the US Utility Rate Database, as JSON: its energy prices and its demand"
          + " charges."),
  SURCHARGE(
      Group.GOAL,
      Type.NUMBER,
      "X",
      "Added to each price per kWh, in the main unit: 0.05 for 5 cents."),
  TAX(Group.GOAL, Type.TEXT, "PERCENT", "Tax on each price and its surcharge, as 21%."),
  EXPORT_PRICE(
      Group.GOAL,
      Type.SERIES,
      "X|FILE",
      "Paid for each kWh fed in, as given. Default: the price, with its surcharge and tax."),
  PRICE_SLOPE(Group.GOAL, Type.SERIES, "X|FILE", "Rise of the price per kW of total load."),
  DEMAND_CHARGE(Group.GOAL, Type.NUMBER, "X", "Price per kW of the highest total load."),
  DEMAND_CHARGES(
      Group.GOAL,
      Type.TABLE,
      "FILE",
      "Several demand charges, as name,price_per_kw, with any of from, to, days and months. Rows of"
          + " one name share one peak."),
  BILLING(
      Group.GOAL,
      Type.TEXT,
      "month|year",
      "The period in which each peak is billed. Default: month, but a bare demand charge is due"
          + " once."),
  PEAK_SO_FAR(
      Group.GOAL,
      Type.NAMED_NUMBERS,
      "[NAME=]KW",
      "The load on which a demand charge is already due, in the period of the start. Repeatable,"
          + " for each charge by its name."),
  PRORATE(
      Group.GOAL,
      Type.FLAG,
      "",
      "Scale each demand charge by the horizon's share of its period, for a typical week that"
          + " stands for a month."),
  ENERGY_VALUE(Group.GOAL, Type.NUMBER, "X", "Worth of a kWh above a car's minimum. Default: 0."),
  SIGNAL(Group.GOAL, Type.SERIES, "KW|FILE", "Fleet power to follow, in kW."),
  NORM(
      Group.GOAL,
      Type.TEXT,
      "P",
      "Norm of the distance to the signal: from 1 up, or inf. Default: 2."),
  BASE_LOAD(
      Group.GOAL,
      Type.SERIES,
      "KW|FILE",
      "Other load behind the same connection, in kW; negative for generation."),
  GENERATION(
      Group.GOAL,
      Type.SERIES,
      "KW|FILE",
      "Solar or other production behind the connection, in positive kW."),
  FIRM_GENERATION(
      Group.GOAL,
      Type.TEXT,
      "PERCENT",
      "The share of the generation that limits may count on, as 30%. Costs count all of it."
          + " Default: 100%."),
  LIMIT(Group.GOAL, Type.SERIES, "KW|FILE", "Most total load, as the mean of a step."),

  RAMP(Group.GOAL, Type.NUMBER, "KW", "Most change of fleet power from one step to the next."),
  POSITION(
      Group.GOAL,
      Type.SERIES,
      "KW|FILE",
      "The site's load that was bought ahead. It is paid at the prices."),
  BUY_PRICE(
      Group.GOAL,
      Type.SERIES,
      "X|FILE",
      "What a kWh above the position costs, as given. Default: the price."),
  SELL_PRICE(
      Group.GOAL,
      Type.SERIES,
      "X|FILE",
      "What a kWh below the position earns, as given. Default: the price."),
  RESERVE(
      Group.CARS,
      Type.SERIES,
      "KW|FILE",
      "Reserve that is sold already: the kW by which the fleet must be able to cut its load."),
  RESERVE_PRICE(
      Group.CARS,
      Type.SERIES,
      "X|FILE",
      "What one more kW of reserve earns in an hour. The plan chooses how much to hold."),
  RESERVE_BLOCK(
      Group.CARS,
      Type.TEXT,
      "DURATION",
      "Reserve is constant in each block, counted from the start. Default: 1h."),
  RESERVE_DURATION(
      Group.CARS, Type.TEXT, "DURATION", "How long a call of the reserve may last. Default: 30m."),
  POSITION_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the position."),
  POSITION_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the position's times."),
  BUY_PRICE_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the buy price."),
  BUY_PRICE_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the buy price's times."),
  SELL_PRICE_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the sell price."),
  SELL_PRICE_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the sell price's times."),
  RESERVE_COLUMN(Group.CARS, Type.TEXT, "NAME[:UNIT]", "The column of the reserve."),
  RESERVE_TIME(Group.CARS, Type.TEXT, "COLUMN[:end]", "The column of the reserve's times."),
  RESERVE_PRICE_COLUMN(Group.CARS, Type.TEXT, "NAME[:UNIT]", "The column of the reserve price."),
  RESERVE_PRICE_TIME(
      Group.CARS, Type.TEXT, "COLUMN[:end]", "The column of the reserve price's times."),
  PRICES_COLUMN(
      Group.GOAL,
      Type.TEXT,
      "NAME[:UNIT]",
      "The column of the prices. The start of its name is enough, and A+B is a sum."),
  SIGNAL_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the signal."),
  BASE_LOAD_COLUMN(
      Group.GOAL,
      Type.TEXT,
      "NAME[:UNIT]",
      "The column of the base load, or a sum such as L1+L2+L3."),
  LIMIT_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the limit."),
  PRICE_SLOPE_COLUMN(Group.GOAL, Type.TEXT, "NAME", "The column of the price slope."),
  GENERATION_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the generation."),
  EXPORT_PRICE_COLUMN(Group.GOAL, Type.TEXT, "NAME[:UNIT]", "The column of the export price."),
  PRICES_TIME(
      Group.GOAL,
      Type.TEXT,
      "COLUMN[:end]",
      "The column of the prices' times. With :end, a time ends its interval."),
  SIGNAL_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the signal's times."),
  BASE_LOAD_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the base load's times."),
  LIMIT_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the limit's times."),
  PRICE_SLOPE_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the price slope's times."),
  GENERATION_TIME(Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the generation's times."),
  EXPORT_PRICE_TIME(
      Group.GOAL, Type.TEXT, "COLUMN[:end]", "The column of the export price's times."),
  LIMIT_A(
      Group.CARS, Type.NUMBER, "A", "Most current on each of the connection's three lines, as 63."),
  VOLTAGE(
      Group.CARS,
      Type.NUMBER,
      "V",
      "From a line to neutral. Default: 230, or for payloads that of their plan."),
  CIRCUITS(
      Group.CARS,
      Type.TABLE,
      "FILE",
      "The wiring, as circuit,parent,limit_kw or limit_a. A session's circuit column places it."),
  CIRCUIT_LOAD(
      Group.CARS,
      Type.NAMED_SERIES,
      "NAME=KW|FILE",
      "Other load on a circuit. Leave it out of the base load. Repeatable."),
  CIRCUIT_LIMIT(
      Group.CARS,
      Type.NAMED_SERIES,
      "NAME=KW|FILE",
      "A circuit's limit, in place of the wiring's. Repeatable."),
  BATTERIES(
      Group.CARS,
      Type.TABLE,
      "FILE",
      "The site's own batteries, as id,battery_kwh,soc,max_power_kw."),
  EXPORT_LIMIT(
      Group.CARS,
      Type.SERIES,
      "KW|FILE",
      "Discharging never lifts the site's export above this. Default: the limit."),
  EXPORT_LIMIT_COLUMN(Group.CARS, Type.TEXT, "NAME[:UNIT]", "The column of the export limit."),
  CIRCUIT_LOAD_COLUMN(
      Group.CARS,
      Type.TEXTS,
      "[NAME=]COLUMN[:UNIT]",
      "The column of that load, for one circuit or for all. Repeatable."),
  CIRCUIT_LIMIT_COLUMN(
      Group.CARS,
      Type.TEXTS,
      "[NAME=]COLUMN[:UNIT]",
      "The column of that limit, for one circuit or for all. Repeatable."),
  EXPORT_LIMIT_TIME(
      Group.CARS, Type.TEXT, "COLUMN[:end]", "The column of the export limit's times."),
  CIRCUIT_LOAD_TIME(
      Group.CARS,
      Type.TEXTS,
      "[NAME=]COLUMN[:end]",
      "The column of that load's times, for one circuit or for all. Repeatable."),
  CIRCUIT_LIMIT_TIME(
      Group.CARS,
      Type.TEXTS,
      "[NAME=]COLUMN[:end]",
      "The column of that limit's times, for one circuit or for all. Repeatable."),
  HARD_LIMIT(
      Group.CARS,
      Type.FLAG,
      "",
      "Keep every limit at every second, as a fuse needs. It may cost money or energy."),
  MARGIN(
      Group.DRIVERS,
      Type.TEXT,
      "LENGTH",
      "Have each car ready this long before it is to leave, as 30m, where that fits."),
  HISTORY(
      Group.DRIVERS,
      Type.TABLE,
      "LOG",
      "A past log with stated and actual departures. The plan then hedges against cars that leave"
          + " early."),
  SHORTFALL_PRICE(
      Group.DRIVERS,
      Type.NUMBER,
      "X",
      "What a missing kWh costs. Default: six times the mean price."),
  EXPECT_ARRIVALS(
      Group.DRIVERS,
      Type.FLAG,
      "",
      "Keep room for cars like those that came at this time of week, in the history or earlier in a"
          + " replay."),
  DEPARTURES(
      Group.REPLAY,
      Type.TEXT,
      "actual|stated|unknown",
      "What the rolling plans are told. With unknown, they guess departures and energies from the"
          + " history. Default: actual."),
  FAULTS(
      Group.REPLAY,
      Type.TEXT,
      "NAME=PERCENT,...",
      "The share of stays with a charger that is refusing or offline, or a car that is slow, capped"
          + " or full early, and of profiles that are lost or late. As slow=33%,lost=2%."),
  SEED(Group.REPLAY, Type.WHOLE, "S", "The same seed gives the same faults. Default: 1."),
  ACTUAL_BASE_LOAD(
      Group.REPLAY,
      Type.SERIES,
      "KW|FILE",
      "The other load that really flows. The base load is then its forecast, and a meter reports"
          + " the truth."),
  ACTUAL_BASE_LOAD_COLUMN(
      Group.REPLAY, Type.TEXT, "NAME[:UNIT]", "The column of the actual base load."),
  ACTUAL_BASE_LOAD_TIME(
      Group.REPLAY, Type.TEXT, "COLUMN[:end]", "The column of the actual base load's times."),
  METHOD(
      Group.SOLVING,
      Type.TEXT,
      "NAME",
      "auto (the default), split, flow, facets, interior, lifted or direct. All are exact."),
  SOLVER(
      Group.SOLVING,
      Type.TEXT,
      "NAME",
      "The backend of facets, lifted and direct: ojalgo (the default) or clarabel."),
  TIME_LIMIT(
      Group.SOLVING,
      Type.TEXT,
      "LENGTH",
      "End after about this long, as 60s, with the best plan so far."),
  SCHEDULER(
      Group.SCHEDULING,
      Type.TEXT,
      "NAME",
      "on-off (the default) for few, long runs, or the paper's proportional."),
  PREVIOUS(
      Group.KEEPING,
      Type.TEXT,
      "DIR",
      "An earlier plan: its folder, or in the service its id. As few of its schedules change as"
          + " can, at the same optimum."),
  HORIZON(Group.LIVE, Type.TEXT, "LENGTH", "How far each plan looks ahead. Default: 24h."),
  OCPP(Group.LIVE, Type.TABLE, "", "What the chargers accept."),
  DEFAULTS(
      Group.LIVE,
      Type.TABLE,
      "NAME=VALUE,...",
      "The stay, energy_kwh and max_power_kw of a car that states none."),
  CONFIRM(
      Group.LIVE,
      Type.FLAG,
      "",
      "A profile counts only once its charger has accepted it. No car is raised into room that is"
          + " not confirmed free."),
  HEADROOM_KW(
      Group.LIVE,
      Type.NUMBER,
      "KW",
      "Kept free under the connection's limit, for jumps of other load. Default: 0."),
  TAGS(
      Group.LIVE,
      Type.TEXTS,
      "CARD",
      "The cards that may charge at the chargers that connect to the service. Default: all."),
  START(
      Group.HORIZON,
      Type.TEXT,
      "TIME",
      "Start of the horizon, as 2026-01-15T12:00. Default: the first arrival's step."),
  END(Group.HORIZON, Type.TEXT, "TIME", "End of the horizon. Default: the last departure's step."),
  STEP(
      Group.HORIZON,
      Type.TEXT,
      "LENGTH",
      "Step length, as 15m or 1h. Default: that of the prices or signal, else 30m."),
  WHOLE_STEPS(Group.HORIZON, Type.FLAG, "", "Round each stay inward to whole steps."),
  MAX_POWER(
      Group.SESSIONS, Type.NUMBER, "KW", "Maximum power of the sessions that state none, or 0."),
  MIN_POWER(
      Group.SESSIONS,
      Type.NUMBER,
      "KW",
      "Minimum power of the sessions that state none, as 1.38 for 6 A."),
  MIN_CURRENT(
      Group.SESSIONS,
      Type.NUMBER,
      "A",
      "Minimum current on each phase, for the sessions that state no minimum power. Chargers need"
          + " 6."),
  STRICT(
      Group.SESSIONS, Type.FLAG, "", "Refuse the input if any row would be skipped or adjusted."),
  EFFICIENCY(
      Group.SESSIONS,
      Type.TEXT,
      "PERCENT",
      "The share that is not lost, each way, for batteries that state none. Default: 95%."),
  MAX_DISCHARGE(
      Group.DISCHARGING,
      Type.NUMBER,
      "KW",
      "The most that cars with a battery_kwh and a soc give back, if they state none. Default: 0."),
  MIN_SOC(
      Group.DISCHARGING,
      Type.TEXT,
      "PERCENT",
      "Cars that state no floor are not discharged below this, and end no trip below it. Default:"
          + " 20%."),
  WEAR(
      Group.DISCHARGING,
      Type.NUMBER,
      "X",
      "The cost of each kWh discharged, for batteries that state none. Default: 0."),
  CURVE(
      Group.DISCHARGING,
      Type.TEXT,
      "POINTS",
      "The most kW at each state of charge, as '0:150 80:150 100:15', for cars with a battery_kwh"
          + " and a soc that state no curve."),
  COLUMN(
      Group.LOG,
      Type.TEXTS,
      "FIELD=NAME[:UNIT]",
      "The column that holds a field, such as id, arrival, departure, energy or max-power."
          + " Repeatable."),
  ZONE(
      Group.FILES,
      Type.TEXT,
      "ZONE",
      "Zone of times written without one, and of all output, as Europe/Berlin. Default: the"
          + " machine's, or in the service the fleet's."),
  DATE_ORDER(
      Group.FILES,
      Type.TEXT,
      "ORDER",
      "day-first or month-first, where a file's dates allow both."),
  DECIMAL(Group.FILES, Type.TEXT, "MARK", "point or comma, where a file's numbers allow both."),
  SHEET(Group.FILES, Type.TEXT, "NAME", "The sheet to read in a workbook."),
  ENCODING(Group.FILES, Type.TEXT, "NAME", "For text that is not UTF-8, UTF-16 or Windows-1252."),
  SITE(
      Group.SHARING,
      Type.TEXT,
      "NAME",
      "The site in the dispatch that these sessions belong to. Default: the one that was aggregated"
          + " from them."),
  FROM(Group.BOUNDS, Type.TEXT, "TIME", "Default: the horizon's start."),
  TO(Group.BOUNDS, Type.TEXT, "TIME", "Default: the horizon's end."),
  VERSION(
      Group.CHARGERS,
      Type.TEXT,
      "VERSION",
      "Of OCPP: 1.6, 2.0.1 or 2.1, which alone can discharge. Required."),
  UNIT(Group.CHARGERS, Type.TEXT, "UNIT", "W (the default) or A."),
  MAX_PERIODS(
      Group.CHARGERS, Type.WHOLE, "N", "The most periods that a charger accepts. Default: 1024."),

  PHASES(
      Group.CHARGERS,
      Type.TEXT,
      "1|2|3|dc",
      "For sessions that state none: 1, 2, 3, or dc for DC chargers. Default: 3 above 7.4 kW, else"
          + " 1."),
  CONNECTOR(Group.CHARGERS, Type.WHOLE, "N", "For sessions that state none. Default: 1."),
  TRANSACTION(Group.CHARGERS, Type.TEXT, "ID", "The running transaction, for a plan of one car."),
  AFTER_END(
      Group.CHARGERS,
      Type.TEXT,
      "full|off",
      "What a car that stays on may draw. Default: full. off needs transactions."),
  BLOCK(
      Group.CALLS,
      Type.TEXT,
      "DURATION",
      "The length of each block, counted from the plan's start. Default: 1h."),
  DURATION(Group.CALLS, Type.TEXT, "DURATION", "How long a call lasts. Default: 30m."),
  CONFIDENCE(
      Group.OFFERING,
      Type.TEXT,
      "PERCENT",
      "The share of days on which all the reserve is to hold. Default: 90%."),
  DAYS(
      Group.OFFERING,
      Type.TEXT,
      "DAYS",
      "Which past days are like the one offered, as Mon-Thu or all. Default: weekdays for a"
          + " weekday, else weekends."),
  LEARN_FROM(
      Group.OFFERING,
      Type.WHOLE,
      "N",
      "The most like days to learn from, the latest first. Default: 38, or more above 90%."),
  BACKTEST(
      Group.OFFERING,
      Type.WHOLE,
      "N",
      "Make each of the last N like days' offers from that day's own past, and replay it."),
  MISSING(
      Group.SIZING,
      Type.TEXT,
      "PERCENT",
      "The share of the energy that a replay may miss. Default: 0.1%."),
  COUNT(Group.GENERATING, Type.WHOLE, "K", "Number of sessions. Default: 100."),
  DATE(Group.GENERATING, Type.TEXT, "DATE", "The day of the first noon. Default: 2026-01-15.");

  /** Options that are taken together. */
  public enum Group {
    /** The objective and the limits. */
    GOAL,
    /** What needs the cars themselves, and so is not for an aggregate. */
    CARS,
    /** Drivers who leave early, and cars to come. */
    DRIVERS,
    /** What only a replay has. */
    REPLAY,
    /** How the optimum is found. */
    SOLVING,
    /** How a load is shared out. */
    SCHEDULING,
    /** What a plan keeps of an earlier one. */
    KEEPING,
    /** What the policy of a live fleet has, and a plan does not. */
    LIVE,
    /** The time to plan, and its steps. */
    HORIZON,
    /** What holds for sessions, when they are read and when they are planned. */
    SESSIONS,
    /** What holds for batteries that give energy back, which an aggregate has none of. */
    DISCHARGING,
    /** How to read a log. */
    LOG,
    /** How to read any file. */
    FILES,
    /** Which part of a dispatch some sessions follow. */
    SHARING,
    /** The stretch of time of a question. */
    BOUNDS,
    /** The calls that a plan is asked about. */
    CALLS,
    /** How an offer learns from past days. */
    OFFERING,
    /** What the search for a connection's size aims at. */
    SIZING,
    /** What chargers accept. */
    CHARGERS,
    /** Made-up sessions. */
    GENERATING
  }

  /** The form of a value. A series is a number or a file, and in the service also a list. */
  public enum Type {
    FLAG,
    NUMBER,
    WHOLE,
    TEXT,
    TEXTS,
    SERIES,
    /** A series for each of some names. */
    NAMED_SERIES,
    /** One number, or a number for each of some names. */
    NAMED_NUMBERS,
    /** A file, and in the service also a list of its rows. */
    TABLE
  }

  /** The options of a plan's payloads. */
  public static final List<Option> OF_PAYLOADS = join(in(Group.CHARGERS), List.of(VOLTAGE));

  /** The limits and the other load of a site, which its aggregate keeps. */
  public static final List<Option> OF_A_SITE =
      Stream.of(
              LIMIT,
              LIMIT_A,
              VOLTAGE,
              CIRCUITS,
              CIRCUIT_LIMIT,
              CIRCUIT_LOAD,
              BASE_LOAD,
              GENERATION,
              FIRM_GENERATION)
          .flatMap(
              option ->
                  option.type == Type.SERIES || option.type == Type.NAMED_SERIES
                      ? Stream.of(option, option.column(), option.time())
                      : Stream.of(option))
          .toList();

  private static final String COLUMN_SUFFIX = "_COLUMN";
  private static final String TIME_SUFFIX = "_TIME";

  private final Group group;
  private final Type type;
  private final String placeholder;
  private final String help;

  Option(Group group, Type type, String placeholder, String help) {
    this.group = group;
    this.type = type;
    this.placeholder = placeholder;
    this.help = help;
  }

  /** The options of some groups, in the order of this list. */
  public static List<Option> in(Group... groups) {
    return Arrays.stream(values())
        .filter(option -> List.of(groups).contains(option.group))
        .toList();
  }

  /** The option with this key, if there is one. */
  public static Optional<Option> withKey(String key) {
    return Arrays.stream(values()).filter(option -> option.key().equals(key)).findFirst();
  }

  /** Its name in snake_case. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether it is about circuits, lines or discharging, which an aggregate cannot hold. */
  public boolean needsSessions() {
    return this != HARD_LIMIT && (group == Group.CARS || group == Group.DISCHARGING);
  }

  public Type type() {
    return type;
  }

  /** What stands for its value in a help text. */
  public String placeholder() {
    return placeholder;
  }

  public String help() {
    return help;
  }

  /** The option that chooses the column of this series. */
  public Option column() {
    return valueOf(name() + COLUMN_SUFFIX);
  }

  /** The option that chooses the column of this series' times. */
  public Option time() {
    return valueOf(name() + TIME_SUFFIX);
  }

  /** The series whose column of values or of times this option chooses, if it does. */
  public Optional<Option> series() {
    return name().endsWith(COLUMN_SUFFIX) || name().endsWith(TIME_SUFFIX)
        ? withKey(key().substring(0, key().lastIndexOf('_')))
        : Optional.empty();
  }

  /** The advice to give this option a value, to be put in a message. */
  public Part.Setting setTo(String value) {
    return new Part.Setting(this, value, true);
  }

  /** A mention of this option, to be put in a message. A {@link Spelling} makes it readable. */
  @Override
  public String toString() {
    return Marks.around("option", key());
  }

  @Override
  public String usualWords(Spelling spelling) {
    return spelling.of(this);
  }

  /** One list of options after another. */
  public static List<Option> join(List<Option> first, List<Option> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
