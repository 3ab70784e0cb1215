package org.flexhedra.service.plans;

import java.util.Locale;

/**
 * What a background job makes. All kinds share one queue, one set of workers and one store. The
 * constants are stored by name, so their names must not change.
 */
public enum JobKind {
  PLAN,
  OFFER,
  REPLAY,
  /** The search for the size of a connection. */
  SIZING,
  /** The best load of several fleets and aggregates together, and the share of each. */
  DISPATCH;

  /** What messages call a job of this kind. */
  public String noun() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What several are called, as in the addresses of the API. */
  public String plural() {
    return noun() + (this == DISPATCH ? "es" : "s");
  }
}
