/** How tables that other programs made keep their values and count their ids. Not part of the API. */
@NullMarked
package io.modelstore.mapping.internal.legacy;

import org.jspecify.annotations.NullMarked;
