package org.flexhedra.web.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Planner;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;
import org.flexhedra.persistence.Fleets;
import org.flexhedra.persistence.PlanFileStore;
import org.flexhedra.persistence.PlanRow;
import org.flexhedra.persistence.Plans;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Tenants;
import org.flexhedra.persistence.Upload;
import org.flexhedra.web.core.Accounts;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Order;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Results;

/** Runs one plan by the same use case as the command line, and stores its files. */
@Singleton
class PlanRunner {
  private final Tenants tenants;
  private final Fleets fleets;
  private final PlanFileStore files;
  private final MarketPrices markets;
  private final Planner planner;

  PlanRunner(
      Tenants tenants,
      Fleets fleets,
      PlanFileStore files,
      MarketPrices markets,
      Accounts accounts) {
    this.tenants = tenants;
    this.fleets = fleets;
    this.files = files;
    this.markets = markets;
    this.planner = Planner.using(accounts.solvers());
  }

  /** Returns the summary. */
  String run(PlanRow row, Consumer<String> progress) {
    TenantRow tenant = tenants.get(row.tenantId).orElseThrow();
    Upload upload = fleets.upload(row.uploadId).orElseThrow();
    Interval stays = upload.fleet().span();
    Order order =
        new Order(
            Fields.of(Fields.bytesOf(files.open(row, Plans.REQUEST).orElseThrow())),
            fleets.get(row.tenantId, row.fleetId).orElseThrow());
    order
        .feed()
        .ifPresent(
            feed -> {
              progress.accept("fetching prices");
              order.prices(markets.covering(feed, order.horizon(stays)));
              order.notes().currency(feed.currency());
            });
    Plan plan =
        planner.plan(
            order
                .request(upload, stays, row.solver, tenant)
                .progress(
                    (stage, share) ->
                        progress.accept(Names.ofState(stage) + " " + Math.round(100 * share) + "%"))
                .build());
    RunNotes notes = order.notes();
    notes.times(plan.times());
    notes.wordWarningsBy(Refusal::inRequestTerms);
    Map<String, Content> contents = new LinkedHashMap<>(PlanFiles.of(plan, notes));
    contents.put(Results.AGGREGATE_FILE, out -> AggregateFile.of(plan.aggregate()).writeTo(out));
    plan.goal()
        .prices()
        .ifPresent(
            prices ->
                contents.put(
                    "prices.csv",
                    PlanCsv.series(
                        "price_per_kwh", plan.horizon(), prices.meanPerStep(plan.horizon()))));
    progress.accept("storing");
    ByteArrayOutputStream summary = new ByteArrayOutputStream();
    try {
      for (Map.Entry<String, Content> file : contents.entrySet()) {
        try (OutputStream out = files.create(row, file.getKey())) {
          file.getValue().writeTo(out);
        }
      }
      SummaryJson.of(plan, notes).writeTo(summary);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return summary.toString(UTF_8);
  }
}
