/** What cars can do, alone and together: the sets of Mukhi and Abate, on real timestamps. */
@NullMarked
package org.flexhedra.domain.flexibility;

import org.jspecify.annotations.NullMarked;
