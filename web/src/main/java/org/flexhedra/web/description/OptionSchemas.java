package org.flexhedra.web.description;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.live.EventReader;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.internal.options.BatteryOptions;
import org.flexhedra.formats.internal.options.BillOptions;
import org.flexhedra.formats.internal.options.Choices;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.service.fleets.FleetAggregates;
import org.flexhedra.service.requests.DispatchRequest;

/** The JSON schemas of options, made from their one declaration. */
final class OptionSchemas {
  private OptionSchemas() {}

  static Schema named(String name) {
    return OASFactory.createSchema().ref(name);
  }

  static Schema typed(Schema.SchemaType type) {
    return OASFactory.createSchema().addType(type);
  }

  /** An example as a value. As a text, it would be an example of a string. */
  static Object example(String json) {
    try {
      return new ObjectMapper().readValue(json, Object.class);
    } catch (JsonProcessingException malformed) {
      throw new IllegalArgumentException(json, malformed);
    }
  }

  private static Schema text(String description) {
    return typed(Schema.SchemaType.STRING).description(description);
  }

  private static Schema number() {
    return typed(Schema.SchemaType.NUMBER).format("double");
  }

  private static Schema phases() {
    return OASFactory.createSchema()
        .addOneOf(typed(Schema.SchemaType.INTEGER).enumeration(List.of(1, 2, 3)))
        .addOneOf(typed(Schema.SchemaType.STRING).enumeration(List.of(Phases.DC.toString())));
  }

  static Schema of(Option option) {
    if (option == Option.PHASES) {
      return phases().description(option.help());
    }
    Schema schema =
        switch (option.type()) {
          case FLAG -> typed(Schema.SchemaType.BOOLEAN);
          case NUMBER -> number();
          case NAMED_NUMBERS ->
              OASFactory.createSchema()
                  .addOneOf(number())
                  .addOneOf(typed(Schema.SchemaType.OBJECT).additionalPropertiesSchema(number()));
          case WHOLE -> typed(Schema.SchemaType.INTEGER);
          case TEXT -> typed(Schema.SchemaType.STRING);
          case TEXTS -> typed(Schema.SchemaType.ARRAY).items(typed(Schema.SchemaType.STRING));
          case SERIES -> named(option == Option.PRICES ? "Prices" : "Series");
          case NAMED_SERIES ->
              typed(Schema.SchemaType.OBJECT).additionalPropertiesSchema(named("Series"));
          case TABLE ->
              named(
                  switch (option) {
                    case BATTERIES -> "Batteries";
                    case TARIFF -> "Tariff";
                    case DEMAND_CHARGES -> "DemandCharges";
                    case HISTORY -> "PastLog";
                    case OCPP -> "Chargers";
                    case DEFAULTS -> "CarDefaults";
                    default -> "Circuits";
                  });
        };
    Choices.of(option).forEach(schema::addEnumeration);
    return schema.description(option.help());
  }

  static Schema objectOf(List<Option> options) {
    Schema object = typed(Schema.SchemaType.OBJECT);
    options.forEach(option -> object.addProperty(option.key(), of(option)));
    return object;
  }

  /** What the options that are series refer to, by name. */
  static Map<String, Schema> ofSeries() {
    return Map.of(
        "Series",
        series(),
        "Prices",
        series().addOneOf(named("Feed")),
        "Circuits",
        OASFactory.createSchema()
            .description("A list of circuits, or a file of them.")
            .addOneOf(typed(Schema.SchemaType.ARRAY).items(named("Circuit")))
            .addOneOf(named("SeriesFile")),
        "Circuit",
        typed(Schema.SchemaType.OBJECT)
            .addProperty("circuit", text("Its name."))
            .addProperty("parent", text("What feeds it. Default: the connection."))
            .addProperty("limit_kw", number())
            .addProperty(
                "limit_a", number().description("The most current on each of its three lines."))
            .addProperty(
                "rotation", text("For its chargers that state none: " + Rotation.CHOICES + "."))
            .required(List.of("circuit")),
        "Batteries",
        OASFactory.createSchema()
            .description("A list of batteries, or a file of them.")
            .addOneOf(typed(Schema.SchemaType.ARRAY).items(named("Battery")))
            .addOneOf(named("SeriesFile")),
        "Battery",
        battery(),
        "PastLog",
        OASFactory.createSchema()
            .description("The fleet's own history, or a file.")
            .addOneOf(typed(Schema.SchemaType.STRING).addEnumeration(PlanOptions.OWN_HISTORY))
            .addOneOf(named("SeriesFile")),
        "SeriesPoint",
        typed(Schema.SchemaType.OBJECT)
            .addProperty("time", text("ISO 8601. The value holds until the next time."))
            .addProperty("value", number())
            .required(List.of("time", "value")),
        "SeriesFile",
        objectOf(PlanOptions.OF_AN_ENCLOSED_FILE)
            .addProperty("text", text("The file's text."))
            .addProperty("base64", text("Or its bytes."))
            .addProperty("name", text("What the pages call the file."))
            .addProperty("column", text("NAME[:UNIT], or a sum as A+B"))
            .addProperty("time", text("COLUMN[:end]"))
            .additionalPropertiesSchema(OASFactory.createSchema().booleanSchema(false)),
        "Feed",
        typed(Schema.SchemaType.OBJECT)
            .description(
                "A market's prices, which the service fetches. entsoe works only if the service has"
                    + " a token for it.")
            .addProperty("feed", text("A vendor, such as octopus, entsoe or awattar."))
            .addProperty("area", text("A region letter; a bidding zone or EIC code; DE or AT."))
            .addProperty("product", text("Octopus's product code."))
            .required(List.of("feed", "area")));
  }

