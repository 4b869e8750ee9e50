/** Inserts, upserts and updates rows, and makes tables fit them. Not part of the API. */
@NullMarked
package io.modelstore.database.internal.write;

import org.jspecify.annotations.NullMarked;
