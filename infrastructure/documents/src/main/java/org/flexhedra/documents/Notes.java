package org.flexhedra.documents;

import org.flexhedra.application.Plan;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.requests.InputNotes;

/** Translates notes on inputs between the service's records and those of {@code formats}. */
final class Notes {
  private Notes() {}

  static ReadingNote noteOf(Reading reading) {
    return new ReadingNote(reading.source(), reading.description(), reading.warnings());
  }

  static Reading readingOf(ReadingNote note) {
    return new Reading(note.source(), note.description(), note.warnings());
  }

  static InputNotes ofInputs(RunNotes notes) {
    return new InputNotes(notes.readings().stream().map(Notes::noteOf).toList(), notes.currency());
  }

  static RunNotes ofRun(InputNotes inputs) {
    RunNotes notes = new RunNotes();
    inputs.readings().forEach(note -> notes.add(readingOf(note)));
    inputs.currency().ifPresent(notes::currency);
    return notes;
  }

  /** The notes on a plan's inputs, with the time that each of its stages took. */
  static RunNotes ofRun(InputNotes inputs, Plan plan) {
    RunNotes notes = ofRun(inputs);
    notes.times(plan.times());
    return notes;
  }
}
