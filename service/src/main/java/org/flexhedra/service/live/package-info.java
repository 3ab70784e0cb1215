/**
 * Live fleets: events come in, the fleet is planned again, and each revision says which schedules
 * changed.
 */
@NullMarked
package org.flexhedra.service.live;

import org.jspecify.annotations.NullMarked;
