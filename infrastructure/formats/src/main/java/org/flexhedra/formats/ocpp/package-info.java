/** Plans as OCPP SetChargingProfile payloads. */
@NullMarked
package org.flexhedra.formats.ocpp;

import org.jspecify.annotations.NullMarked;
