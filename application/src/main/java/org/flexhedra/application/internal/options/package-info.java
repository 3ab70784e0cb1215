/** The options of a request, as values that no longer depend on how they were sent. */
@NullMarked
package org.flexhedra.application.internal.options;

import org.jspecify.annotations.NullMarked;
