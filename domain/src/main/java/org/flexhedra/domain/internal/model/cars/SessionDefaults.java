package org.flexhedra.domain.internal.model.cars;

import java.util.function.UnaryOperator;
import org.flexhedra.domain.fleet.Session;

/**
 * Values to assume where the user's input says nothing about a charging session's most power, least
 * power or battery.
 *
 * @param maxPowerKw 0 if there is no default
 */
public record SessionDefaults(double maxPowerKw, LeastPower leastPower, BatteryDefaults batteries)
    implements UnaryOperator<Session> {
  public static final SessionDefaults NONE =
      new SessionDefaults(0, LeastPower.NONE, BatteryDefaults.NONE);

  /** The session, with the defaults in place of its unset properties. */
  @Override
  public Session apply(Session session) {
    if (equals(NONE)) {
      return session;
    }
    Session.Builder changed =
        session.toBuilder()
            .maxPowerKw(session.maxPowerKw() > 0 ? session.maxPowerKw() : maxPowerKw);
    session.battery().map(batteries::ofCar).ifPresent(changed::battery);
    return leastPower.fillIn(changed.build());
  }
}
