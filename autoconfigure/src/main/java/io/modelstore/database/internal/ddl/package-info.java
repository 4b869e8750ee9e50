/** Creates, changes and drops tables, views and indexes. Not part of the API. */
@NullMarked
package io.modelstore.database.internal.ddl;

import org.jspecify.annotations.NullMarked;
