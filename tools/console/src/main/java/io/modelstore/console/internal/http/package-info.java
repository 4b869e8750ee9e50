/** Requests, responses and the guards in front of them. */
@NullMarked
package io.modelstore.console.internal.http;

import org.jspecify.annotations.NullMarked;
