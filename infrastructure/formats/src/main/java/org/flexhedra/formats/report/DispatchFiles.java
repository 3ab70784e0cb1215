package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.flexhedra.application.Optimised;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.exchange.DispatchFile;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Csv;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;

/** The files of a dispatch that the service makes of several members, by name. */
@Internal
public final class DispatchFiles {
  /** Each member's load in each step. */
  public static final String SHARES = "shares.csv";

  private static final String DISPATCH = "dispatch.json";
  private static final String MERGED = "fleet.json";

  /** Every name that {@link #of} gives, in alphabetical order. */
  public static final List<String> NAMES =
      List.of(DISPATCH, MERGED, PlanFiles.REPORT, SHARES, PlanFiles.SUMMARY);

  private DispatchFiles() {}

  /** The files. */
  public static Map<String, Content> of(
      Optimised optimum, Aggregate merged, List<MemberShare> shares, RunNotes notes) {
    Map<String, Content> files = new LinkedHashMap<>();
    files.put(DISPATCH, out -> DispatchFile.of(optimum.dispatch()).writeTo(out));
    files.put(MERGED, out -> AggregateFile.of(merged).writeTo(out));
    files.put(PlanFiles.REPORT, out -> DispatchReport.of(optimum, shares, notes).writeTo(out));
    files.put(SHARES, table(shares, optimum.horizon()));
    files.put(
        PlanFiles.SUMMARY,
        SummaryJson.of(optimum, notes, json -> members(json, shares, optimum.horizon())));
    return files;
  }

  /**
   * Only a live fleet has a position, and only in the steps that had not begun when its cars were
   * counted.
   */
  private static Content table(List<MemberShare> shares, Horizon horizon) {
    Timestamps times = new Timestamps(horizon.zone());
    return Csv.of(
        List.of("member", "fleet_id", "start", "end", "power_kw", "other_kw", "position_kw"),
        csv -> {
          for (MemberShare share : shares) {
            double[] siteKw = share.siteKw();
            for (int step = 0; step < horizon.steps(); step++) {
              boolean hasPosition =
                  !share.liveFrom().orElse(Instant.MAX).isAfter(horizon.startOf(step));
              csv.writeRecord(
                  FormulaGuard.added(share.name()),
                  share.fleetId().map(UUID::toString).orElse(""),
                  times.format(horizon.startOf(step)),
                  times.format(horizon.startOf(step + 1)),
                  Decimals.format(share.powerKw()[step]),
                  Decimals.format(share.otherKw()[step]),
                  hasPosition ? Decimals.format(siteKw[step]) : "");
            }
          }
        });
  }

  private static void members(JsonGenerator json, List<MemberShare> shares, Horizon horizon)
      throws IOException {
    json.writeArrayFieldStart("members");
    for (MemberShare share : shares) {
      Json.object(
          json,
          fields -> {
            fields.writeStringField("name", share.name());
            fields.writeStringField("fleet_id", share.fleetId().map(UUID::toString).orElse(null));
            fields.writeBooleanField("live", share.liveFrom().isPresent());
            fields.writeNumberField("cars", share.cars());
            Json.decimal(fields, "energy_kwh", share.energyKwh(horizon));
            SummaryJson.powerKw(fields, share.powerKw());
          });
    }
    json.writeEndArray();
  }
}
