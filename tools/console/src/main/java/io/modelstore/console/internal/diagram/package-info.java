/** The foreign keys as boxes and arrows, laid out by the Eclipse Layout Kernel. */
@NullMarked
package io.modelstore.console.internal.diagram;

import org.jspecify.annotations.NullMarked;
