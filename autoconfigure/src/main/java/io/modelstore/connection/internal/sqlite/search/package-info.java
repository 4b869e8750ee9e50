/** The names, words and queries of SQLite's full-text indexes. */
@NullMarked
package io.modelstore.connection.internal.sqlite.search;

import org.jspecify.annotations.NullMarked;
