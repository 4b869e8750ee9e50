/** Charts of a column or of a query, worked out here and drawn as SVG by a template. */
@NullMarked
package io.modelstore.console.internal.chart;

import org.jspecify.annotations.NullMarked;
