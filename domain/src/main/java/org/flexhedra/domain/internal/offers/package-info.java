/**
 * The calculations behind an offer for a day whose cars are not known yet: past days as aggregates,
 * and the reserve that such days can hold.
 */
@NullMarked
package org.flexhedra.domain.internal.offers;

import org.jspecify.annotations.NullMarked;
