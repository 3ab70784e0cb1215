/**
 * Feeds a past log to the controller of a live site, and plays that site's chargers, cars and
 * meter. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.application.internal.replay;

import org.jspecify.annotations.NullMarked;
