/** A small music shop. Start reading at {@link io.modelstore.demo.Tour}. */
@NullMarked
package io.modelstore.demo;

import org.jspecify.annotations.NullMarked;
