/** Numbers and dates as people write them. */
@NullMarked
package io.modelstore.transfer.internal.text;

import org.jspecify.annotations.NullMarked;
