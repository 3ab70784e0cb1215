/** What a plan should achieve, and the limits that it must keep. */
@NullMarked
package org.flexhedra.domain.goal;

import org.jspecify.annotations.NullMarked;
