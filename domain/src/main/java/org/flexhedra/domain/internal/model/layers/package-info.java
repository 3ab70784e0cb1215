/**
 * A fleet's aggregate flexibility, stored as sums of {@link Layers}, and the search for its
 * vertices. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.domain.internal.model.layers;

import org.jspecify.annotations.NullMarked;
