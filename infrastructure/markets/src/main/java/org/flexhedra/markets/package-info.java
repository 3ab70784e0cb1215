/** The price port, with a class and a REST client for each vendor. */
@NullMarked
package org.flexhedra.markets;

import org.jspecify.annotations.NullMarked;
