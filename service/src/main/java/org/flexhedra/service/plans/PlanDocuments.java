package org.flexhedra.service.plans;

import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.flexhedra.application.Plan;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.service.Document;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.requests.InputNotes;

/**
 * Writes a finished plan's result files, and reads them back for downloads, tables and OCPP
 * payloads, so that the service itself needs to know no format. The module {@code documents}
 * implements this interface.
 */
public interface PlanDocuments extends JobDocuments {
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

  /** Each car's runs, by its id. */
  Map<String, List<Run>> schedules(Folder plan);

  /** One page of the sessions whose id, station or circuit contains a text, with their runs. */
  List<ListedSession> search(Folder plan, String text, ListPage slice);

  Size size(Folder plan);

  /** The OCPP payloads for the chargers that the options describe. */
  Payloads payloads(Folder plan, OptionValues options);

  /** What the payloads would be in each version of OCPP. */
  PayloadOffer offer(Folder plan, OptionValues options);

  /** A table as CSV, with what the command line would warn of beside it. */
  record Table(InputStream csv, List<String> warnings) {}

  /** The most heap that {@link #flexibility} takes. */
  long bytesForFlexibility(Folder plan);

  /** The cut and the raise that the plan can deliver in each block. */
  Table flexibility(
      Folder plan, Predicate<String> hasFile, OptionValues options, Duration timeLimit);
}
