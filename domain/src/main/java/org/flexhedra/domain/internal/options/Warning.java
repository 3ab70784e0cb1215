package org.flexhedra.domain.internal.options;

/** Something that the user should know about a result that is valid. */
public record Warning(Kind kind, Message message) {
  /** What a warning is about. */
  public enum Kind {
    /** An option or a part of the input changed nothing. */
    NO_EFFECT,
    /** Something that the input leaves open was assumed or simplified. */
    ASSUMPTION,
    /** The input is usable, but may not be what the user meant. */
    DOUBTFUL_INPUT,
    /** A limit is broken, or may be. */
    LIMIT_AT_RISK,
    /** Cars get or give less energy than they should, or may. */
    SHORTFALL,
    /** A better result may exist. */
    NOT_OPTIMAL,
    /** An alert of a live fleet, which its summary repeats. */
    ALERT
  }

  /** A warning whose message is written as for {@link Message#of}. */
  public Warning(Kind kind, String marked) {
    this(kind, Message.of(marked));
  }
}
