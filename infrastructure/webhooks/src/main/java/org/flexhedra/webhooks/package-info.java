/** The port that posts webhooks. */
@NullMarked
package org.flexhedra.webhooks;

import org.jspecify.annotations.NullMarked;
