/** Reads the schema of a file. Not part of the API. */
@NullMarked
package io.modelstore.database.internal.catalog;

import org.jspecify.annotations.NullMarked;
