/** Decides when a failure gets its snapshot. Not part of the API. */
@NullMarked
package io.modelstore.failsafe.internal;

import org.jspecify.annotations.NullMarked;
