package org.flexhedra.service.requests;

import java.util.function.Supplier;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.Document;

/**
 * A parsed API request that asks how flexible a fleet's charging is. It asks either for the fleet's
 * aggregate, which describes all the total loads that its cars can draw together, or for the least
 * and most energy that they can take between two times. The service builds the aggregate on the
 * time steps that this interface gives, and passes it to {@link #answer}.
 */
public interface AggregateQuestion {
  /** The steps to aggregate on. {@code stays} gives the time that the sessions need. */
  Horizon horizon(Supplier<Interval> stays);

  StayRounding rounding();

  /** The answer, as JSON. */
  Document answer(Aggregate fleet);
}
