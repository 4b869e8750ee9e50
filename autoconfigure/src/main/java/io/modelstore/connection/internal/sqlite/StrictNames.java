package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlToken;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/**
 * Makes an unknown name in double quotes an error, where SQLite would take it for a string. The driver has no switch for
 * that, and SQLite's own would also break the views and triggers that a file already has.
 *
 * <p>A name in backticks is never a string, so most statements simply run with those. Where SQLite keeps the text, in
 * the schema or as the label of a result column, the statement runs as written, and its form with backticks is only
 * compiled.
 */
public final class StrictNames {

    private static final Log LOG = LogFactory.getLog("io.modelstore");
    private static final SqlToken NONE = new SqlToken(SqlToken.Kind.SYMBOL, "", 0);

    private final SqlStatement statement;
    private final List<SqlToken> tokens;

    private StrictNames(SqlStatement statement) {
        this.statement = statement;
        this.tokens = statement.tokens();
    }

    /** The text to run for a statement. Throws if it finds an unknown name; if not, running the text will. */
    public static String enforce(Session session, SqlStatement statement) {
        StrictNames names = new StrictNames(statement);
        if (!names.hasDoubtfulName()) {
            return statement.text();
        }
        if (!names.isKeptAsText()) {
            return names.withBackticks();
        }
        names.trials().forEach(trial -> names.compile(session, trial));
        return statement.text();
    }

    /** A part of a statement, with backticks around each name that could be taken for a string. */
    public static String inExpression(String sql) {
        return new StrictNames(SqlStatement.single(sql)).withBackticks();
    }

    /** Whether a script is a dump or a table's rebuild, which repeat the definitions that some file already has. */
    public static boolean repeatsSchema(List<SqlStatement> script) {
        boolean dump = script.size() > 1
                && script.get(0).text().matches("PRAGMA foreign_keys ?= ?OFF")
                && script.get(1).text().equals("BEGIN TRANSACTION");
        return dump || script.stream().anyMatch(each -> each.text().equals("PRAGMA writable_schema = RESET"));
    }

