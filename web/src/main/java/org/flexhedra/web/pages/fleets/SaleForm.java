package org.flexhedra.web.pages.fleets;

import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;

/**
 * The form that puts a position into live settings, with the prices at which a difference from the
 * position is settled.
 */
final class SaleForm {
  private SaleForm() {}

  static List<FormField> prices(FormState sale) {
    return List.of(
        priceField(sale, Option.BUY_PRICE, "What a kWh above the position costs."),
        priceField(sale, Option.SELL_PRICE, "What a kWh below the position earns."));
  }

  private static FormField priceField(FormState sale, Option price, String help) {
    return sale.field(price.key(), OptionWords.label(price), help, FormField.Kind.NUMBER);
  }

  /**
   * The form as it was filled in, with a refusal that a person can mend. Any other is thrown again.
   */
  static FormState refused(Form form, String outcome, InvalidInputException refused) {
    if (refused.kind() != ErrorKind.INVALID_INPUT && refused.kind() != ErrorKind.CONFLICT) {
      throw refused;
    }
    FormState sale = new FormState(Map.of());
    SoldOffers.OPTIONS.forEach(price -> sale.set(price.key(), form.text(price.key())));
    sale.refuse("", outcome + " " + OptionWords.of(refused));
    return sale;
  }
}
