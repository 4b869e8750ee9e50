/** Files in and out: CSV, TSV, JSON and JSON Lines, for tables and for models. */
@NullMarked
package io.modelstore.transfer;

import org.jspecify.annotations.NullMarked;
