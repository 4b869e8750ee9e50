/** The pages that only read. */
@NullMarked
package io.modelstore.console.internal.page;

import org.jspecify.annotations.NullMarked;
