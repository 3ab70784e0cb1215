package org.flexhedra.service.requests;

import java.util.List;
import java.util.Optional;
import org.flexhedra.service.ReadingNote;

/**
 * What a plan's summary and report say of its inputs: how each was read, and the prices' currency.
 */
public record InputNotes(List<ReadingNote> readings, Optional<String> currency) {
  public InputNotes withCurrency(String other) {
    return new InputNotes(readings, Optional.of(other));
  }
}
