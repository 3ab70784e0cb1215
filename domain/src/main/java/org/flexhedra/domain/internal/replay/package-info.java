/** Replays a log as a live site would meet it. */
@NullMarked
package org.flexhedra.domain.internal.replay;

import org.jspecify.annotations.NullMarked;
