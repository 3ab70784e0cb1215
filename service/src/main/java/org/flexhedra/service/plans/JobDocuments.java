package org.flexhedra.service.plans;

import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.service.ListPage;
import org.jspecify.annotations.Nullable;

/** What the service needs in order to hand out the stored files of any kind of job. */
public interface JobDocuments {
  /**
   * The names that the command line's folder can have, in alphabetical order. A job may lack some.
   */
  List<String> folderNames();

  /** The report, as HTML. */
  String report(PlanDocuments.Folder job);

  /**
   * Some rows of a table, or of one car's rows in it. A cell is a text, a number or null. The
   * stream is closed.
   */
  List<Map<String, @Nullable Object>> rows(InputStream table, Optional<String> car, ListPage slice);
}
