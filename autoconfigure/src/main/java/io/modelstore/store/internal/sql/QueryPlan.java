package io.modelstore.store.internal.sql;

import java.util.List;

/**
 * How the engine would run a statement.
 *
 * @param steps in the engine's words, indented by their depth
 * @param scansTable whether it goes through a table row by row
 * @param sortsRows whether it sorts rows, for want of an index in their order
 */
public record QueryPlan(List<String> steps, boolean scansTable, boolean sortsRows) {}
