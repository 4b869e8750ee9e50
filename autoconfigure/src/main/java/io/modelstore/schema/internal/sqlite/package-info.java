/** SQLite's schema editor and full-text index, and the running of migrations. */
@NullMarked
package io.modelstore.schema.internal.sqlite;

import org.jspecify.annotations.NullMarked;
