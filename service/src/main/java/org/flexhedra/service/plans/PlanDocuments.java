package org.flexhedra.service.plans;

import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.Plan;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.service.Document;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.requests.InputNotes;
import org.jspecify.annotations.Nullable;

/**
 * Writes a finished plan's result files, and reads them back for downloads, tables and OCPP
 * payloads, so that the service itself needs to know no format. The module {@code documents}
 * implements this interface.
 */
public interface PlanDocuments {
  /** The stored files of one plan. */
  @FunctionalInterface
  interface Folder {
    /** Opens a file, or refuses a name that the plan lacks. */
    InputStream open(String name);
  }

  /** What decides how much memory a plan's payloads need. */
  record Size(int cars, boolean hasHardLimit) {}

  /** All the files to store for a plan, by name. */
  Map<String, Document> files(Plan plan, InputNotes notes);

  /** A plan's summary, as JSON. */
  String summary(Plan plan, InputNotes notes);

  /**
   * The names that the command line's folder can have, in alphabetical order. A plan may lack some.
   */
  List<String> folderNames();

  /** The report, as HTML. */
  String report(Folder plan);

  /** Each car's runs, by its id. */
  Map<String, List<Run>> schedules(Folder plan);

  /**
   * Some rows of a table, or of one car's rows in it. A cell is a text, a number or null. The
   * stream is closed.
   */
  List<Map<String, @Nullable Object>> rows(InputStream table, Optional<String> car, ListPage slice);

  /** One page of the sessions whose id, station or circuit contains a text, with their runs. */
  List<ListedSession> search(Folder plan, String text, ListPage slice);

  Size size(Folder plan);

  /** The OCPP payloads for the chargers that the options describe. */
  Payloads payloads(Folder plan, OptionValues options);

  /** What the payloads would be in each version of OCPP. */
  PayloadOffer offer(Folder plan, OptionValues options);
}
