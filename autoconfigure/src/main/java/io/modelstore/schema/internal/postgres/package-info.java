/** PostgreSQL's column types, schema editor and search index. */
@NullMarked
package io.modelstore.schema.internal.postgres;

import org.jspecify.annotations.NullMarked;
