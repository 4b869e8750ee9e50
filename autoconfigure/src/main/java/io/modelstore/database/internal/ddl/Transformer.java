package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.SqlErrors;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.ColumnSource;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import io.modelstore.database.internal.search.FullText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Plans and runs a {@link TransformSpec}: with ALTER TABLE where that is enough, and with a {@link Rebuild} first if not. */
public final class Transformer {

    private static final int FIRST_VERSION_WITH_ALTER_COLUMN = 53;

    private final Session session;
    private final Catalog catalog;
    private final String table;
    private final TransformSpec changes;
    private final String alter;

    public Transformer(Session session, String table, TransformSpec changes) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.table = catalog.table(table);
        this.changes = changes;
        this.alter = "ALTER TABLE " + quote(this.table);
    }

    public List<String> plan() {
        CreateTableStatement before = catalog.source(table);
        CreateTableStatement after = new TableEditor(session, table, changes).edit();
        List<String> steps = new ArrayList<>();
        Optional<List<String>> inPlace = inPlace(before, after);
        // The index holds column names, row ids and text, and is made anew if any of them may change.
        boolean rowIdChanges = !after.rowIdAlias().equals(before.rowIdAlias());
        Optional<FullText> search =
                FullText.over(session, table).filter(index -> rowIdChanges || coversChangedColumn(index));
        search.ifPresent(index -> steps.addAll(index.dropStatements()));
        List<String> searchTriggers = search.map(FullText::triggers).orElse(List.of());
        steps.addAll(inPlace.orElseGet(() -> Rebuild.statements(session, table, after, searchTriggers, List.of())));
        drops(steps);
        renames(steps, after);
        search.ifPresent(index ->
                steps.addAll(index.transformed(changes.drops, changes.renames).createStatements(catalog.rowId(table))));
        return steps;
    }

    private boolean coversChangedColumn(FullText index) {
        return index.covers(changes.renames.keySet())
                || index.covers(changes.drops)
                || index.covers(changes.types.keySet());
    }

    public void run() {
        List<String> steps = plan();
        changes.types.forEach((column, type) -> requireExactNumbers(session, table, column, type));
        boolean keysMayBreak = steps.stream().anyMatch(step -> step.startsWith("PRAGMA") || step.startsWith("DROP"));
        if (keysMayBreak) {
            executeCheckingForeignKeys(steps);
        } else {
            execute(steps);
        }
    }

    /** References that were broken before may stay so, but no more may break. */
    private void executeCheckingForeignKeys(List<String> steps) {
        ForeignKeys foreignKeys = new ForeignKeys(session);
        Map<String, Long> brokenBefore = foreignKeys.violations(table);
        execute(steps);
        foreignKeys.violations(table).forEach((problem, count) -> {
            if (count > brokenBefore.getOrDefault(problem, 0L)) {
                throw new DataIntegrityViolationException(
                        "Cannot transform '" + table + "': " + problem + ". Correct that first.");
            }
        });
    }

    private void execute(List<String> steps) {
        try {
            Rebuild.run(session, steps);
        } catch (DataIntegrityViolationException e) {
            throw new DataIntegrityViolationException(refusal(e) + " Correct those rows first.", e);
        } catch (InvalidDataAccessResourceUsageException e) {
            throw new InvalidDataAccessResourceUsageException(
                    refusal(e) + " Drop or change what depends on it first.", e);
        }
    }

    private String refusal(DataAccessException failure) {
        return "Cannot transform '" + table + "': "
                + SqlErrors.reason(failure.getMostSpecificCause()).replace(Rebuild.NEW, table) + ".";
    }

    /** The ALTER TABLE statements that lead from one definition to the other, if there are such. */
    private Optional<List<String>> inPlace(CreateTableStatement before, CreateTableStatement after) {
        CreateTableStatement reached = CreateTableStatement.parse(before.sql(table));
        List<String> steps = new ArrayList<>();
        boolean canAlterColumn = minorVersion() >= FIRST_VERSION_WITH_ALTER_COLUMN;
        for (ColumnSource wanted : after.columns) {
            ColumnSource present = reached.find(wanted.name).orElse(null);
            if (present == null && canAdd(wanted)) {
                steps.add(alter + " ADD COLUMN " + wanted.sql(clause -> true));
                reached.columns.add(wanted);
            } else if (present != null && present.has("not") != wanted.has("not") && canAlterColumn) {
                String change = wanted.has("not") ? "SET NOT NULL" : "DROP NOT NULL";
                steps.add(alter + " ALTER COLUMN " + quote(wanted.name) + " " + change);
                present.remove("not");
                wanted.clauses.stream()
                        .filter(clause -> clause.kind().equals("not"))
                        .forEach(present.clauses::add);
            }
        }
        if (!reached.sql(table).equals(after.sql(table))) {
            return Optional.empty();
        }
        return Optional.of(steps);
    }

    private int minorVersion() {
        String version = requireNonNull(session.text("SELECT sqlite_version()"));
        return Integer.parseInt(version.split("\\.", -1)[1]);
    }

    private static boolean canAdd(ColumnSource column) {
        boolean computed = column.clauses.stream()
                .anyMatch(clause ->
                        clause.sql().startsWith("DEFAULT (") || clause.sql().endsWith(") STORED"));
        if (computed || column.has("primary") || column.has("unique")) {
            return false;
        }
        // Existing rows get the default, or else null, and the column's own rules must allow that.
        if (column.has("default")) {
            return !column.has("references");
        }
        return !column.has("not");
    }

    private void drops(List<String> steps) {
        List<String> dropped = Catalog.folded(changes.drops);
        catalog.indexes(table).stream()
                .filter(index -> index.origin().equals("c") && dropped.containsAll(Catalog.folded(index.columns())))
                .forEach(index -> steps.add("DROP INDEX " + quote(index.name())));
        for (String child : catalog.children(table)) {
            for (ForeignKeySpec key : catalog.foreignKeys(child)) {
                boolean incoming = !child.equals(table) && key.pointsTo(table);
                if (incoming && !Collections.disjoint(dropped, Catalog.folded(key.otherColumns()))) {
                    throw new InvalidDataAccessResourceUsageException("Cannot transform '" + table + "': '" + child
                            + "' refers to " + key.otherColumns() + ". Drop that foreign key first.");
                }
            }
        }
        changes.drops.stream().distinct().forEach(column -> steps.add(alter + " DROP COLUMN " + quote(column)));
    }

    private void renames(List<String> steps, CreateTableStatement source) {
        changes.renames.keySet().forEach(column -> TableEditor.column(table, source, column));
        // Names that take each other's place go through a third one.
        boolean crossing = !Collections.disjoint(
                Catalog.folded(changes.renames.keySet()), Catalog.folded(changes.renames.values()));
        List<String> second = new ArrayList<>();
        changes.renames.forEach((from, to) -> {
            if (crossing) {
                String via = "_modelstore_" + second.size();
                steps.add(renameColumn(from, via));
                second.add(renameColumn(via, to));
            } else {
                steps.add(renameColumn(from, to));
            }
        });
        steps.addAll(second);
    }

    private String renameColumn(String from, String to) {
        return alter + " RENAME COLUMN " + quote(from) + " TO " + quote(to);
    }

    /** SQLite would round a whole number that is too long for the new type. */
    public static void requireExactNumbers(Session session, String table, String column, Affinity type) {
        boolean numeric = type == Affinity.INTEGER || type == Affinity.REAL;
        if (!numeric || new Catalog(session).findColumn(table, column).isEmpty()) {
            return;
        }
        String value = "t." + quote(column);
        String isWhole =
                "typeof(" + value + ") IN ('text', 'integer') AND ltrim(" + value + ", '+-') NOT GLOB '*[^0-9]*'";
        String isTooLong = tooLongCondition("CAST(" + value + " AS NUMERIC)", type);
        long rounded =
                session.number("SELECT count(*) FROM " + quote(table) + " AS t WHERE " + isWhole + " AND " + isTooLong);
        if (rounded > 0) {
            throw new DataIntegrityViolationException("Cannot transform '" + table + "': " + rounded + " numbers in '"
                    + column + "' have more digits than " + type + " can hold. Keep the column as TEXT.");
        }
    }

    private static String tooLongCondition(String number, Affinity type) {
        if (type == Affinity.REAL) {
            return number + " NOT BETWEEN -9007199254740992 AND 9007199254740992";
        }
        // The cast gives a real where an integer would overflow.
        return "typeof(" + number + ") = 'real'";
    }
}
