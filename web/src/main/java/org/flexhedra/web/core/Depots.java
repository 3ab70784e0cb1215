package org.flexhedra.web.core;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Singleton;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.read.DateOrder;
import org.flexhedra.formats.read.DecimalMark;
import org.flexhedra.formats.read.FileOptionsBuilder;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.StreamedLog;
import org.flexhedra.persistence.FleetRow;
import org.flexhedra.persistence.Fleets;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Upload;

/** A tenant's fleets, and the files that give them their sessions. */
@Singleton
public class Depots {
  private static final int SHOWN_PROBLEMS = 20;
  private static final int AT_ONCE = 2;

  private final Fleets fleets;
  private final Map<UUID, Semaphore> turns = new ConcurrentHashMap<>();

  Depots(Fleets fleets) {
    this.fleets = fleets;
  }

  /** One of the tenant's fleets. */
  public FleetRow find(TenantRow tenant, String id) {
    return Refusal.find("fleet", id, wanted -> fleets.get(tenant.id, wanted));
  }

  /** Does heavy work within a request, a few at a time for each tenant. */
  public <T> T inTurn(TenantRow tenant, Supplier<T> work) {
    Semaphore own = turns.computeIfAbsent(tenant.id, id -> new Semaphore(AT_ONCE, true));
    try {
      if (!own.tryAcquire(5, TimeUnit.SECONDS)) {
        throw new Refusal(429, "Too many uploads and questions are running. Send fewer at once.");
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new Refusal(503, "The service is stopping. Try again.");
    }
    try {
      return work.get();
    } finally {
      own.release();
    }
  }

  /** A fleet's sessions. */
  public Upload sessionsOf(FleetRow fleet) {
    return Optional.ofNullable(fleet.uploadId).flatMap(fleets::upload).orElseThrow(Depots::empty);
  }

  static ZoneId zoneOf(FleetRow fleet) {
    return ZoneId.of(factsOf(fleet).path("zone").asText("UTC"));
  }

  static Refusal empty() {
    return new Refusal(409, "The fleet has no sessions. Upload some first.");
  }

  /** How a fleet's last upload was read, or nothing. */
  public static ObjectNode factsOf(FleetRow fleet) {
    return fleet.facts == null
        ? Fields.JSON.createObjectNode().put("sessions", 0)
        : Views.parse(fleet.facts);
  }

  /**
   * Replaces a fleet's sessions by a file's, or with {@code merge} adds and updates them by id. A
   * bad file changes nothing.
   */
  public FleetRow upload(
      TenantRow tenant, FleetRow fleet, Supplier<Input> file, Fields options, boolean merge) {
    ZoneId zone = options.zone().orElse(zoneOf(fleet));
    SessionOptions.Builder reading = readingOptions(SessionOptions.builder(), options, zone);
    options.texts("column").forEach(reading::column);
    options.number("max_power").ifPresent(reading::maxPowerKw);
    options.number("min_power").ifPresent(reading::minPowerKw);
    options
        .text("efficiency")
        .ifPresent(text -> reading.efficiencyPercent(Percentages.parse(text, "efficiency")));
    boolean strict = options.flag("strict");
    options.requireNoOthers();
    return inTurn(
        tenant,
        () -> {
          Fleet.Builder read = Fleet.builder();
          int[] count = {0};
          StreamedLog log;
          try (Input input = file.get()) {
            log =
                SessionReader.stream(
                    input,
                    reading.build(),
                    session -> {
                      requireRoom(tenant, ++count[0]);
                      read.add(session);
                    });
          }
          if (strict && !log.skipped().isEmpty()) {
            throw new InvalidInputException(
                "Line "
                    + log.skipped().get(0).line()
                    + " would be skipped: "
                    + log.skipped().get(0).reason()
                    + ". Correct it, or leave out strict.");
          }
          if (merge && log.reading().description().contains("ids from line numbers")) {
            throw new InvalidInputException(
                "The file has no ids, so it cannot update sessions by id. Add an id column, or"
                    + " replace them all with PUT.");
          }
          Upload fresh = new Upload(read.build(), log.skipped());
          return fleets
              .change(
                  fleet.id,
                  old -> {
                    Optional<Upload> earlier = merge ? old.get() : Optional.empty();
                    Upload all = earlier.map(kept -> merged(kept, fresh)).orElse(fresh);
                    requireRoom(tenant, all.fleet().size());
                    // An update's zone reads its own file, and must not move the fleet's tariffs.
                    return new Fleets.Change(
                        all, facts(all.fleet(), log, earlier.isPresent() ? zoneOf(fleet) : zone));
                  })
              .orElseThrow(() -> Refusal.notFound("fleet"));
        });
  }

  static <B extends FileOptionsBuilder<B>> B readingOptions(
      B builder, Fields options, ZoneId zone) {
    try {
      return builder
          .zone(zone)
          .dateOrder(options.choice("date_order", DateOrder.values()).orElse(null))
          .decimalMark(options.choice("decimal", DecimalMark.values()).orElse(null))
          .sheet(options.text("sheet").orElse(null))
          .encoding(options.text("encoding").map(Charset::forName).orElse(null));
    } catch (IllegalArgumentException unknown) {
      throw options.wrong("encoding", "a name like UTF-8 or windows-1250");
    }
  }

  private static void requireRoom(TenantRow tenant, int sessions) {
    if (sessions > tenant.maxSessions) {
      throw new Refusal(
          413,
          "A fleet of this tenant holds at most "
              + Numbers.count(tenant.maxSessions)
              + " sessions. Send fewer, or ask the admin for more.");
    }
  }

  /** A row that was skipped earlier stays on record until a session with its id arrives. */
  private static Upload merged(Upload old, Upload fresh) {
    Fleet.Builder all = Fleet.builder();
    old.fleet()
        .forEach(
            session -> {
              if (fresh.fleet().indexOf(session.id()).isEmpty()) {
                all.add(session);
              }
            });
    fresh.fleet().forEach(all::add);
    Stream<Problem> stillSkipped =
        old.skipped().stream().filter(row -> fresh.fleet().indexOf(row.id()).isEmpty());
    return new Upload(
        all.build(), Stream.concat(stillSkipped, fresh.skipped().stream()).distinct().toList());
  }

  private static String facts(Fleet fleet, StreamedLog log, ZoneId zone) {
    Timestamps times = new Timestamps(zone);
    ObjectNode facts =
        Fields.JSON
            .createObjectNode()
            .put("sessions", fleet.size())
            .put("zone", Names.ofZone(zone))
            .put("first_arrival", times.format(fleet.span().start()))
            .put("last_departure", times.format(fleet.span().end()))
            .put("rows_read", log.rowsRead())
            .put("rows_skipped", log.skipped().size())
            .put("read_as", log.reading().description());
    ArrayNode warnings = facts.putArray("warnings");
    log.reading().warnings().forEach(warnings::add);
    ArrayNode problems = facts.putArray("problems");
    log.skipped().stream()
        .limit(SHOWN_PROBLEMS)
        .forEach(
            row ->
                problems
                    .addObject()
                    .put("line", row.line())
                    .put("reason", Refusal.inRequestTerms(row.reason())));
    return facts.toString();
  }
}
