package org.flexhedra.web.description;

/**
 * The bodies that the description and the reference page give as examples. Each works on any day,
 * and needs no price feed.
 */
public final class Examples {
  /** A log in the plain form. */
  public static final String SESSIONS =
      """
      id,arrival,departure,energy_kwh,max_power_kw
      van-1,2026-01-15T18:00,2026-01-16T07:00,30,11
      van-2,2026-01-15T19:30,2026-01-16T06:30,45,11
      """;

  /** A plan on a time-of-use tariff, which is given as the text of a file. */
  public static final String PLAN =
      """
      {"prices": {"text": "from,to,price_per_kwh\\n00:00,06:00,0.12\\n06:00,24:00,0.30"}, "limit": 15}\
      """;

  /** How a live fleet is to be planned. */
  public static final String POLICY =
      """
      {"prices": 0.25, "limit": 22, "hard_limit": true, "ocpp": {"version": "1.6"}}\
      """;

  /** An event with no time in it. An arrival needs a departure that lies ahead. */
  public static final String EVENTS =
      """
      [{"type": "leave", "id": "van-1"}]\
      """;

  static final String STATION = "{\"max_power_kw\": 11, \"phases\": 3}";

  static final String STATIONS = "[{\"id\": \"bay-1\", \"max_power_kw\": 11, \"phases\": 3}]";

  /** A position alone, for which one like day is enough: that of {@link #HISTORY}. */
  static final String OFFER =
      "{\"start\": \"2026-01-15T12:00\", \"prices\": 0.25, \"days\": \"all\"}";

  static final String SIZING = "{\"missing\": \"0.1%\", \"hard_limit\": true}";

  static final String CHECK =
      """
      {"signal": 6}\
      """;

  static final String HISTORY =
      """
      id,arrival,stated_departure,departure,energy_kwh,max_power_kw
      van-1,2026-01-08T18:00,2026-01-09T07:00,2026-01-09T06:10,28,11
      van-2,2026-01-08T19:30,2026-01-09T06:30,2026-01-09T06:45,41,11
      """;

  private Examples() {}
}
