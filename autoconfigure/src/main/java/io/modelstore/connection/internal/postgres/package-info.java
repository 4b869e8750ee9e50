/** Transactions, sessions and errors on a PostgreSQL data source. */
@NullMarked
package io.modelstore.connection.internal.postgres;

import org.jspecify.annotations.NullMarked;
