package io.modelstore.console.internal.alter;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.ExtractOptions;
import io.modelstore.database.internal.search.FullText;
import java.util.List;

/** Moves columns into a lookup table, and leaves a foreign key in their place. */
final class ExtractChange implements Change {

    private final Subject subject;
    private final List<String> columns;
    private final String lookup;
    private final String foreignKey;
    private final Removal removal;

    ExtractChange(Subject subject, Link form) {
        this.subject = subject;
        this.columns = subject.chosenColumns(form);
        this.lookup = form.get("lookup").isBlank() ? String.join("_", columns) : form.get("lookup");
        this.foreignKey = form.get("reference").isBlank() ? lookup + "_id" : form.get("reference");
        if (columns.stream().anyMatch(subject.primaryKey::contains)) {
            throw new Refusal(400, "The primary key must stay in its table. Choose other columns.");
        }
        subject.database.unwrap(Connections.class).read(session -> {
            Subject.requireNoModels(session, lookup);
            if (session.hasTable(lookup)) {
                Subject.requireOrdinary(session, lookup);
            }
            return true;
        });
        this.removal = new Removal(subject, columns);
    }

    @Override
    public String description() {
        return "Extract " + String.join(", ", columns) + " from " + subject.name + " into " + lookup + ", leaving "
                + foreignKey;
    }

    @Override
    public void inspect(Findings findings) {
        if (findings.session.hasTable(lookup)) {
            findings.note("The table " + lookup + " exists. It gets a row for each value that it lacks.");
        }
        findings.countDistinct(
                        "Different values, each with a row in " + lookup,
                        columns.stream().map(Findings::value).toList())
                .ifPresent(findings.notes::add);
        removal.inspect(findings);
        for (ColumnInfo column : subject.columns) {
            if (columns.contains(column.name()) && (column.notNull() || column.defaultSql() != null)) {
                findings.loss("The NOT NULL or the default of " + column.name() + " does not move with it.");
            }
        }
        List<String> searchTriggers = subject.search.map(FullText::triggers).orElse(List.of());
        for (Rehearsal.Part part : Rehearsal.partsOf(subject.database)) {
            if (firesOnAnyUpdate(part) && !searchTriggers.contains(part.name()) && !removal.drops(part)) {
                findings.loss(
                        "The " + part.label() + " runs for each row, as it gets its " + foreignKey + ":", part.sql());
            }
        }
    }

    private boolean firesOnAnyUpdate(Rehearsal.Part part) {
        if (!part.type().equals("trigger") || !part.table().equalsIgnoreCase(subject.name)) {
            return false;
        }
        SqlToken event = Rehearsal.eventOf(part);
        return event.is("update")
                && !SqlToken.scan(part.sql().substring(event.end())).get(0).is("of");
    }

    @Override
    public void apply(Database database) {
        removal.apply(database);
        ExtractOptions names = new ExtractOptions().table(lookup).foreignKey(foreignKey);
        database.table(subject.name).extract(names, columns.toArray(String[]::new));
    }
}
