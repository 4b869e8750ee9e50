package io.modelstore.console.internal.read;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.console.internal.http.Refusal;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides whether typed SQL only reads this database, going by the program that SQLite compiles from it. */
public final class TypedSql {

    private static final Set<String> SEARCH_FUNCTIONS =
            Set.of("match", "bm25", "highlight", "snippet", "offsets", "matchinfo");
    private static final Pattern HARMLESS_MODULE = Pattern.compile(
            "jsonb?_(each|tree)|fts[345]|rtree(_i32)?|pragma_(table_x?info|index_x?info|index_list|foreign_key_list)");

    private record Step(String opcode, long database, String operand) {}

    private TypedSql() {}

    static void check(Session session, String sql) {
        // Some pragmas act as they are compiled, so not even EXPLAIN may see anything but a query.
        String query = sql.replaceFirst("(?i)^explain\\s+(query\\s+plan\\s+)?", "");
        SqlStatement statement = SqlStatement.single(query);
        if (!statement.isQuery() || statement.startsWith("explain")) {
            throw new Refusal(400, "The console only reads. Write a SELECT.");
        }
        if (!statement.parameters().isEmpty()) {
            throw new Refusal(
                    400,
                    "Nothing fills the parameters " + statement.parameters() + ". Write their values into the SQL.");
        }
        checkModules(session, query);
        Set<String> builtIn = Set.copyOf(session.list(
                "SELECT name FROM pragma_function_list GROUP BY name HAVING max(builtin)", row -> row.getString(1)));
        for (Step step : session.list(
                "EXPLAIN " + query,
                row -> new Step(row.getString(2), row.getLong(3), Objects.toString(row.getString(6), "")))) {
            if (step.opcode.equals("Transaction") && step.database != 0) {
                throw new Refusal(400, "The console reads only this database, and none that is attached to it.");
            }
            String function = step.operand.replaceFirst("\\(-?\\d+\\)$", "");
            if (step.opcode.matches("Function|PureFunc|AggStep1?")
                    && (function.equals("load_extension")
                            || !(builtIn.contains(function) || SEARCH_FUNCTIONS.contains(function)))) {
                throw new Refusal(400, "The console does not call " + function + "(). Use SQLite's own functions.");
            }
        }
    }

    /** A virtual table can be used by its module's name alone, and some read raw pages or files. */
    private static void checkModules(Session session, String query) {
        Set<String> modules =
                new HashSet<>(session.list("SELECT lower(name) FROM pragma_module_list", row -> row.getString(1)));
        modules.addAll(session.list("SELECT 'pragma_' || name FROM pragma_pragma_list", row -> row.getString(1)));
        boolean attached = session.number("SELECT count(*) FROM pragma_database_list WHERE seq > 1") > 0;
        for (String word : query.toLowerCase(Locale.ROOT).split("\\W+", -1)) {
            if (modules.contains(word)
                    && (!HARMLESS_MODULE.matcher(word).matches() || (attached && word.startsWith("pragma_")))) {
                throw new Refusal(400, "The console does not open " + word + ". Select from tables and views.");
            }
        }
    }
}
