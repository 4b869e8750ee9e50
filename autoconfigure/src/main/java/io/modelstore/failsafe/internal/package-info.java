/** The advice behind the FailSafe annotation. Not part of the API. */
@NullMarked
package io.modelstore.failsafe.internal;

import org.jspecify.annotations.NullMarked;
