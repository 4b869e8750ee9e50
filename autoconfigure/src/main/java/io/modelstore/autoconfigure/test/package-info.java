/** The test slice. It needs spring-boot-starter-test. */
@NullMarked
package io.modelstore.autoconfigure.test;

import org.jspecify.annotations.NullMarked;
