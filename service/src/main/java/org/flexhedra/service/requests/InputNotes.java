package org.flexhedra.service.requests;

import java.util.List;
import java.util.Optional;
import org.flexhedra.service.ReadingNote;

/**
 * What a plan's summary and report say about its inputs, so that a user can check them: how each
 * file or price feed was interpreted, and the currency of the prices.
 */
public record InputNotes(List<ReadingNote> readings, Optional<String> currency) {
  public InputNotes withCurrency(String other) {
    return new InputNotes(readings, Optional.of(other));
  }
}
