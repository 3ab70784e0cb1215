package org.flexhedra.web.pages.forms;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.Choices;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;

/**
 * The fields of a job or of a live fleet: the few usual ones, and the rest in groups.
 *
 * @param like where its earlier options come from, which it sends back
 * @param error what stands above it
 */
public record OptionsLayout(
    String like, String error, List<FormField> usual, List<FieldGroup> groups) {

  private static final List<Option> OF_THE_SITE =
      List.of(Option.BASE_LOAD, Option.GENERATION, Option.FIRM_GENERATION, Option.RAMP);
  private static final List<Option> OF_THE_MARKET =
      List.of(
          Option.POSITION,
          Option.BUY_PRICE,
          Option.SELL_PRICE,
          Option.RESERVE,
          Option.RESERVE_PRICE,
          Option.RESERVE_BLOCK,
          Option.RESERVE_DURATION);
  private static final String MARKET = "Position and reserve";
  private static final String LIKE_DAYS = "The days to learn from";
  private static final String SITE = "Circuits, solar and batteries";
  private static final String REAL_SITE = "Real drivers and chargers";
  private static final String RUNNING_LIVE = "Running live";
  // An offer has fewer options in each group.
  private static final Map<String, String> TITLES_OF_AN_OFFER =
      Map.of(
          "Tariff and signal",
          "Tariff",
          MARKET,
          "Blocks and calls",
          SITE,
          "Limit, other load and solar",
          "Cars and drivers",
          "Cars",
          "Time and method",
          "Time");

  /**
   * {@code plans} are those that a plan could keep the schedules of, and {@code pastSessions} those
   * of the fleet's history.
   */
  static OptionsLayout of(
      OptionsForm form,
      String like,
      StoredFleet fleet,
      int pastSessions,
      SortedMap<String, Feed> feeds,
      List<FormField.Choice> plans) {
    FormState state = form.state;
    GivenFile.in(form.earlier)
        .forEach(file -> state.addKeptFile(file.option().key(), file.link(fleet, like)));
    boolean isOffer = form.known.contains(Option.CONFIDENCE);
    boolean isReplay = form.known.contains(Option.DEPARTURES);
    FormField feed =
        state.list(
            OptionsForm.FEED,
            "Prices from",
            "A market's feed, or your own file or flat price.",
            "My own",
            Stream.concat(
                    Stream.of(new FormField.Choice(OptionsForm.SAMPLE, "A sample tariff")),
                    feeds.entrySet().stream()
                        .map(own -> new FormField.Choice(own.getValue().name(), own.getKey())))
                .toList());
    FormField prices =
        state.field(Option.PRICES, "Per kWh. A file may have dates, or times of day.");
    FormField zone =
        state.zone(
            "For times that name none, and for all that is shown."
                + (fleet.facts() == null
                    ? ""
                    : " The sessions were read in " + fleet.zone() + "."));
    List<FormField> usual =
        new ArrayList<>(
            isOffer
                ? List.of(
                    state.field(Option.START, "When the offered day starts."),
                    zone,
                    feed,
                    prices,
                    state.field(
                        Option.RESERVE_PRICE,
                        "What one kW earns in an hour. With none, the offer is only a position."),
                    state.field(Option.CONFIDENCE),
                    state.field(
                        Option.BACKTEST, "The number of past days on which to try such an offer."))
                : List.of(
                    feed,
                    prices,
                    state.field(Option.LIMIT, "The most that the whole site may draw."),
                    state.field(
                        Option.LIMIT_A, "On each line. A limit in kW does not protect a fuse."),
                    zone,
                    state.field(
                        Option.OBJECTIVE,
                        "Automatic is the cheapest if there are prices, and otherwise the"
                            + " flattest."),
                    state.field(
                        Option.HARD_LIMIT,
                        "As a fuse needs. Otherwise they hold on each step's mean.")));
    if (form.known.contains(Option.MISSING)) {
      usual.removeIf(
          field -> Set.of(Option.LIMIT.key(), Option.LIMIT_A.key()).contains(field.name()));
      usual.add(
          0,
          state.field(
              Option.MISSING, "As 0.1%, which is the default. 0% serves every car in full."));
    }
    if (isReplay) {
      usual.add(
          state.field(
              Option.EXPECT_ARRIVALS,
              "Keep room for cars like those of earlier weeks. A smaller connection then often"
                  + " does."));
    }
    if (form.known.contains(Option.OCPP)) {
      usual.add(
          state.list(
              "ocpp_version",
              OptionWords.label(Option.OCPP),
              "The version of OCPP in which your own system sends them profiles. Chargers that"
                  + " connect need none.",
              "No profiles",
              FormState.choicesOf(Choices.of(Option.VERSION))));
      usual.add(
          state.list(
              "ocpp_unit",
              "Unit of their profiles",
              "",
              "Automatic",
              FormState.choicesOf(List.of("W", "A"))));
      usual.add(
          state.list(
              "ocpp_phases",
              OptionWords.label(Option.PHASES),
              "For cars that state none.",
              "Guess from their power",
              FormState.choicesOf(Choices.of(Option.PHASES))));
    }
    // What a message asks about stands beside its series' field, which has that message.
    List<Option> asked =
        form.known.stream()
            .filter(option -> option.series().isPresent() && state.isAsked(option.key()))
            .toList();
    UnaryOperator<List<FormField>> withAsked =
        fields ->
            fields.stream()
                .flatMap(
                    field ->
                        Stream.concat(
                            Stream.of(field),
                            asked.stream()
                                .filter(
                                    option ->
                                        option.series().orElseThrow().key().equals(field.name()))
                                .map(state::field)))
                .toList();
    Map<String, List<FormField>> groups = new LinkedHashMap<>();
    Stream.of(
            RUNNING_LIVE,
            LIKE_DAYS,
            "Tariff and signal",
            MARKET,
            SITE,
            "Cars and drivers",
            REAL_SITE,
            "Time and method",
            "Reading the files")
        .forEach(title -> groups.put(title, new ArrayList<>()));
    form.known.stream()
        .filter(
            option ->
                usual.stream().noneMatch(field -> field.name().equals(option.key()))
                    && option != Option.OCPP
                    && !asked.contains(option))
        .forEach(
            option ->
                Objects.requireNonNull(groups.get(titleOf(option, isReplay)))
                    .addAll(
                        isReplay && option == Option.HISTORY
                            ? List.of(
                                state.field(
                                    option,
                                    "An older log to learn from, beside the earlier days of the one"
                                        + " that is replayed."))
                            : fieldsOf(option, state, pastSessions, plans)));
    groups.replaceAll((title, fields) -> withAsked.apply(fields));
    return new OptionsLayout(
        like,
        state.summary(),
        withAsked.apply(usual),
        groups.entrySet().stream()
            .filter(group -> !group.getValue().isEmpty())
            .map(
                group ->
                    new FieldGroup(
                        isOffer
                            ? TITLES_OF_AN_OFFER.getOrDefault(group.getKey(), group.getKey())
                            : group.getKey(),
                        group.getValue()))
            .toList());
  }

  private static List<FormField> fieldsOf(
      Option option, FormState state, int pastSessions, List<FormField.Choice> plans) {
    return switch (option) {
      case PREVIOUS ->
          List.of(
              state.list(
                  option.key(),
                  OptionWords.label(option),
                  "As few of its schedules change as can.",
                  "None",
                  plans));
      case HISTORY ->
          List.of(
              state.field(
                  OptionsForm.OWN_HISTORY,
                  "Learn from the fleet's own history",
                  "To hedge against drivers who leave early. "
                      + (pastSessions == 0
                          ? "It has none yet. Upload one under Sessions."
                          : "It has " + Words.counted(pastSessions, "past session") + "."),
                  FormField.Kind.CHECKBOX),
              state.field(option));
      case CIRCUITS ->
          state.isAsked(OptionsForm.CIRCUIT_COLUMN)
              ? List.of(state.field(option), circuitColumn(state))
              : List.of(state.field(option));
      case CIRCUIT_LOAD ->
          List.of(
              state.field(
                  option,
                  "Other load on a circuit, a line for each, as Row A=12, or as Row A=meter.csv"
                      + " with that file chosen."));
      case CIRCUIT_LIMIT ->
          List.of(
              state.field(
                  option,
                  "A limit in place of the wiring's, a line for each, as Row A=40, or as Row"
                      + " A=limits.csv with that file chosen."));
      case PEAK_SO_FAR ->
          List.of(
              state.field(
                  option,
                  "The kW on which a demand charge is already due. For several charges, a line for"
                      + " each, as demand-flat=400."));
      case DEFAULTS -> DefaultsFields.of(state);
      case HEADROOM_KW ->
          List.of(
              state.field(
                  option, "Kept free under the site limit, for jumps of other load. Default: 0."));
      case START -> List.of(state.field(option, "Default: the first arrival."));
      default -> List.of(state.field(option));
    };
  }

  private static FormField circuitColumn(FormState state) {
    return state.list(
        OptionsForm.CIRCUIT_COLUMN,
        "Take each session's circuit from",
        "A column of the fleet's log. The sessions keep these circuits, and so do later updates.",
        "No column",
        state.proposedFor(OptionsForm.CIRCUIT_COLUMN).stream()
            .map(name -> new FormField.Choice(name, name))
            .toList());
  }

  /** The fields that have an error. */
  public List<FormField> faulty() {
    return Stream.concat(usual.stream(), groups.stream().flatMap(group -> group.fields().stream()))
        .filter(field -> !field.error().isEmpty())
        .toList();
  }

  private static String titleOf(Option option, boolean isReplay) {
    if (option.series().isPresent() || Option.in(Option.Group.FILES).contains(option)) {
      return "Reading the files";
    }
    if (Option.in(Option.Group.LIVE, Option.Group.REPLAY).contains(option)) {
      return isReplay ? REAL_SITE : RUNNING_LIVE;
    }
    if (Option.in(Option.Group.OFFERING).contains(option)) {
      return LIKE_DAYS;
    }
    if (OF_THE_MARKET.contains(option)) {
      return MARKET;
    }
    if (option == Option.LIMIT
        || OF_THE_SITE.contains(option)
        || Option.in(Option.Group.CARS).contains(option)) {
      return SITE;
    }
    if (Option.in(Option.Group.GOAL).contains(option)) {
      return "Tariff and signal";
    }
    return Option.in(Option.Group.DRIVERS, Option.Group.SESSIONS, Option.Group.DISCHARGING)
            .contains(option)
        ? "Cars and drivers"
        : "Time and method";
  }
}
