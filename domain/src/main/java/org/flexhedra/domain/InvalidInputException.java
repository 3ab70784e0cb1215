package org.flexhedra.domain;

/**
 * The caller's input cannot be used. The message is written for the end user: it names the place,
 * the value and the way out.
 */
public class InvalidInputException extends RuntimeException {
  /** Reports bad input with a message for the end user. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** Reports bad input that another exception revealed. */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
