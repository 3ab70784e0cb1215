/** The flow method: blocks settled on the cars. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.methods.flow;

import org.jspecify.annotations.NullMarked;
