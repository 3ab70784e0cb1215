package org.flexhedra.domain.fleet;

import java.time.Instant;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/** A battery that stands on the site, and so is there for the whole horizon. It never changes. */
public final class StationaryBattery {
  // Its times only stand in until there is a horizon.
  private final Session session;

  private StationaryBattery(Session session) {
    this.session = session;
  }

  /** A battery on the connection, whose id no session may have. */
  public static StationaryBattery of(String id, Battery battery, double maxPowerKw) {
    return new StationaryBattery(
        Session.builder(id)
            .arrival(Instant.EPOCH)
            .departure(Instant.EPOCH.plusSeconds(1))
            .maxPowerKw(maxPowerKw)
            .battery(
                battery
                    .orElse(Detail.MIN_SOC, 0)
                    .orElse(Detail.TARGET_SOC, battery.soc())
                    .orElse(Detail.MAX_DISCHARGE_KW, maxPowerKw))
            .detail(Detail.STATIONARY_BATTERY, 1)
            .build());
  }

  /** The battery whose stay on some horizon is this session. */
  @Internal
  public static StationaryBattery staying(Session session) {
    return new StationaryBattery(session);
  }

  /** This battery on a circuit. */
  public StationaryBattery onCircuit(String circuit) {
    return new StationaryBattery(session.toBuilder().circuit(circuit).build());
  }

  /**
   * This battery on some of the site's lines, such as {@code L2} for a single-phase inverter. By
   * default, it loads all three evenly.
   */
  public StationaryBattery onLines(String lines) {
    return with(Detail.ROTATION, Rotation.of(lines));
  }

  /** This battery with its phases or its rotation. */
  @Internal
  public StationaryBattery with(Detail detail, @Nullable Object value) {
    return new StationaryBattery(session.toBuilder().detail(detail, value).build());
  }

  /** This battery with a least power at which it runs at all, either way. */
  public StationaryBattery withMinPowerKw(double kw) {
    return new StationaryBattery(session.toBuilder().minPowerKw(kw).build());
  }

  /** Its name in the schedules. */
  public String id() {
    return session.id();
  }

  /** Its stay on a horizon. */
  @Internal
  public Session on(Horizon horizon) {
    return between(horizon.openSecondOf(0), horizon.openSecondOf(horizon.steps()));
  }

  /** Its stay between two seconds since the epoch. */
  @Internal
  public Session between(long from, long to) {
    return session.toBuilder()
        .arrival(Instant.ofEpochSecond(from))
        .departure(Instant.ofEpochSecond(to))
        .build();
  }
}
