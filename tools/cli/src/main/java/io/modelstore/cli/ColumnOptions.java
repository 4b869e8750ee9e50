package io.modelstore.cli;

import io.modelstore.database.ColumnDefinition;
import io.modelstore.database.TableDefinition;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options that shape a new table. */
final class ColumnOptions {

    @Option(names = "--pk", paramLabel = "COLUMN", description = "A column of the primary key.")
    List<String> primaryKey = new ArrayList<>();

    @Option(names = "--not-null", paramLabel = "COLUMN", description = "Refuse nulls in this column.")
    List<String> notNull = new ArrayList<>();

    @Option(
            names = "--default",
            arity = "2",
            hideParamSyntax = true,
            paramLabel = "COLUMN VALUE",
            description = "Give a column a default.")
    List<String> defaults = new ArrayList<>();

    @Option(names = "--strict", description = "Refuse values of the wrong type.")
    boolean strict;

    /** The columns that some option names. */
    Set<String> mentioned() {
        Set<String> names = new LinkedHashSet<>(notNull);
        names.addAll(Arguments.pairs(defaults).keySet());
        return names;
    }

    ColumnDefinition refine(String name, ColumnDefinition plain) {
        ColumnDefinition column = notNull.contains(name) ? plain.notNull() : plain;
        String value = Arguments.pairs(defaults).get(name);
        if (value == null) {
            return column;
        }
        if (Arguments.isTimeKeyword(value)) {
            return column.defaultExpression(value);
        }
        return column.defaultValue(value);
    }

    TableDefinition table() {
        TableDefinition definition = new TableDefinition().primaryKey(Arguments.array(primaryKey));
        return strict ? definition.strict() : definition;
    }
}
