package org.flexhedra.domain;

import static org.assertj.core.api.Assertions.assertThat;

import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.junit.jupiter.api.Test;

class SpellingTest {
  private final InvalidInputException refusal =
      new InvalidInputException(
          ErrorKind.NO_PLAN,
          "Car --limit has no room. Raise "
              + Option.TIME_LIMIT
              + ", or set "
              + Option.PRICES_COLUMN
              + ".");

  @Test
  void eachShellSpellsTheOptionsAndLeavesUsersTextAlone() {
    assertThat(refusal.getMessage())
        .isEqualTo("Car --limit has no room. Raise --time-limit, or set --prices-column.");
    assertThat(refusal.message(Spelling.FIELDS))
        .isEqualTo("Car --limit has no room. Raise `time_limit`, or set `prices.column`.");
  }

  @Test
  void errorCarriesItsKindAndItsOption() {
    assertThat(refusal.kind()).isEqualTo(ErrorKind.NO_PLAN);
    assertThat(refusal.option()).contains(Option.TIME_LIMIT);
    assertThat(new InvalidInputException("limit").option()).isEmpty();
  }
}
