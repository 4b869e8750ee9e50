/** A file of rows as bytes and text, and the settings for reading it. */
@NullMarked
package io.modelstore.transfer.internal.source;

import org.jspecify.annotations.NullMarked;
