/** Full-text indexes of plain tables. Not part of the API. */
@NullMarked
package io.modelstore.database.internal.search;

import org.jspecify.annotations.NullMarked;