  /** What the options of a bill refer to, by name. */
  static Map<String, Schema> ofBills() {
    return Map.of(
        "Tariff",
        OASFactory.createSchema()
            .description(
                "A reply of the US Utility Rate Database with one record, or a file of it.")
            .addOneOf(
                typed(Schema.SchemaType.OBJECT)
                    .addProperty(
                        "items",
                        typed(Schema.SchemaType.ARRAY).items(typed(Schema.SchemaType.OBJECT)))
                    .addRequired("items"))
            .addOneOf(named("SeriesFile")),
        "DemandCharges",
        OASFactory.createSchema()
            .description("A list of rows, or a file of them. Rows of one name share one peak.")
            .addOneOf(typed(Schema.SchemaType.ARRAY).items(named("DemandCharge")))
            .addOneOf(named("SeriesFile")),
        "DemandCharge",
        typed(Schema.SchemaType.OBJECT)
            .addProperty("name", text("What the bill and peak_so_far call it."))
            .addProperty("price_per_kw", number())
            .addProperty("from", text("A local time of day, as 16:00. Default: all day."))
            .addProperty("to", text("The end of that time."))
            .addProperty("days", text("As Mon-Fri. Default: all."))
            .addProperty("months", text("As Jun-Sep. Default: all."))
            .required(BillOptions.FIELDS.subList(0, 2)));
  }

  /** What asks for a dispatch, by name. */
  static Map<String, Schema> ofDispatches() {
    return Map.of(
        "DispatchRequest",
            objectOf(DispatchRequest.OPTIONS)
                .addProperty(
                    DispatchRequest.FLEETS,
                    typed(Schema.SchemaType.ARRAY).items(named("DispatchFleet")))
                .addProperty(
                    DispatchRequest.AGGREGATES,
                    typed(Schema.SchemaType.ARRAY)
                        .items(named("DispatchAggregate"))
                        .description("They fix the steps, so the request then states none.")),
        "DispatchFleet",
            objectOf(FleetAggregates.OF_A_FLEET)
                .description(
                    "One of your fleets. A live one brings its policy's limits, and takes none"
                        + " here.")
                .addProperty("id", text("The fleet's."))
                .addRequired("id"),
        "DispatchAggregate",
            typed(Schema.SchemaType.OBJECT)
                .description("An aggregate file, of either version.")
                .addProperty("name", text("What the results call this member."))
                .addProperty("text", text("The file's text."))
                .addProperty("base64", text("Or its bytes, which may be gzipped.")));
  }

  /** What a live fleet is sent, by name. */
  static Map<String, Schema> ofLiveFleets() {
    return Map.of(
        "Policy",
        objectOf(PolicyOptions.OPTIONS).addExample(example(Examples.POLICY)),
        "Chargers",
        objectOf(PolicyOptions.OF_CHARGERS).addRequired(Option.VERSION.key()),
        "CarDefaults",
        typed(Schema.SchemaType.OBJECT)
            .addProperty("stay", text("How long the car stays, such as 8h."))
            .addProperty(EventField.ENERGY, number())
            .addProperty(EventField.MAX_POWER, number()),
        "Events",
        typed(Schema.SchemaType.ARRAY).items(named("Event")).addExample(example(Examples.EVENTS)),
        "Event",
        event());
  }

  /** What registers chargers, by name. */
  static Map<String, Schema> ofStations() {
    return Map.of(
        "StationSettings",
        stationSettings().addExample(example(Examples.STATION)),
        "NewStation",
        stationSettings()
            .addProperty("id", text("The charger's identity, of up to 48 characters."))
            .addRequired("id"),
        "NewStations",
        typed(Schema.SchemaType.ARRAY)
            .items(named("NewStation"))
            .addExample(example(Examples.STATIONS)));
  }

