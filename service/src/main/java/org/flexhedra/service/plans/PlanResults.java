package org.flexhedra.service.plans;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.report.ReportBody;
import org.flexhedra.formats.write.SummaryJson;
import org.flexhedra.service.CsvRows;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.capacity.Spool;
import org.flexhedra.service.fleets.ListedSession;
import org.jspecify.annotations.Nullable;

/** Reads the files of a tenant's plans. */
public final class PlanResults {
  public static final List<Option> OF_PAYLOADS = Option.in(Option.Group.CHARGERS);
  private final Plans plans;
  private final PlanFileStore files;
  private final MemoryBudget memory;

  public PlanResults(Plans plans, PlanFileStore files, MemoryBudget memory) {
    this.plans = plans;
    this.files = files;
    this.memory = memory;
  }

  /** What goes to the chargers, with the peak that it allows and the energy that it loses. */
  public record Payloads(InputStream lines, double peakKw, double lostKwh, List<String> warnings) {}

  /** One of a plan's files. */
  public InputStream open(Tenant tenant, String id, String name) {
    PlanJob found = plans.find(tenant, id);
    PlanJob plan = name.equals(PlanFileStore.REQUEST) ? found : done(found);
    return Optional.of(name)
        .filter(plain -> plain.matches("[a-z.-]+"))
        .flatMap(plain -> files.open(plan, plain))
        .orElseThrow(() -> Ids.notFound("file"));
  }

  /** The files of a plan's folder, as a zip. */
  public InputStream folder(Tenant tenant, String id) {
    PlanJob plan = done(plans.find(tenant, id));
    List<String> names =
        Stream.of(PlanFiles.NAMES, List.of(PlanFiles.PROOF), PlanFiles.OCCASIONAL.keySet())
            .flatMap(Collection::stream)
            .sorted()
            .toList();
    return Spool.of(
        out -> {
          ZipOutputStream zip = new ZipOutputStream(out);
          zip.setLevel(Deflater.BEST_SPEED);
          for (String name : names) {
            try (InputStream file = files.open(plan, name).orElse(null)) {
              if (file != null) {
                zip.putNextEntry(new ZipEntry(name));
                file.transferTo(zip);
              }
            }
          }
          zip.finish();
        });
  }

  private static PlanJob done(PlanJob plan) {
    if (plan.state() != PlanState.DONE) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The plan is "
              + Names.ofState(plan.state())
              + ", and has no results. Ask when it is done.");
    }
    return plan;
  }

  /** Some rows of a table, or of one car's rows in it. A cell is a text, a number or null. */
  public List<Map<String, @Nullable Object>> rows(
      Tenant tenant, String id, String name, Optional<String> car, ListPage slice) {
    return CsvRows.of(open(tenant, id, name), car, slice);
  }

  /** Some of a plan's sessions whose id or place has a text, with their runs. */
  public List<ListedSession> search(Tenant tenant, String id, String text, ListPage slice) {
    return PlannedSessions.search(name -> open(tenant, id, name), text, slice);
  }

  public ReportBody report(Tenant tenant, String id) {
    return ReportBody.of(
        new String(readAll(open(tenant, id, PlanFiles.REPORT)), StandardCharsets.UTF_8));
  }

  /** The options that a plan was asked for with. */
  public OptionValues request(Tenant tenant, String id) {
    return JsonTree.options(
        readAll(open(tenant, id, PlanFileStore.REQUEST)), PlanOptions.OF_A_PLAN);
  }

  /**
   * A plan's OCPP payloads. They are made a car at a time, unless a hard limit ties the cars
   * together.
   */
  public Payloads payloads(Tenant tenant, String id, OptionValues options) {
    ChargerOptions chargers = new ChargerOptions(options, Spelling.FIELDS);
    return withProfiles(
        tenant,
        id,
        chargers,
        profiles -> {
          OcppPayloads payloads = chargers.payloads(profiles);
          return new Payloads(
              Spool.of(payloads), profiles.peakKw(), profiles.lostKwh(), payloads.warnings());
        });
  }

  /** What a plan's payloads would be in each version of OCPP. None of them is written. */
  public PayloadOffer offer(Tenant tenant, String id, OptionValues options) {
    // The profiles are the same in every version.
    ChargerOptions chargers =
        new ChargerOptions(
            options.with(Option.VERSION, OcppPayloads.VERSIONS.get(0)), Spelling.FIELDS);
    return withProfiles(tenant, id, chargers, profiles -> PayloadOffer.of(profiles, options));
  }

  private <T> T withProfiles(
      Tenant tenant, String id, ChargerOptions chargers, Function<Profiles, T> use) {
    Map<String, Object> summary = JsonTree.read(readAll(open(tenant, id, PlanFiles.SUMMARY)));
    int cars =
        OptionValues.whole(
            JsonTree.object(summary.get("sessions"), "sessions").getOrDefault("planned", 0),
            "planned");
    return memory.with(
        MemoryNeeds.ofPayloads(
            cars, summary.get(SummaryJson.HARD_ROOM) instanceof List<?> room && !room.isEmpty()),
        () -> {
          Function<String, Input> file = name -> Input.spool(name, open(tenant, id, name));
          try (Input planned = file.apply(PlanFiles.PLANNED);
              Input schedules = file.apply(PlanFiles.SCHEDULES)) {
            return use.apply(chargers.profiles(() -> StoredPlan.stream(file, planned, schedules)));
          }
        });
  }

  static byte[] readAll(InputStream file) {
    try (file) {
      return file.readAllBytes();
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
