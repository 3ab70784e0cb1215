/** A site's circuits on a horizon, and the network that its cars' energy flows through. */
@NullMarked
package org.flexhedra.domain.internal.model.site;

import org.jspecify.annotations.NullMarked;
