package org.flexhedra.service.fleets;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.LogLayout;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.read.StreamedLog;
import org.jspecify.annotations.Nullable;

/**
 * How a log would be read, or why it cannot be.
 *
 * @param log null if it is refused
 * @param first its first few sessions
 * @param warnings those of the reading, and what it would mean for its fleet
 */
public record LogPreview(
    LogLayout layout,
    ZoneId zone,
    @Nullable StreamedLog log,
    List<ListedSession> first,
    List<String> warnings,
    @Nullable InvalidInputException refusal) {
  private static final int SHOWN_SESSIONS = 5;

  /**
   * Reads a log as an upload would, and stores nothing. {@code needsCircuits} is for an update of
   * sessions that have circuits.
   */
  static LogPreview of(Input input, OptionValues options, ZoneId zone, boolean needsCircuits) {
    LogLayout layout = new LogLayout(List.of(), List.of());
    try {
      RunInputs inputs = RunInputs.ofRequest(zone);
      layout =
          LogLayout.of(
              input,
              ReadingOptions.ofLog(options.only(Option.in(Option.Group.FILES)), inputs).build());
      List<ListedSession> first = new ArrayList<>();
      boolean[] lacksCircuits = {needsCircuits};
      StreamedLog log =
          SessionReader.stream(
              input,
              ReadingOptions.ofLog(options, inputs).keepingBatteries().build(),
              session -> {
                lacksCircuits[0] &= session.circuit().isEmpty();
                if (first.size() < SHOWN_SESSIONS) {
                  first.add(ListedSession.of(session));
                }
              });
      List<String> warnings = new ArrayList<>(log.reading().warnings());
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
