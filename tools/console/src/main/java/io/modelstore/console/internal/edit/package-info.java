/** Adds, changes and deletes rows: the writer with its checks, and the forms. */
@NullMarked
package io.modelstore.console.internal.edit;

import org.jspecify.annotations.NullMarked;
