/** Excel workbooks, read and written. */
@NullMarked
package io.modelstore.transfer.internal.xlsx;

import org.jspecify.annotations.NullMarked;
