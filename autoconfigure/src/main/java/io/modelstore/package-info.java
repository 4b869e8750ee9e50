/** What every user imports: the store's interfaces, annotations and exceptions. */
@NullMarked
package io.modelstore;

import org.jspecify.annotations.NullMarked;
