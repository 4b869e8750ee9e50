package io.modelstore.console.internal.undo;

import java.nio.file.Path;
import java.time.Instant;

/**
 * A change that can be undone.
 *
 * @param number rises with each change. A POST of {@code step=<number>} to the page {@code undo} undoes it
 * @param time when it was made
 * @param description such as "Import sales.csv"
 * @param file the whole database as it was before
 */
public record Step(int number, Instant time, String description, Path file) {}
