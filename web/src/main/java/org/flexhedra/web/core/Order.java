package org.flexhedra.web.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.Method;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Scheduler;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.SeriesFile;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.SeriesOptions;
import org.flexhedra.formats.read.SeriesReader;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.markets.Feed;
import org.flexhedra.persistence.FleetRow;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Upload;
import org.jspecify.annotations.Nullable;

/**
 * A request for a plan, in the names of the command line's options. Reading it checks all that
 * needs no car.
 */
public final class Order {
  private final Fields fields;
  private final ZoneId zone;
  private final Goal.Builder goal = Goal.builder();
  private final RunNotes notes = new RunNotes();
  private final Horizon.Builder horizon = Horizon.builder();
  private @Nullable Feed feed;

  /** Reads a request for a fleet, whose zone is the default. */
  public Order(Fields fields, FleetRow fleet) {
    this.fields = fields;
    zone = fields.zone().orElse(Depots.zoneOf(fleet));
    horizon
        .zone(zone)
        .start(fields.time("start", zone).orElse(null))
        .end(fields.time("end", zone).orElse(null));
    fields.choice("objective", Objective.values()).ifPresent(goal::objective);
    if (fields.node("prices").filter(prices -> prices.has("feed")).isPresent()) {
      Fields named = new Fields(fields.node("prices").get(), "prices.");
      feed =
          new Feed(
              named.text("feed").orElse(""),
              named.text("area").orElse(""),
              named.text("product").orElse(""));
      named.requireNoOthers();
      goal.prices(Series.constant(0)); // Stands in until the feed is asked.
    } else {
      series("prices", SeriesKind.PRICES).ifPresent(goal::prices);
    }
    series("price_slope", SeriesKind.PRICE_SLOPE).ifPresent(goal::priceSlope);
    series("signal", SeriesKind.SIGNAL).ifPresent(goal::signal);
    series("base_load", SeriesKind.BASE_LOAD).ifPresent(goal::baseLoad);
    if (fields.node("limit").filter(JsonNode::isValueNode).isPresent()) {
      fields.number("limit").ifPresent(goal::limit);
    } else {
      series("limit", SeriesKind.LIMIT).ifPresent(goal::limit);
    }
    fields.number("surcharge").ifPresent(goal::surcharge);
    fields.text("tax").ifPresent(tax -> goal.taxPercent(Percentages.parse(tax, "tax")));
    fields.number("demand_charge").ifPresent(goal::demandCharge);
    fields.number("energy_value").ifPresent(goal::energyValue);
    fields.number("ramp").ifPresent(goal::ramp);
    goal.norm(
        fields.text("norm").filter("inf"::equalsIgnoreCase).isPresent()
            ? Double.POSITIVE_INFINITY
            : fields.number("norm").orElse(2.0));
  }

  private Optional<Series> series(String name, SeriesKind kind) {
    return fields
        .node(name)
        .map(
            value -> {
              if (value.isValueNode()) {
                return Series.constant(fields.number(name).orElseThrow());
              }
              return value.isArray()
                  ? listed(name, value)
                  : filed(name, kind, new Fields(value, name + "."));
            });
  }

  private Series listed(String name, JsonNode rows) {
    DatedSeries.Builder series = DatedSeries.builder(name);
    for (int index = 0; index < rows.size(); index++) {
      Fields row = new Fields(rows.get(index), name + "[" + index + "].");
      series.add(
          row.time("time", zone).orElseThrow(() -> row.wrong("time", "an ISO 8601 time")),
          row.number("value").orElseThrow(() -> row.wrong("value", "a number")));
      row.requireNoOthers();
    }
    return series.build();
  }

  private Series filed(String name, SeriesKind kind, Fields file) {
    byte[] bytes;
    try {
      bytes =
          file.node("text")
              .map(text -> text.asText().getBytes(UTF_8))
              .or(() -> file.node("base64").map(text -> Base64.getDecoder().decode(text.asText())))
              .orElseThrow(() -> file.wrong("text", "the file's text, or base64"));
    } catch (IllegalArgumentException wrong) {
      throw file.wrong("base64", "the file's bytes in Base64");
    }
    SeriesOptions options =
        Depots.readingOptions(SeriesOptions.builder(kind), file, zone)
            .column(file.text("column").orElse(null))
            .build();
    file.requireNoOthers();
    try (Input input = Input.ofBytes(name, bytes)) {
      SeriesFile read = SeriesReader.read(input, options);
      notes.add(read.reading());
      read.currency().filter(code -> kind == SeriesKind.PRICES).ifPresent(notes::currency);
      return read.series();
    } catch (InvalidInputException unclear) {
      throw new InvalidInputException(
          String.valueOf(unclear.getMessage()).replace(kind.columnFlag(), "`" + name + ".column`"),
          unclear);
    }
  }

