package org.flexhedra.application;

/** What the rolling plans of a replay are told of when cars leave. */
public enum Departures {
  /** The truth. */
  ACTUAL,
  /** What each driver said, where that is known. */
  STATED,
  /** Nothing, and not the energies either. The plans guess both from the history. */
  UNKNOWN
}
