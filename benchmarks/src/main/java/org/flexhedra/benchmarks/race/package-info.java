/** Times each entrant in a process of its own, under the same rules. */
@NullMarked
package org.flexhedra.benchmarks.race;

import org.jspecify.annotations.NullMarked;
