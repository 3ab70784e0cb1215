package org.flexhedra.service.requests;

import java.util.function.Supplier;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/** The parsed options of a dispatch, which still lack the members' aggregates. */
public interface DispatchQuestion extends PricedQuestion {
  /** The steps to aggregate on. {@code stays} gives the time that the members' sessions need. */
  Horizon horizon(Supplier<Interval> stays);

  StayRounding rounding();

  /** The request for the best load of the merged aggregate. */
  OptimiseRequest.Builder request(Aggregate merged);
}
