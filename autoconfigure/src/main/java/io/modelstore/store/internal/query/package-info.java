/** Filters, orders and property paths as SQL. */
@NullMarked
package io.modelstore.store.internal.query;

import org.jspecify.annotations.NullMarked;
