/** Reads and writes CSV and TSV. */
@NullMarked
package io.modelstore.transfer.internal.csv;

import org.jspecify.annotations.NullMarked;
