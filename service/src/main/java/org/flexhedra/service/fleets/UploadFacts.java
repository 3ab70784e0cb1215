package org.flexhedra.service.fleets;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * A short summary of a fleet's sessions and of how their last file was read: counts, times,
 * warnings and skipped rows. The API and the pages show it without loading the sessions. It is
 * stored as JSON, so its fields must keep their names.
 *
 * @param problems the first few skipped rows
 * @param answers the choices that the user made about how to read the file. Earlier releases stored
 *     none
 */
public record UploadFacts(
    int sessions,
    String zone,
    String firstArrival,
    String lastDeparture,
    int rowsRead,
    int rowsSkipped,
    String readAs,
    List<String> warnings,
    List<SkippedRow> problems,
    @Nullable Answers answers) {
  private static final int SHOWN_PROBLEMS = 20;
  private static final DateTimeFormatter TO_THE_SECOND =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssXXXXX", Locale.ROOT);

  /** A row that is no session. */
  public record SkippedRow(int line, String reason) {}

  static UploadFacts of(Fleet fleet, LogFile.Outcome log, ZoneId zone, Answers answers) {
    DateTimeFormatter times = TO_THE_SECOND.withZone(zone);
    return new UploadFacts(
        fleet.size(),
        Names.ofZone(zone),
        times.format(fleet.span().start()),
        times.format(fleet.span().end()),
        log.rowsRead(),
        log.skipped().size(),
        log.reading().description(),
        log.reading().warnings(),
        log.skipped().stream()
            .limit(SHOWN_PROBLEMS)
            .map(row -> new SkippedRow(row.line(), row.reason()))
            .toList(),
        answers);
  }

  static UploadFacts ofEvents(ZoneId zone) {
    return new UploadFacts(
        0, Names.ofZone(zone), "", "", 0, 0, "events", List.of(), List.of(), Answers.NONE);
  }

  /** These facts for other sessions. With none, the times are empty. */
  UploadFacts holding(Fleet fleet) {
    DateTimeFormatter times = TO_THE_SECOND.withZone(ZoneId.of(zone));
    return new UploadFacts(
        fleet.size(),
        zone,
        fleet.size() == 0 ? "" : times.format(fleet.span().start()),
        fleet.size() == 0 ? "" : times.format(fleet.span().end()),
        rowsRead,
        rowsSkipped,
        readAs,
        warnings,
        problems,
        answers);
  }

  /** From the first arrival to the last departure. There must be sessions. */
  public Interval stays() {
    return new Interval(
        OffsetDateTime.parse(firstArrival).toInstant(),
        OffsetDateTime.parse(lastDeparture).toInstant());
  }

  /** These facts, with more to say about the reading. */
  UploadFacts with(String moreReadAs, List<String> moreWarnings, Answers newAnswers) {
    return new UploadFacts(
        sessions,
        zone,
        firstArrival,
        lastDeparture,
        rowsRead,
        rowsSkipped,
        readAs + moreReadAs,
        Stream.concat(moreWarnings.stream(), warnings.stream()).toList(),
        problems,
        newAnswers);
  }
}
