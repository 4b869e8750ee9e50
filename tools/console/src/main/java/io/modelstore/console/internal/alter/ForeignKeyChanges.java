package io.modelstore.console.internal.alter;

import static io.modelstore.database.Database.quoteName;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Transform;
import java.util.List;

/** Adds and drops foreign keys. */
final class ForeignKeyChanges {

    private ForeignKeyChanges() {}

    static String label(ForeignKey key) {
        return "from " + String.join(", ", key.columns()) + " to " + key.otherTable();
    }

    static Change add(Subject subject, Link form) {
        String column = subject.chosenColumns(form).get(0);
        Subject.Target target = Subject.at(subject.targets(), form.get("target"));
        ForeignKey key = ForeignKey.of(column).to(target.table(), target.column());
        return new SimpleChange(
                "In " + subject.name + ", add a foreign key " + label(key) + " (" + target.column() + ")",
                findings -> inspect(column, target, findings),
                database -> database.table(subject.name).addForeignKey(key));
    }

    private static void inspect(String column, Subject.Target target, Findings findings) {
        String value = Findings.value(column);
        // The plus leaves it to the target's type and collation how the two compare, as a foreign key does.
        String match = "SELECT 1 FROM " + quoteName(target.table()) + " AS target WHERE target."
                + quoteName(target.column()) + " = +" + value;
        findings.count(
                        "Values of " + column + " that " + target.table() + " lacks",
                        value + " NOT NULL AND NOT EXISTS (" + match + ")",
                        Findings.shown(value))
                .ifPresent(findings.obstacles::add);
        findings.note("A row of " + target.table() + " can then not be deleted while a row refers to it.");
    }

    static Change drop(Subject subject, Link form) {
        String column = Subject.at(subject.foreignKeys, form.get("foreignKey"))
                .columns()
                .get(0);
        // The toolkit drops every key that has the column.
        List<String> labels = subject.foreignKeys.stream()
                .filter(key -> key.columns().contains(column))
                .map(ForeignKeyChanges::label)
                .toList();
        return new SimpleChange(
                "In " + subject.name + ", drop the foreign key " + String.join(" and that ", labels),
                findings -> labels.forEach(
                        label -> findings.loss("The foreign key " + label + " is dropped. The values stay.")),
                database -> database.table(subject.name).transform(new Transform().dropForeignKey(column)));
    }
}