  private static Schema stationSettings() {
    return typed(Schema.SchemaType.OBJECT)
        .addProperty("max_power_kw", number().description("Of each connector."))
        .addProperty("phases", phases())
        .addProperty("rotation", text("Give " + Rotation.CHOICES + "."))
        .addProperty("circuit", text("What feeds it. Default: the connection."))
        .addProperty(
            "fallback_kw",
            number()
                .description(
                    "What a stay may draw when it starts while the charger is cut off. Default:"
                        + " 0."))
        .addProperty(
            "connectors",
            typed(Schema.SchemaType.INTEGER)
                .description("Default: 1, and more as the charger reports them."))
        .addProperty(
            "unit",
            text("Of its limits, whatever it says that it accepts.").enumeration(List.of("A", "W")))
        .addProperty(
            "max_periods",
            typed(Schema.SchemaType.INTEGER)
                .description("In one profile, whatever it says that it accepts."))
        .addProperty(
            "relative",
            typed(Schema.SchemaType.BOOLEAN)
                .description(
                    "Whether its profiles count from the start of the transaction. Default: only if"
                        + " it rejects absolute ones."))
        .addRequired("max_power_kw");
  }

  private static Schema event() {
    Schema event =
        typed(Schema.SchemaType.OBJECT)
            .description(
                "arrive has a session's fields, update any of them, and leave none. States of"
                    + " charge and the efficiency are in percent. meter has power_kw, and may have"
                    + " circuit and amps. limit has limit_kw and end, and may have start and"
                    + " circuit. activate has change_kw and end, and may have start and"
                    + " rebound_kw.")
            .addProperty(
                "type",
                typed(Schema.SchemaType.STRING)
                    .enumeration(EventReader.TYPES.stream().<Object>map(Names::ofChoice).toList()))
            .addProperty(
                "id",
                text(
                    "The session's, the limit's or the call's. Every event needs one but meter,"
                        + " which has none."))
            .addProperty("time", text("When it happened, in ISO 8601. Default: now."))
            .required(List.of("type"));
    EventReader.TYPES.stream()
        .flatMap(type -> EventField.of(type).stream())
        .distinct()
        .forEach(field -> event.addProperty(field.name(), ofEventField(field)));
    return event.addProperty(
        EventField.AMPS,
        typed(Schema.SchemaType.ARRAY)
            .items(number())
            .description("A meter's three currents, on L1 to L3."));
  }

  private static Schema ofEventField(EventField field) {
    return switch (field.name()) {
      case EventField.CHARGE_NOW, EventField.REMOVED -> typed(Schema.SchemaType.BOOLEAN);
      case EventField.STATUS ->
          text("The charger's.").enumeration(List.of("ok", "offline", "refusing", "full"));
      case EventField.POWER ->
          number()
              .description("What the car draws now, or for a meter the whole load, cars included.");
      case EventField.SOC_NOW -> number().description("The present state of charge.");
      case "vehicle" ->
          text(
              "With trip_kwh, the stays of one vehicle share one battery. Only the first needs a"
                  + " soc. Announce later stays with their arrival.");
      case "trip_kwh" ->
          number()
              .description(
                  "What the trip after this stay takes from the battery. The stay must end with"
                      + " that and min_soc. It needs vehicle and battery_kwh.");
      case "curve" ->
          text(
              "The most kW at each state of charge, as 0:150 80:150 100:15. It needs battery_kwh"
                  + " and soc.");
      case EventField.APPLIED ->
          typed(Schema.SchemaType.INTEGER)
              .description("The revision whose profile the car's charger has accepted.");
      case EventField.CHANGE ->
          number()
              .description(
                  "By how much a call moves the load from its baseline. It is negative for a cut.");
      case EventField.REBOUND ->
          number()
              .description(
                  "How far the load may be from the baseline in the two hours after a call.");
      case EventField.LIMIT ->
          number().description("A limit's most total load. The lowest limit in force holds.");
      default ->
          switch (field.type()) {
            case TEXT -> typed(Schema.SchemaType.STRING);
            case WHOLE -> typed(Schema.SchemaType.INTEGER);
            case NUMBER -> number();
            case TIME -> text("ISO 8601.");
            case PHASES -> phases();
            case CURVE -> text("Give points as percent:kW, such as 0:150 80:150 100:15.");
            case ROTATION -> text("Give " + Rotation.CHOICES + ".");
          };
    };
  }

  private static Schema series() {
    return OASFactory.createSchema()
        .description(
            "A constant, a list of times and values, or any file that the command line reads.")
        .addOneOf(number())
        .addOneOf(typed(Schema.SchemaType.ARRAY).items(named("SeriesPoint")))
        .addOneOf(named("SeriesFile"));
  }

  private static Schema battery() {
    Schema battery =
        typed(Schema.SchemaType.OBJECT)
            .description("States of charge and the efficiency are in percent.")
            .required(BatteryOptions.REQUIRED);
    BatteryOptions.FIELDS.forEach(
        field ->
            battery.addProperty(
                field,
                BatteryOptions.TEXTS.contains(field) ? typed(Schema.SchemaType.STRING) : number()));
    return battery;
  }
}
