package org.flexhedra.documents;

import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Sizing;
import org.flexhedra.formats.report.SimulationFiles;
import org.flexhedra.formats.report.SizingFiles;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.ReplayDocuments;
import org.flexhedra.service.requests.InputNotes;

/** Writes the files of replays and of sizings as the command line does. */
public final class ReplayFormats extends JobFormats implements ReplayDocuments {
  @Override
  public JobWork.Result of(Simulation replay, InputNotes notes) {
    return resultOf(SimulationFiles.of(replay, Notes.ofRun(notes)));
  }

  @Override
  public JobWork.Result of(Sizing sizing, InputNotes notes) {
    return resultOf(SizingFiles.of(sizing, Notes.ofRun(notes)));
  }

  @Override
  public List<String> folderNames() {
    return Stream.concat(SimulationFiles.NAMES.stream(), SizingFiles.NAMES.stream())
        .distinct()
        .sorted()
        .toList();
  }
}
