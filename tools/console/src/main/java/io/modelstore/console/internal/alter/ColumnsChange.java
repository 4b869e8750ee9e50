package io.modelstore.console.internal.alter;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.Database;
import io.modelstore.database.Transform;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Renames, retypes, reorders and drops columns, and sets NOT NULL and the primary key, all in one step. */
final class ColumnsChange implements Change {

    private final Subject subject;
    /** In their new order. */
    private final List<ColumnEdit> staying;

    private final List<String> dropped;
    private final List<ColumnEdit> key;
    private final Removal removal;
    private final Transform transform = new Transform();
    private final List<String> steps = new ArrayList<>();

    ColumnsChange(Subject subject, Link form) {
        List<ColumnEdit> edits = ColumnEdit.allIn(subject, form);
        this.subject = subject;
        this.staying = edits.stream()
                .filter(edit -> !edit.drop())
                .sorted(Comparator.comparingDouble(ColumnEdit::rank))
                .toList();
        this.dropped = namesOf(edits.stream().filter(ColumnEdit::drop).toList());
        this.key = staying.stream().filter(ColumnEdit::key).toList();
        if (staying.isEmpty()) {
            throw new Refusal(400, "A table needs a column. Keep at least one.");
        }
        staying.forEach(this::planColumn);
        planTable();
        if (steps.isEmpty()) {
            throw new Refusal(400, "The form shows the table as it is. Change a field first.");
        }
        this.removal = new Removal(subject, dropped);
    }

    private void planColumn(ColumnEdit edit) {
        if (edit.isRenamed()) {
            transform.rename(edit.name(), edit.newName());
            steps.add("rename " + edit.name() + " to " + edit.newName());
        }
        edit.retyping().ifPresent(retyping -> {
            transform.type(edit.name(), retyping.type());
            steps.add("make " + edit.name() + " " + retyping.type());
        });
        if (edit.required() != edit.column().notNull()) {
            transform.notNull(edit.name(), edit.required());
            steps.add((edit.required() ? "refuse" : "allow") + " null in " + edit.name());
        }
    }

    private void planTable() {
        if (!dropped.isEmpty()) {
            transform.drop(dropped.toArray(String[]::new));
            steps.add("drop " + String.join(", ", dropped));
        }
        if (isReordered()) {
            transform.order(namesOf(staying).toArray(String[]::new));
            steps.add("order the columns as " + String.join(", ", namesOf(staying)));
        }
        if (changesKey()) {
            transform.primaryKey(namesOf(key).toArray(String[]::new));
            if (key.isEmpty()) {
                steps.add("remove the primary key");
            } else {
                steps.add("make " + String.join(", ", namesOf(key)) + " the primary key");
            }
        }
    }

    private boolean isReordered() {
        List<Integer> places = staying.stream().map(ColumnEdit::place).toList();
        return !places.equals(places.stream().sorted().toList());
    }

    private boolean changesKey() {
        return !Set.copyOf(namesOf(key)).equals(Set.copyOf(subject.primaryKey));
    }

    private static List<String> namesOf(List<ColumnEdit> edits) {
        return edits.stream().map(ColumnEdit::name).toList();
    }

    @Override
    public String description() {
        return "In " + subject.name + ", " + String.join("; ", steps);
    }

    @Override
    public void inspect(Findings findings) {
        for (String column : dropped) {
            String value = Findings.value(column);
            findings.count("Values of " + column + " that are deleted", value + " NOT NULL", Findings.shown(value))
                    .ifPresent(findings.losses::add);
        }
        removal.inspect(findings);
        for (ColumnEdit edit : staying) {
            edit.retyping().ifPresent(retyping -> retyping.inspect(subject, findings));
            if (edit.required() && !edit.column().notNull()) {
                countNulls(edit, "which NOT NULL refuses", findings).ifPresent(findings.obstacles::add);
            }
        }
        boolean retypesKey = key.stream().anyMatch(edit -> edit.retyping().isPresent());
        if (!key.isEmpty() && (changesKey() || retypesKey)) {
            inspectKey(findings);
        }
        if (changesKey()) {
            noteImplicitReferences(findings);
        }
        if (isReordered()) {
            Preview.warnOfColumnOrder(subject, findings);
        }
    }

    private void inspectKey(Findings findings) {
        findings.requireUnique(
                namesOf(key), key.stream().map(ColumnEdit::newValue).toList());
        ColumnEdit first = key.get(0);
        String type = first.type().isEmpty() ? first.column().type() : first.type();
        if (key.size() == 1 && type.equalsIgnoreCase("INTEGER")) {
            countNulls(first, "which get a new number there", findings).ifPresent(findings.losses::add);
            findings.count(
                            "Values of " + first.name() + " that an INTEGER primary key refuses",
                            "typeof(" + first.newValue() + ") NOT IN ('integer', 'null')",
                            Findings.shown(Findings.value(first.name())))
                    .ifPresent(findings.obstacles::add);
        } else {
            key.forEach(edit -> countNulls(edit, "which the key cannot tell apart", findings)
                    .ifPresent(findings.notes::add));
        }
    }

    /** A foreign key that names no column follows the primary key, wherever that goes. */
    private void noteImplicitReferences(Findings findings) {
        String sql = """
                SELECT DISTINCT t.name FROM sqlite_schema AS t, pragma_foreign_key_list(t.name) AS k
                WHERE t.type = 'table' AND k."table" = ? COLLATE NOCASE AND k."to" IS NULL""";
        for (String child : findings.session.list(sql, row -> row.getString(1), subject.name)) {
            findings.loss("The table " + child + " refers to the primary key, whichever columns that has. Its rows"
                    + " would point to other rows than now; if any would point to none, the change is refused.");
        }
    }

    private Optional<Findings.Finding> countNulls(ColumnEdit edit, String consequence, Findings findings) {
        List<String> firstValues = subject.columns.stream()
                .limit(3)
                .map(column -> Findings.value(column.name()))
                .toList();
        return findings.count(
                "Rows with null in " + edit.name() + ", " + consequence,
                Findings.value(edit.name()) + " IS NULL",
                Findings.shown(firstValues));
    }

    @Override
    public void apply(Database database) {
        removal.apply(database);
        database.table(subject.name).transform(transform);
    }
}
