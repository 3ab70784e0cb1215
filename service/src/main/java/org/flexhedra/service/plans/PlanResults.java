package org.flexhedra.service.plans;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.application.Profiles;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.Content;
import org.flexhedra.service.Ids;
import org.flexhedra.service.Slice;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.TenantTurns;
import org.jspecify.annotations.Nullable;

/** Reads the files of a tenant's plans. */
public final class PlanResults {
  public static final List<Option> OF_PAYLOADS = Option.in(Option.Group.CHARGERS);
  private static final Set<String> TEXT_COLUMNS =
      Set.of("id", "start", "end", "arrival", "departure", "action", "reason");
  private final Plans plans;
  private final PlanFileStore files;
  private final TenantTurns turns;

  public PlanResults(Plans plans, PlanFileStore files, TenantTurns turns) {
    this.plans = plans;
    this.files = files;
    this.turns = turns;
  }

  /** What goes to the chargers, with the peak that it allows and the energy that it loses. */
  public record Payloads(Content lines, double peakKw, double lostKwh, List<String> warnings) {}

  /** One of a plan's files. */
  public InputStream open(Tenant tenant, String id, String name) {
    PlanJob plan = plans.find(tenant, id);
    if (plan.state() != PlanState.DONE && !name.equals(PlanFileStore.REQUEST)) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The plan is "
              + Names.ofState(plan.state())
              + ", and has no results. Ask when it is done.");
    }
    return Optional.of(name)
        .filter(plain -> plain.matches("[a-z.]+"))
        .flatMap(plain -> files.open(plan, plain))
        .orElseThrow(() -> Ids.notFound("file"));
  }

  /** Some rows of a table, or of one car's rows in it. A cell is a text, a number or null. */
  public List<Map<String, @Nullable Object>> rows(
      Tenant tenant, String id, String name, Optional<String> car, Slice slice) {
    Optional<String> stored = car.map(FormulaGuard::added);
    try (CsvReader<NamedCsvRecord> table =
        CsvReader.builder().ofNamedCsvRecord(open(tenant, id, name))) {
      return slice
          .of(table.stream().filter(row -> stored.isEmpty() || row.findField("id").equals(stored)))
          .stream()
          .map(PlanResults::cells)
          .toList();
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  private static Map<String, @Nullable Object> cells(NamedCsvRecord row) {
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    for (String column : row.getHeader()) {
      String cell = row.getField(column);
      cells.put(
          column,
          isText(column)
              ? FormulaGuard.removed(cell)
              : cell.isEmpty() ? null : new BigDecimal(cell));
    }
    return cells;
  }

  private static boolean isText(String column) {
    return TEXT_COLUMNS.contains(column)
        || Stream.of(Detail.values())
            .anyMatch(
                detail -> detail.type() == Detail.Type.TEXT && detail.column().equals(column));
  }

  /** A plan's OCPP payloads. */
  public Payloads payloads(Tenant tenant, String id, OptionValues options) {
    plans.find(tenant, id);
    return turns.take(
        tenant,
        () -> {
          ChargerOptions chargers = new ChargerOptions(options, Spelling.FIELDS);
          Profiles profiles = chargers.profiles(name -> Input.spool(name, open(tenant, id, name)));
          OcppPayloads payloads = chargers.payloads(profiles);
          return new Payloads(payloads, profiles.peakKw(), profiles.lostKwh(), payloads.warnings());
        });
  }
}
