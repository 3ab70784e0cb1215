/** Fetches markets' price documents. Reading them is the formats' job. */
@NullMarked
package org.flexhedra.markets;

import org.jspecify.annotations.NullMarked;
