/** What the service's use cases share. */
@NullMarked
package org.flexhedra.service;

import org.jspecify.annotations.NullMarked;
