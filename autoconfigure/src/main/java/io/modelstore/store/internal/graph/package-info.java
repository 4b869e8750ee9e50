/** Graphs of models, and the walk that saves and loads share. */
@NullMarked
package io.modelstore.store.internal.graph;

import org.jspecify.annotations.NullMarked;
