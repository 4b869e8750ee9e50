/** What the auto-configurations share: paths in properties, and the models that an application declares. */
@NullMarked
package io.modelstore.autoconfigure.internal;

import org.jspecify.annotations.NullMarked;
