package org.flexhedra.web.pages.fleets;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.plans.PayloadOffer;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.FieldGroup;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;

/**
 * The form that downloads a plan's OCPP payloads, with what its present choices would give.
 *
 * @param error what stands above it
 * @param versions those that can be downloaded
 * @param refusals a sentence for each of the others
 * @param peak the most that the profiles let the fleet draw, or an empty text if there are none
 */
public record ProfilesLayout(
    String error,
    List<FormField> usual,
    List<FieldGroup> groups,
    List<String> versions,
    List<String> refusals,
    List<String> warnings,
    String peak) {
  /** The options that it has fields for. Each version has a button. */
  static final List<Option> OPTIONS =
      PlanResults.OF_PAYLOADS.stream().filter(option -> option != Option.VERSION).toList();

  private static final List<Option> USUAL = List.of(Option.UNIT, Option.AFTER_END, Option.PHASES);
  private static final PayloadOffer NOTHING = new PayloadOffer(List.of(), Map.of(), 0, List.of());

  static ProfilesLayout of(OptionValues options, Supplier<PayloadOffer> ask) {
    FormState state = new FormState(Map.of());
    OPTIONS.forEach(
        option -> options.text(option).ifPresent(text -> state.set(option.key(), text)));
    PayloadOffer offer = offerOf(state, ask);
    return new ProfilesLayout(
        state.errorOf(""),
        List.of(
            state.list(
                Option.UNIT.key(),
                OptionWords.label(Option.UNIT),
                "Of the limits. Some chargers take only amperes.",
                "W (watts)",
                List.of(new FormField.Choice("A", "A (amperes)"))),
            state.list(
                Option.AFTER_END.key(),
                OptionWords.label(Option.AFTER_END),
                "What a car may draw if it stays after its planned departure. Off needs each"
                    + " session's transaction.",
                "Full: its whole power",
                List.of(new FormField.Choice("off", "Off: nothing"))),
            state.field(Option.PHASES, "For sessions that state none.")),
        List.of(
            new FieldGroup(
                "More about the chargers",
                OPTIONS.stream()
                    .filter(option -> !USUAL.contains(option))
                    .map(state::field)
                    .toList())),
        offer.versions(),
        offer.refusals().entrySet().stream()
            .map(
                refusal ->
                    "Not in OCPP " + refusal.getKey() + ": " + OptionWords.of(refusal.getValue()))
            .toList(),
        offer.warnings().stream().map(OptionWords::of).toList(),
        offer.versions().isEmpty() ? "" : Words.amount(offer.peakKw()) + " kW");
  }

  /** The offer, if some version works. Otherwise the form has the error. */
  private static PayloadOffer offerOf(FormState state, Supplier<PayloadOffer> ask) {
    try {
      PayloadOffer offer = ask.get();
      if (offer.versions().isEmpty()) {
        // The newest version can do the most, so its refusal is the one that holds for all.
        throw offer.refusals().values().stream().reduce((older, newer) -> newer).orElseThrow();
      }
      return offer;
    } catch (InvalidInputException refused) {
      if (refused.kind() != ErrorKind.INVALID_INPUT && refused.kind() != ErrorKind.NO_PLAN) {
        throw refused;
      }
      state.refuse(
          refused.option().filter(OPTIONS::contains).map(Option::key).orElse(""),
          OptionWords.of(refused));
      return NOTHING;
    }
  }
}
