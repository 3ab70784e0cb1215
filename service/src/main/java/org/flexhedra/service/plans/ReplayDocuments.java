package org.flexhedra.service.plans;

import org.flexhedra.application.Simulation;
import org.flexhedra.application.Sizing;
import org.flexhedra.service.requests.InputNotes;

/**
 * Writes the files of replays and of sizings, and reads them back. The module {@code documents}
 * implements this interface.
 */
public interface ReplayDocuments extends JobDocuments {
  JobWork.Result of(Simulation replay, InputNotes notes);

  JobWork.Result of(Sizing sizing, InputNotes notes);
}
