/** The tables that a model leads to, and the SQL for each. */
@NullMarked
package io.modelstore.store.internal.sql;

import org.jspecify.annotations.NullMarked;
