/** Parquet files, read and written with parquet-java. Load nothing here unless that library is present. */
@NullMarked
package io.modelstore.transfer.internal.parquet;

import org.jspecify.annotations.NullMarked;
