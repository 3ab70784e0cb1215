/** The errors and limits that every part of the domain shares. */
@NullMarked
package org.flexhedra.domain;

import org.jspecify.annotations.NullMarked;
