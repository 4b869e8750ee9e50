/** Sets properties on the rows that a query selects, with the checks of a save but without loading them. */
@NullMarked
package io.modelstore.store.internal.update;

import org.jspecify.annotations.NullMarked;
