package org.flexhedra.service.requests;

import java.util.function.Supplier;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.Document;

/**
 * A parsed request about a fleet's aggregate, which describes the total loads that its cars can
 * draw together. The request is for the whole aggregate, or for the least and most energy between
 * two times. The service builds the aggregate on the time steps that this interface gives, and
 * hands it back to be written as the answer.
 */
public interface AggregateQuestion {
  /** The steps to aggregate on. {@code stays} gives the time that the sessions need. */
  Horizon horizon(Supplier<Interval> stays);

  StayRounding rounding();

  /** The answer, as JSON. */
  Document answer(Aggregate fleet);
}
