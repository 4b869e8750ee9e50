/** Runs the SQL and the functions that users wrote. Not part of the API. */
@NullMarked
package io.modelstore.database.internal.statement;

import org.jspecify.annotations.NullMarked;
