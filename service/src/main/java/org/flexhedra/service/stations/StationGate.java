package org.flexhedra.service.stations;

/** Where the adapter for OCPP asks whether a charger may connect. */
public interface StationGate {
  /**
   * Decides on a charger that asks to connect. It may read the store, so do not call it on an event
   * loop. Nothing is held until {@link Admission.Admitted#open}.
   *
   * @param fleet the fleet's part of the address, decoded, which may be any text
   * @param station the station's part of the address, decoded, which may be any text
   * @param password the bytes after the user name and its colon. They are empty if the charger sent
   *     none, or signed in under another name than the station's
   */
  Admission admit(String fleet, String station, byte[] password);
}
