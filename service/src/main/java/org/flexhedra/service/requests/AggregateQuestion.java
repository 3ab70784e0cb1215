package org.flexhedra.service.requests;

import java.util.function.Supplier;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.Document;

/** What a request's options ask of a fleet's aggregate. */
public interface AggregateQuestion {
  /** The steps to aggregate on. {@code stays} gives the time that the sessions need. */
  Horizon horizon(Supplier<Interval> stays);

  StayRounding rounding();

  /** The answer, as JSON. */
  Document answer(Aggregate fleet);
}
