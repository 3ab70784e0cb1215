package org.flexhedra.documents;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.proof.CallOptions;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.SummaryJson;
import org.flexhedra.service.Document;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.capacity.Spool;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.plans.PayloadOffer;
import org.flexhedra.service.plans.Payloads;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.requests.InputNotes;

/** Writes a plan's files as the command line does, and reads them back. */
public final class PlanFormats extends JobFormats implements PlanDocuments {
  @Override
  public Map<String, Document> files(Plan plan, InputNotes notes) {
    Map<String, Document> files = new LinkedHashMap<>();
    PlanFiles.of(plan, Notes.ofRun(notes, plan))
        .forEach((name, file) -> files.put(name, file::writeTo));
    files.put("fleet.json", out -> AggregateFile.of(plan.aggregate()).writeTo(out));
    plan.goal()
        .prices()
        .map(
            prices ->
                PlanCsv.series("price_per_kwh", plan.horizon(), prices.meanPerStep(plan.horizon())))
        .ifPresent(file -> files.put("prices.csv", file::writeTo));
    return files;
  }

  @Override
  public String summary(Plan plan, InputNotes notes) {
    return textOf(SummaryJson.of(plan, Notes.ofRun(notes, plan)));
  }

  @Override
  public List<String> folderNames() {
    return Stream.of(PlanFiles.NAMES, List.of(PlanFiles.PROOF), PlanFiles.OCCASIONAL.keySet())
        .flatMap(Collection::stream)
        .sorted()
        .toList();
  }

  @Override
  public Map<String, List<Run>> schedules(Folder plan) {
    return StoredPlan.schedules(inputsOf(plan));
  }

  @Override
  public List<ListedSession> search(Folder plan, String text, ListPage slice) {
    return PlannedSessions.search(plan::open, text, slice);
  }

  @Override
  public PlanDocuments.Size size(Folder plan) {
    Map<String, Object> summary = JsonTree.read(bytesOf(plan, PlanFiles.SUMMARY));
    Object planned =
        JsonTree.object(summary.get("sessions"), "sessions").getOrDefault("planned", 0);
    return new PlanDocuments.Size(
        OptionValues.whole(planned, "planned"),
        summary.get(SummaryJson.HARD_ROOM) instanceof List<?> room && !room.isEmpty());
  }

  @Override
  public Payloads payloads(Folder plan, OptionValues options) {
    ChargerOptions chargers = new ChargerOptions(options, Spelling.FIELDS);
    return withProfiles(
        plan,
        chargers,
        profiles -> {
          OcppPayloads payloads = chargers.payloads(profiles);
          return new Payloads(
              Spool.of(payloads::writeTo),
              profiles.peakKw(),
              profiles.lostKwh(),
              payloads.warnings());
        });
  }

  @Override
  public PayloadOffer offer(Folder plan, OptionValues options) {
    // The profiles are the same in every version.
    return withProfiles(
        plan,
        inVersion(options, OcppPayloads.VERSIONS.get(0)),
        profiles -> offerOf(profiles, options));
  }

  @Override
  public long bytesForFlexibility(Folder plan) {
    Map<String, Object> summary = JsonTree.read(bytesOf(plan, PlanFiles.SUMMARY));
    ToIntFunction<String> figure = key -> OptionValues.whole(summary.getOrDefault(key, 0), key);
    long stepSeconds = figure.applyAsInt("step_seconds");
    long steps = figure.applyAsInt("steps");
    LongSummaryStatistics stays =
        CsvRows.read(
            plan.open(PlanFiles.PLANNED),
            rows ->
                rows.mapToLong(
                        row ->
                            Math.min(
                                steps,
                                1
                                    + Duration.between(
                                                OffsetDateTime.parse(row.getField("arrival")),
                                                OffsetDateTime.parse(row.getField("departure")))
                                            .toSeconds()
                                        / stepSeconds))
                    .summaryStatistics());
    return MemoryNeeds.ofFlexibility(
        stays.getCount(), stays.getSum(), steps, figure.applyAsInt("circuits"));
  }

  @Override
  public Table flexibility(
      Folder plan, Predicate<String> hasFile, OptionValues options, Duration timeLimit) {
    List<Input> opened = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    try {
      Content table =
          new CallOptions(options)
              .flexibility(
                  inputsOf(plan)
                      .andThen(
                          input -> {
                            opened.add(input);
                            return input;
                          }),
                  hasFile,
                  Optional.of(timeLimit),
                  warnings::add);
      return new Table(Spool.of(table::writeTo), warnings);
    } finally {
      opened.forEach(Input::close);
    }
  }

  private static PayloadOffer offerOf(Profiles profiles, OptionValues options) {
    List<String> versions = new ArrayList<>();
    Map<String, InvalidInputException> refusals = new LinkedHashMap<>();
    Set<String> warnings = new LinkedHashSet<>();
    for (String version : OcppPayloads.VERSIONS) {
      try {
        warnings.addAll(inVersion(options, version).payloads(profiles).warnings());
        versions.add(version);
      } catch (InvalidInputException refused) {
        refusals.put(version, refused);
      }
    }
    return new PayloadOffer(
        versions, refusals, profiles.peakKw(), warnings.stream().map(Message::of).toList());
  }

  private static ChargerOptions inVersion(OptionValues options, String version) {
    return new ChargerOptions(options.with(Option.VERSION, version), Spelling.MARKED);
  }

  /** The profiles read the plan's tables as they go, so they are valid only inside {@code use}. */
  private static <T> T withProfiles(
      Folder plan, ChargerOptions chargers, Function<Profiles, T> use) {
    Function<String, Input> files = inputsOf(plan);
    try (Input planned = files.apply(PlanFiles.PLANNED);
        Input schedules = files.apply(PlanFiles.SCHEDULES)) {
      return use.apply(chargers.profiles(() -> StoredPlan.stream(files, planned, schedules)));
    }
  }

  private static Function<String, Input> inputsOf(Folder plan) {
    return name -> Input.spool(name, plan.open(name));
  }
}
