package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.notes.SupplyGuesses;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;

/** A shell can take a warning's facts from its parts, and need not read its words. */
class WarningValuesTest {
  @Test
  void lowLimitGivesItsOptionItsTimesAndTheUnroundedShortfall() {
    Horizon horizon = horizon(2, 60);
    Fleet fleet = Fleet.of(List.of(car("van", 0, 2, 11, 10.12345).build()));

    Plan plan =
        Planner.standard()
            .plan(PlanRequest.builder(fleet, horizon).limit(3).spelling(Spelling.MARKED).build());

    Message warning = Message.of(plan.warnings().get(0));
    assertThat(warning.options()).containsExactly(Option.LIMIT);
    assertThat(warning.all(Part.LocalTimes.class).get(0).instants())
        .containsExactly(horizon.start(), horizon.end());
    assertThat(warning.all(Part.Quantity.class).get(0).value()).isCloseTo(4.12345, within(1e-6));
  }

  @Test
  void guessOfPhasesNamesFiveCarsAndCountsAll() {
    SupplyGuesses guesses = new SupplyGuesses(new Supply(true, 230, null));
    IntStream.rangeClosed(1, 7)
        .forEach(number -> guesses.add(car("v" + number, 0, 2, 11, 5).build()));

    Warning live = guesses.ofLiveFleet().get(0);

    assertThat(live.kind()).isEqualTo(Warning.Kind.ASSUMPTION);
    assertThat(live.message().all(Part.Quoted.class))
        .extracting(Part.Quoted::text)
        .containsExactly("v1", "v2", "v3", "v4", "v5");
    assertThat(Spelling.FIELDS.spell(live.message())).contains("\"v5\" and 2 more.");
    assertThat(Spelling.FLAGS.sentences(guesses.ofPlan()))
        .singleElement()
        .asString()
        .startsWith("Sessions that state no phases: 7.");
  }
}
