/** The connections to a SQLite database: one writer and a pool of readers. */
@NullMarked
package io.modelstore.connection.internal.sqlite;

import org.jspecify.annotations.NullMarked;
