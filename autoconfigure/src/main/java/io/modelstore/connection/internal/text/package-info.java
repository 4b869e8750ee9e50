/** SQL and search text: quoting, scanning and folding. */
@NullMarked
package io.modelstore.connection.internal.text;

import org.jspecify.annotations.NullMarked;
