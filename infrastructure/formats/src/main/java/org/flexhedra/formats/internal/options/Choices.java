package org.flexhedra.formats.internal.options;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.application.Departures;
import org.flexhedra.application.Method;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.read.DateOrder;
import org.flexhedra.formats.read.DecimalMark;

/** The values that an option can have, where it has few. */
public final class Choices {
  private Choices() {}

  /** As users type them, or none if the value is free. */
  public static List<String> of(Option option) {
    return switch (option) {
      case OBJECTIVE -> names(Objective.values());
      case BILLING -> names(Billing.values());
      case METHOD -> names(Method.values());
      case SCHEDULER -> LoadSharingRules.names();
      case DATE_ORDER -> names(DateOrder.values());
      case DECIMAL -> names(DecimalMark.values());
      case DEPARTURES -> names(Departures.values());
      case UNIT -> names(ProfileRequest.Unit.values());
      case AFTER_END -> names(ProfileRequest.AfterEnd.values());
      case PHASES -> Arrays.stream(Phases.values()).map(Phases::toString).toList();
      case VERSION -> OcppPayloads.VERSIONS;
      default -> List.of();
    };
  }

  private static List<String> names(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Names::ofChoice).toList();
  }
}
