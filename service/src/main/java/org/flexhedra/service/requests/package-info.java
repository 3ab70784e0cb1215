/** The ports that turn a request's options, and the files in them, into typed values. */
@NullMarked
package org.flexhedra.service.requests;

import org.jspecify.annotations.NullMarked;
