package org.flexhedra.formats.read;

/** How to read a date such as {@code 01/02/2026}. */
public enum DateOrder {
  /** As the first of February. */
  DAY_FIRST,
  /** As the second of January. */
  MONTH_FIRST
}
