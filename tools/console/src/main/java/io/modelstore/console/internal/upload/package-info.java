/** Takes a file from the browser, shows how it reads, and imports it in the background. */
@NullMarked
package io.modelstore.console.internal.upload;

import org.jspecify.annotations.NullMarked;
