/** Spring Boot auto-configuration. Every bean backs off when the application defines its own. */
@NullMarked
package io.modelstore.autoconfigure;

import org.jspecify.annotations.NullMarked;
