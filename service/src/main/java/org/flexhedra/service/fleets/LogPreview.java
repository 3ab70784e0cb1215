package org.flexhedra.service.fleets;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/**
 * The result of a trial reading of a file of charging sessions (a log), which the upload page shows
 * before anything is stored. It has the file's columns, its first sessions and any warnings, or
 * else why the file would be refused. The user can then correct the choice of columns.
 *
 * @param log null if it is refused. The reasons of its skipped rows are for {@link Message#of}
 * @param first its first few sessions
 * @param warnings those of the reading, and what it would mean for its fleet
 */
public record LogPreview(
    LogFile.Layout layout,
    ZoneId zone,
    LogFile.@Nullable Outcome log,
    List<ListedSession> first,
    List<Message> warnings,
    @Nullable InvalidInputException refusal) {
  private static final int SHOWN_SESSIONS = 5;

  /**
   * Reads a log as an upload would, and stores nothing. {@code needsCircuits} is for an update of
   * sessions that have circuits.
   */
  static LogPreview of(LogFile input, OptionValues options, ZoneId zone, boolean needsCircuits) {
    LogFile.Layout layout = new LogFile.Layout(List.of(), List.of());
    try {
      layout = input.layout(options.only(Option.in(Option.Group.FILES)), zone);
      List<ListedSession> first = new ArrayList<>();
      boolean[] lacksCircuits = {needsCircuits};
      LogFile.Outcome log =
          input.previewSessions(
              options,
              zone,
              session -> {
                lacksCircuits[0] &= session.circuit().isEmpty();
                if (first.size() < SHOWN_SESSIONS) {
                  first.add(ListedSession.of(session));
                }
              });
      List<Message> warnings =
          new ArrayList<>(log.reading().warnings().stream().map(Message::of).toList());
      if (lacksCircuits[0]) {
        warnings.add(0, Fleets.NO_CIRCUITS_IN_AN_UPDATE);
      }
      return new LogPreview(layout, zone, log, first, warnings, null);
    } catch (InvalidInputException refused) {
      return new LogPreview(layout, zone, null, List.of(), List.of(), refused);
    }
  }

  /** The preview of a log that was not taken, for a reason that reading it does not show. */
  public LogPreview refusedFor(InvalidInputException reason) {
    return new LogPreview(layout, zone, log, first, warnings, reason);
  }
}
