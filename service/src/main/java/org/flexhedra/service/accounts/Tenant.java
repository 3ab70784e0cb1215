package org.flexhedra.service.accounts;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;

/**
 * A customer's account in the service. Every fleet and plan belongs to one tenant, and no tenant
 * can see another's. {@code solver} names the LP and QP solver that the tenant's plans use.
 */
public record Tenant(UUID id, String name, String solver, TenantLimits limits, Instant createdAt) {
  /** Refuses a request that names another solver. */
  public void requireOwnSolver(OptionValues options) {
    if (options.text(Option.SOLVER).filter(name -> !name.equalsIgnoreCase(solver)).isPresent()) {
      throw options.wrong(
          Option.SOLVER,
          "is not the tenant's own, " + solver + ". Leave it out, or change the tenant's");
    }
  }

  /** The time limit that was asked for, or the tenant's if that is less. */
  public Duration timeLimit(Optional<Duration> asked) {
    Duration most = Duration.ofSeconds(limits.maxSeconds());
    return asked.filter(limit -> limit.compareTo(most) < 0).orElse(most);
  }

  /** Refuses a fleet of more sessions than the tenant may have. */
  public void requireRoom(long sessions) {
    if (sessions > limits.maxSessions()) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "A fleet of this tenant holds at most "
              + Numbers.count(limits.maxSessions())
              + " sessions. Send fewer, or ask the admin for more.");
    }
  }
}
