package org.flexhedra.domain.internal.options;

/**
 * Why something was refused, for code that must tell refusals apart. The service shows these names,
 * so they stay.
 */
public enum ErrorKind {
  /** A value or a file cannot be used. */
  INVALID_INPUT,
  /** The search ended with no plan that keeps every limit. */
  NO_PLAN,
  /** The caller is not known. */
  UNAUTHENTICATED,
  /** The caller may not do this. */
  FORBIDDEN,
  /** It does not exist, or is another tenant's. */
  NOT_FOUND,
  /** It cannot be done in the present state. */
  CONFLICT,
  /** It is beyond a limit on size. */
  TOO_LARGE,
  /** An idempotency key came with another request before. */
  KEY_REUSED,
  /** The tenant has too much under way, and can try again later. */
  BUSY,
  /** The tenant sends more requests a second than it may. */
  RATE_LIMITED,
  /** Something that the service needs is down. */
  UNAVAILABLE
}
