/** The {@code modelstore} command, a thin layer over the library. Its classes are not an API. */
@NullMarked
package io.modelstore.cli;

import org.jspecify.annotations.NullMarked;
