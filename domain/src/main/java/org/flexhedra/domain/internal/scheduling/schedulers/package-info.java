/**
 * The interface that every scheduler implements, and the list of schedulers that users can name.
 */
@NullMarked
package org.flexhedra.domain.internal.scheduling.schedulers;

import org.jspecify.annotations.NullMarked;
