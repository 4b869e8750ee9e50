/** Jackson's view of a type: its properties, and how to build one. Not part of the API. */
@NullMarked
package io.modelstore.mapping.internal.bean;

import org.jspecify.annotations.NullMarked;
