package org.flexhedra.formats.internal.options;

import java.time.ZoneId;
import java.util.function.Function;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.write.RunNotes;

/** What a shell lends to the reading of options. */
public interface RunInputs {
  /** The zone of times that name none. */
  ZoneId zone();

  Spelling spelling();

  RunNotes notes();

  /** Notes how a file was read. */
  default void tell(Reading reading) {
    notes().add(reading);
  }

  /** Reads a file on this machine. */
  <T> T read(String name, Function<Input, T> reader);

  /** The inputs of a request to the service, which brings all its files with it. */
  static RunInputs ofRequest(ZoneId zone) {
    RunNotes notes = new RunNotes();
    return new RunInputs() {
      @Override
      public ZoneId zone() {
        return zone;
      }

      @Override
      public Spelling spelling() {
        return Spelling.FIELDS;
      }

      @Override
      public RunNotes notes() {
        return notes;
      }

      @Override
      public <T> T read(String name, Function<Input, T> reader) {
        throw new IllegalStateException("A request names no local file.");
      }
    };
  }
}
