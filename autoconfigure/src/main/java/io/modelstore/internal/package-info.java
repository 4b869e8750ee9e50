/** Rules shared by several packages. Not part of the API. */
@NullMarked
package io.modelstore.internal;

import org.jspecify.annotations.NullMarked;
