/** SQL text with its arguments, literals and results. Not part of the API. */
@NullMarked
package io.modelstore.database.internal.sql;

import org.jspecify.annotations.NullMarked;