    /** Like {@link #enforce}, but a definition only gets a warning, so that every file's dump can be loaded. */
    public static String enforceInRepeatedSchema(Session session, SqlStatement statement) {
        try {
            return enforce(session, statement);
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!statement.startsWith("create")) {
                throw e;
            }
            LOG.warn("A definition has a string in double quotes, and was kept as it is (" + e.getMessage() + ")");
            return statement.text();
        }
    }

    /** The text to give to JDBC, where it may hold several statements. */
    public static String enforceInJdbc(Session session, String sql) {
        if (sql.indexOf('"') < 0) {
            return sql;
        }
        List<SqlStatement> script = SqlStatement.split(sql);
        boolean repeated = repeatsSchema(script);
        StringBuilder strict = new StringBuilder();
        int copied = 0;
        for (SqlStatement statement : script) {
            StrictNames names = new StrictNames(statement);
            int start = names.at(0).start();
            strict.append(sql, copied, start);
            if (copied == 0) {
                strict.append(enforce(session, statement));
            } else if (!names.hasDoubtfulName() || (repeated && names.isDefinition())) {
                strict.append(statement.text());
            } else {
                // It cannot be compiled before the earlier ones have run.
                strict.append(names.withBackticks());
            }
            copied = start + statement.text().length();
        }
        return strict.append(sql, copied, sql.length()).toString();
    }

    /** Whether SQLite keeps doubtful text of the statement, in the schema or as a label. */
    private boolean isKeptAsText() {
        return !statement.startsWith("explain") && (isDefinition() || hasDoubtfulLabel());
    }

    private boolean isDefinition() {
        return statement.startsWith("create", "alter");
    }

    private boolean hasDoubtfulName() {
        return statement.text().indexOf('"') >= 0
                && (statement.isQuery() || statement.changesRows() || isDefinition())
                && IntStream.range(0, tokens.size()).anyMatch(this::isDoubtful);
    }

    /** Whether a token is in double quotes at a place where a string may stand. */
    private boolean isDoubtful(int index) {
        return at(index).text().startsWith("\"")
                && !at(index + 1).is(".")
                && !at(index - 1).isAnyOf(".", "as", "into", "update", "join", "table")
                && !startsFromClause(index - 1)
                && !at(index - 4).is("raise");
    }

    private boolean startsFromClause(int index) {
        return at(index).is("from") && !at(index - 1).is("distinct");
    }

    /** Whether a doubtful name is part of a longer result column, which SQLite may label with its text. */
    private boolean hasDoubtfulLabel() {
        return IntStream.range(0, tokens.size())
                .anyMatch(i -> at(i).isAnyOf("select", "returning") && hasDoubtfulLabel(i + 1));
    }

    private boolean hasDoubtfulLabel(int firstColumn) {
        int depth = 0;
        for (int i = firstColumn; i < tokens.size(); i++) {
            boolean pastLastColumn = depth < 0 || (depth == 0 && startsFromClause(i));
            if (pastLastColumn) {
                return false;
            }
            boolean alone = depth == 0
                    && (i == firstColumn || at(i - 1).is(","))
                    && (i + 1 == tokens.size() || at(i + 1).isAnyOf(",", "from", "as"));
            if (!alone && isDoubtful(i)) {
                return true;
            }
            depth += nesting(i);
        }
        return false;
    }

    private String withBackticks() {
        StringBuilder sql = new StringBuilder();
        int offset = at(0).start();
        int copied = 0;
        for (int i = 0; i < tokens.size(); i++) {
            if (isDoubtful(i)) {
                sql.append(statement.text(), copied, at(i).start() - offset).append(at(i).withStrictQuotes());
                copied = at(i).end() - offset;
            }
        }
        return sql.append(statement.text().substring(copied)).toString();
    }

    /** Statements whose compiling looks up the names. SQLite puts that off in views, triggers and added columns. */
    private List<String> trials() {
        if (statement.startsWith("alter")) {
            return trialsOfAlterTable();
        }
        if (statement.creates("view")) {
            return List.of("SELECT * FROM (" + part(find("as", 0) + 1, tokens.size()) + ")");
        }
        if (statement.creates("trigger")) {
            return trialsOfTrigger();
        }
        return List.of(withBackticks());
    }

    private List<String> trialsOfAlterTable() {
        int add = find("add", 0);
        String column = at(skip("column", add + 1)).text();
        String from = " FROM " + part(2, add) + ", (SELECT NULL AS " + column + ")";
        List<String> trials = new ArrayList<>(List.of(withBackticks()));
        for (int i = add; i < tokens.size(); i++) {
            if (at(i).isAnyOf("check", "as") && at(i + 1).is("(")) {
                trials.add("SELECT " + part(i + 2, find(")", i + 2)) + from);
            }
        }
        return trials;
    }

    private List<String> trialsOfTrigger() {
        List<String> trials = new ArrayList<>();
        int begin = find("begin", 0);
        int when = find("when", 0);
        if (when < begin) {
            trials.add("SELECT " + part(when + 1, begin));
        }
        for (int start = begin + 1; start < tokens.size() - 1; start = find(";", start) + 1) {
            // Nothing else may be compiled: some pragmas act at that point.
            if (at(start).isAnyOf("select", "values", "with", "insert", "replace", "update", "delete")) {
                trials.add(part(start, find(";", start)));
            }
        }
        return trials;
    }

    /** Some tokens with backticks, and with NULL for what has a meaning only inside a trigger. */
    private String part(int from, int to) {
        List<String> words = new ArrayList<>();
        int i = from;
        while (i < to) {
            if (at(i).unquoted().matches("(?i)new|old") && at(i + 1).is(".")) {
                words.add(" NULL");
                i += 3;
            } else if (at(i).is("raise") && at(i + 1).is("(")) {
                words.add(" NULL");
                i = find(")", i + 2) + 1;
            } else {
                if (at(i).start() > at(i - 1).end()) {
                    words.add(" ");
                }
                words.add(strictText(i));
                i++;
            }
        }
        return String.join("", words);
    }

    private String strictText(int index) {
        return isDoubtful(index) ? at(index).withStrictQuotes() : at(index).text();
    }

    /** The place after an optional keyword. */
    private int skip(String keyword, int index) {
        return at(index).is(keyword) ? index + 1 : index;
    }

    /** Other faults are left to the statement itself: a view may, for one, name a table that is yet to be made. */
    private void compile(Session session, String trial) {
        try {
            session.connection().prepareStatement(trial).close();
        } catch (SQLException e) {
            String reason = SqlErrors.reason(e);
            if (IntStream.range(0, tokens.size())
                    .anyMatch(i -> isDoubtful(i) && reason.equals("no such column: " + at(i).unquoted()))) {
                throw session.failed(e);
            }
        }
    }

    /** The next place of a keyword or symbol outside of brackets, or the end. */
    private int find(String keyword, int from) {
        int depth = 0;
        for (int i = from; i < tokens.size(); i++) {
            if (depth == 0 && at(i).is(keyword) && !at(i - 1).is(".")) {
                return i;
            }
            depth += nesting(i);
        }
        return tokens.size();
    }

    private int nesting(int index) {
        return switch (at(index).text()) {
            case "(" -> 1;
            case ")" -> -1;
            default -> 0;
        };
    }

    private SqlToken at(int index) {
        if (index < 0 || index >= tokens.size()) {
            return NONE;
        }
        return tokens.get(index);
    }
}
