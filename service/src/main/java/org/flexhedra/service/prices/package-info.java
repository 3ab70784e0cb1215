/** Prices from markets' feeds. */
@NullMarked
package org.flexhedra.service.prices;

import org.jspecify.annotations.NullMarked;