  /** The zone of its times. */
  public ZoneId zone() {
    return zone;
  }

  /** How its files were read. */
  public RunNotes notes() {
    return notes;
  }

  /** The feed that gives its prices, if one does. */
  public Optional<Feed> feed() {
    return Optional.ofNullable(feed);
  }

  /** Gives it the feed's prices. */
  public void prices(Series prices) {
    goal.prices(prices);
  }

  /** Its signal. */
  public Series signal() {
    return goal.build()
        .signalKw()
        .orElseThrow(() -> fields.wrong("signal", "a list of times and values"));
  }

  /** Its horizon, for sessions that span this time. */
  public Horizon horizon(Interval stays) {
    return fields
        .duration("step")
        .map(step -> horizon.step(step).covering(() -> stays))
        .orElseGet(() -> goal.build().naturalHorizon(horizon, true, () -> stays));
  }

  /** How it treats partial steps. */
  public StayRounding rounding() {
    return fields.flag("whole_steps") ? StayRounding.WHOLE_STEPS : StayRounding.EXACT;
  }

  /** The use case's request, on the tenant's solver and within its time. */
  public PlanRequest.Builder request(
      Upload upload, Interval stays, String solver, TenantRow tenant) {
    if (fields.text("solver").filter(asked -> !asked.equalsIgnoreCase(solver)).isPresent()) {
      throw fields.wrong("solver", "the tenant's own, " + solver + ", or change the tenant's");
    }
    Duration most = Duration.ofSeconds(tenant.maxSeconds);
    PlanRequest.Builder request =
        PlanRequest.builder(withDefaultPowers(upload.fleet()), horizon(stays))
            .goal(goal.build())
            .skipped(upload.skipped())
            .solver(solver)
            .rounding(rounding())
            .hardLimit(fields.flag("hard_limit"))
            .strict(fields.flag("strict"))
            .timeLimit(
                fields
                    .duration("time_limit")
                    .filter(asked -> asked.compareTo(most) < 0)
                    .orElse(most));
    fields.choice("method", Method.values()).ifPresent(request::method);
    fields.choice("scheduler", Scheduler.values()).ifPresent(request::scheduler);
    fields.requireNoOthers();
    return request;
  }

  private Fleet withDefaultPowers(Fleet fleet) {
    double maxKw = power("max_power");
    double minKw = power("min_power");
    if (maxKw == 0 && minKw == 0) {
      return fleet;
    }
    Fleet.Builder changed = Fleet.builder();
    fleet.forEach(
        session ->
            changed.add(
                session.toBuilder()
                    .maxPowerKw(session.maxPowerKw() > 0 ? session.maxPowerKw() : maxKw)
                    .minPowerKw(session.minPowerKw() > 0 ? session.minPowerKw() : minKw)
                    .build()));
    return changed.build();
  }

  private double power(String name) {
    double kw = fields.number(name).orElse(0.0);
    if (kw < 0 || kw > Session.MAX_QUANTITY) {
      throw fields.wrong(name, "a power in kW from 0 to 1e9");
    }
    return kw;
  }

  /** Refuses now what would fail later for its options alone. */
  public void check(TenantRow tenant, FleetRow fleet) {
    if (fleet.uploadId == null) {
      throw Depots.empty();
    }
    JsonNode facts = Depots.factsOf(fleet);
    Interval stays =
        new Interval(
            OffsetDateTime.parse(facts.path("first_arrival").asText()).toInstant(),
            OffsetDateTime.parse(facts.path("last_departure").asText()).toInstant());
    request(new Upload(Fleet.of(), List.of()), stays, tenant.solver, tenant).build();
    Goal built = goal.build();
    Horizon steps = horizon(stays);
    Stream.of(
            built.prices(),
            built.priceSlope(),
            built.signalKw(),
            built.baseLoadKw(),
            built.limitKw())
        .flatMap(Optional::stream)
        .forEach(series -> series.meanPerStep(steps));
  }
}
