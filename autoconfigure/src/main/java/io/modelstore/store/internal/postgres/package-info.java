/** PostgreSQL's dialect, locks and bulk writes. */
@NullMarked
package io.modelstore.store.internal.postgres;

import org.jspecify.annotations.NullMarked;
