/** The aggregate's stored form, and its vertices. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.model.layers;

import org.jspecify.annotations.NullMarked;
