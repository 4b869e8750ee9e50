/** Calls the members of users' classes, and finds the constructors that Jackson cannot. */
@NullMarked
package io.modelstore.mapping.internal.reflect;

import org.jspecify.annotations.NullMarked;
