package org.flexhedra.application;

/** Hears how planning is getting on. It is called on the planning thread, and should be quick. */
@FunctionalInterface
public interface Progress {
  /** Hears nothing. */
  Progress NONE = (stage, share) -> {};

  /** A stage has done this share of its work, from 0 to 1. */
  void report(Stage stage, double share);
}
