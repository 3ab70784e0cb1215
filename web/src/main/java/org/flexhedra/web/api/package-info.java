/** The REST API. */
@NullMarked
package org.flexhedra.web.api;

import org.jspecify.annotations.NullMarked;
