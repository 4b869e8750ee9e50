/** The table toolkit: tables, rows and SQL, with no models. */
@NullMarked
package io.modelstore.database;

import org.jspecify.annotations.NullMarked;
