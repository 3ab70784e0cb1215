package org.flexhedra.formats.read;

/** The mark before a number's decimals. The other one may group its thousands. */
public enum DecimalMark {
  /** As in {@code 1,234.5}. */
  POINT,
  /** As in {@code 1.234,5}. */
  COMMA
}
