package org.flexhedra.service.requests;

import java.time.ZoneId;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.model.cars.SessionDefaults;

/**
 * Parses a request's options, with the files that they enclose, such as tables of prices, so that
 * the service itself needs to know no format. Bad options are refused with an {@code
 * InvalidInputException}. Times that name no zone are in the zone that is passed. The module {@code
 * documents} implements this interface.
 */
public interface RequestDocuments {
  PlanQuestion plan(OptionValues options, ZoneId zone);

  OfferQuestion offer(OptionValues options, ZoneId zone);

  ReplayQuestion replay(OptionValues options, ZoneId zone);

  /** The question of a connection's size, whose replays get their limits from the search. */
  ReplayQuestion sizing(OptionValues options, ZoneId zone);

  /** The question whose answer is the whole aggregate. */
  AggregateQuestion aggregate(OptionValues options, ZoneId zone);

  /** The question of the least and most energy between two times. */
  AggregateQuestion bounds(OptionValues options, ZoneId zone);

  /**
   * Fills in what a stored session does not state, as if its log had been read with these options.
   */
  SessionDefaults sessionDefaults(OptionValues options);

  /** The form in which options are stored. */
  byte[] toJson(OptionValues options);

  /** The stored options of a plan. */
  OptionValues planOptions(byte[] json);

  /** The stored options of an offer. */
  OptionValues offerOptions(byte[] json);

  /** The stored options of a replay or a sizing. */
  OptionValues replayOptions(byte[] json);
}
