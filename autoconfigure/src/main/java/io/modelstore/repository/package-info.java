/** Spring Data repositories for models. */
@NullMarked
package io.modelstore.repository;

import org.jspecify.annotations.NullMarked;
