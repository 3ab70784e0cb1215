/** Tells Quarkus who is asking. */
@NullMarked
package org.flexhedra.web.security;

import org.jspecify.annotations.NullMarked;
