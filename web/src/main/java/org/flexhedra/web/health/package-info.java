/** What the operator is told of the state of a replica. */
@NullMarked
package org.flexhedra.web.health;

import org.jspecify.annotations.NullMarked;
