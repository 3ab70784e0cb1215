package org.flexhedra.domain;

import java.util.Optional;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * The caller's input cannot be used. The message is written for the end user: it names the place,
 * the value and the way out.
 */
public class InvalidInputException extends RuntimeException {
  private final ErrorKind kind;
  private final String marked;

  /** Reports bad input with a message for the end user. */
  public InvalidInputException(String message) {
    this(ErrorKind.INVALID_INPUT, message);
  }

  /** Reports bad input that another exception revealed. */
  public InvalidInputException(String message, Throwable cause) {
    super(Spelling.FLAGS.spell(String.valueOf(message)), cause);
    this.kind = ErrorKind.INVALID_INPUT;
    this.marked = String.valueOf(message);
  }

  /** Reports a refusal of some kind. */
  @Internal
  public InvalidInputException(ErrorKind kind, String message) {
    super(Spelling.FLAGS.spell(String.valueOf(message)));
    this.kind = kind;
    this.marked = String.valueOf(message);
  }

  /** Why it was refused. */
  @Internal
  public ErrorKind kind() {
    return kind;
  }

  /** The first option that the message names: the one at fault, or else the one that mends it. */
  @Internal
  public Optional<Option> option() {
    return message().options().stream().findFirst();
  }

  /** The message as a value, before any shell has worded it. */
  @Internal
  public Message message() {
    return Message.of(marked);
  }

  /** The message as a shell words it. */
  @Internal
  public String message(Spelling spelling) {
    return spelling.spell(marked);
  }
}
