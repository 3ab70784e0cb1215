/** Shares a replica's memory, threads and time, so that no tenant can take another's. */
@NullMarked
package org.flexhedra.service.capacity;

import org.jspecify.annotations.NullMarked;
