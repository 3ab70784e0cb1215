package org.flexhedra.documents;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Sizing;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.report.SimulationFiles;
import org.flexhedra.formats.report.SizingFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.service.Document;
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

  private static JobWork.Result resultOf(Map<String, Content> contents) {
    Map<String, Document> files = new LinkedHashMap<>();
    contents.forEach((name, file) -> files.put(name, file::writeTo));
    return new JobWork.Result(
        files, () -> textOf(Objects.requireNonNull(contents.get(PlanFiles.SUMMARY))));
  }

  @Override
  public List<String> folderNames() {
    return Stream.concat(SimulationFiles.NAMES.stream(), SizingFiles.NAMES.stream())
        .distinct()
        .sorted()
        .toList();
  }
}
