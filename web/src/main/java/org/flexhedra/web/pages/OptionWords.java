package org.flexhedra.web.pages;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.sessions.Field;

/** What the pages call options and their values, in forms and in messages. */
public final class OptionWords {
  private static final Spelling ON_PAGES = new PageSpelling();

  private OptionWords() {}

  public static String label(Option option) {
    return switch (option) {
      case OBJECTIVE -> "Aim";
      case LIMIT -> "Site limit";
      case LIMIT_A -> "Main fuse";
      case HARD_LIMIT -> "Keep limits at every second";
      case ZONE -> "Time zone";
      case GENERATION -> "Solar";
      case FIRM_GENERATION -> "Firm share of solar";
      case BASE_LOAD -> "Other load";
      case MAX_POWER -> "Charging power";
      case MIN_POWER -> "Least charging power";
      case MIN_CURRENT -> "Least charging current";
      case MAX_DISCHARGE -> "Discharging power";
      case MIN_SOC -> "Lowest state of charge";
      case CURVE -> "Charging curve";
      case DATE_ORDER -> "Order of dates";
      case DECIMAL -> "Decimal mark";
      case STRICT -> "Refuse faulty rows";
      case PREVIOUS -> "Earlier plan";
      case HORIZON -> "Look ahead";
      case CONFIRM -> "Wait for chargers to confirm";
      case HEADROOM_KW -> "Headroom";
      case TARIFF -> "US utility tariff";
      case BILLING -> "Billing period";
      case PRORATE -> "Prorate demand charges";
      case MISSING -> "Energy that may be missing";
      case ACTUAL_BASE_LOAD -> "Actual other load";
      case DAYS -> "Like days";
      case RESERVE -> "Sold reserve";
      case RESERVE_DURATION -> "Length of a call";
      case OCPP -> "Chargers";
      case COLUMN -> "Columns";
      default ->
          option
              .series()
              .map(series -> label(series) + (option == series.time() ? ", times" : ", column"))
              .orElseGet(() -> Words.capitalised(option.key().replace('_', ' ')));
    };
  }

  public static String label(Field field) {
    return Words.capitalised(field.words());
  }

  /** One of the few values that an option or a unit can have. */
  public static String choice(String value) {
    return switch (value) {
      case "cost" -> "Cheapest";
      case "flatten" -> "Flattest";
      case "track" -> "Nearest to a signal";
      case "day-first" -> "Day first (31/12)";
      case "month-first" -> "Month first (12/31)";
      case "point" -> "Point (7.4)";
      case "comma" -> "Comma (7,4)";
      case "1xA" -> "A on one phase";
      case "3xA" -> "A on three phases";
      case "dc" -> "DC";
      case "s" -> "seconds";
      case "min" -> "minutes";
      case "h" -> "hours";
      case "d" -> "days";
      default -> value;
    };
  }

  public static String of(InvalidInputException refused) {
    return of(refused.message());
  }

  /** A message as the pages word it. */
  public static String of(Message message) {
    return ON_PAGES.spell(message);
  }

  /** The same for a message that was stored, and so is in the API's words. */
  public static String reworded(String stored) {
    return of(StoredSentences.read(stored));
  }
}
