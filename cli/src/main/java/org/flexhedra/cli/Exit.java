package org.flexhedra.cli;

import org.flexhedra.application.Status;

/** The exit statuses, which scripts rely on. */
final class Exit {
  static final int OK = 0;
  static final int OUR_FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int FALLS_SHORT = 3;

  private Exit() {}

  static int of(Status status) {
    return switch (status) {
      case OPTIMAL, FEASIBLE -> OK;
      case PARTIAL, TIME_LIMIT -> FALLS_SHORT;
    };
  }
}
