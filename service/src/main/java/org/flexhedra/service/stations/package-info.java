/**
 * Chargers that connect to the service, which OCPP calls stations: their register, what their
 * messages mean for a live fleet, and the delivery of their profiles. An adapter speaks the
 * protocol. It starts at {@link org.flexhedra.service.stations.StationGate}.
 */
@NullMarked
package org.flexhedra.service.stations;

import org.jspecify.annotations.NullMarked;
