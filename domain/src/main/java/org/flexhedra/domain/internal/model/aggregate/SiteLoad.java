package org.flexhedra.domain.internal.model.aggregate;

import org.flexhedra.domain.internal.model.cars.FleetFingerprint;

/**
 * What a dispatch tells one site: the power that the site's cars are to draw together in each step,
 * and the wiring within which they can.
 */
public final class SiteLoad {
  public final String name;
  public final FleetFingerprint origin;
  public final SiteWiring wiring;
  public final double[] powerKw;

  public SiteLoad(String name, FleetFingerprint origin, SiteWiring wiring, double[] powerKw) {
    this.name = name;
    this.origin = origin;
    this.wiring = wiring;
    this.powerKw = powerKw;
  }
}
