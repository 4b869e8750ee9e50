package io.modelstore.connection.internal.postgres;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statements whose answers nobody waits for. They go to the server in front of the next one, in the same round trip. */
final class Pipeline {

    static final String SAVEPOINT = "SAVEPOINT ";

    private enum Kind {
        /** It only marks a place or sets an option, and cannot fail by itself. */
        CONTROL,
        /** It changes nothing, and is of use only to the statement after it. */
        CHECK,
        /** An expression to select, whose effect no rollback undoes. */
        CALL,
        WORK
    }

    private record Held(String sql, List<@Nullable Object> arguments, Kind kind) {}

    private final List<Held> held = new ArrayList<>();

    void addControl(String sql) {
        held.add(new Held(sql, List.of(), Kind.CONTROL));
    }

    void addCheck(String sql) {
        held.add(new Held(sql, List.of(), Kind.CHECK));
    }

    void addWork(String sql, @Nullable Object[] arguments) {
        held.add(new Held(sql, Arrays.asList(arguments), Kind.WORK));
    }

    void addCall(String expression, @Nullable Object[] arguments) {
        held.add(new Held(expression, Arrays.asList(arguments), Kind.CALL));
    }

    /** Whether it holds this setting, then nothing but calls and checks, and then one statement with work. */
    boolean isOneStatementAfter(String setting) {
        int last = held.size() - 1;
        if (last < 1 || !held.get(0).sql.equals(setting) || held.get(last).kind != Kind.WORK) {
            return false;
        }
        return held.subList(1, last).stream()
                .allMatch(between -> between.kind == Kind.CALL || between.kind == Kind.CHECK);
    }

    /** Puts a call in place of the first statement. */
    void replaceFirst(String expression) {
        held.set(0, new Held(expression, List.of(), Kind.CALL));
    }

    /** The number of statements. Calls that follow each other share one. */
    int size() {
        int statements = 0;
        for (int i = 0; i < held.size(); i++) {
            if (!sharesWithPrevious(i)) {
                statements++;
            }
        }
        return statements;
    }

    private boolean sharesWithPrevious(int index) {
        return index > 0 && index < held.size() && isCall(index) && isCall(index - 1);
    }

    private boolean isCall(int index) {
        return held.get(index).kind == Kind.CALL;
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    boolean hasWork() {
        for (Held statement : held) {
            if (statement.kind == Kind.CALL || statement.kind == Kind.WORK) {
                return true;
            }
        }
        return false;
    }

    /** The name of a held savepoint after which comes nothing that a rollback would undo, or null. */
    @Nullable
    String lastSavepoint() {
        int last = held.size() - 1;
        while (last >= 0 && isCall(last)) {
            last--;
        }
        if (last < 0 || !held.get(last).sql.startsWith(SAVEPOINT)) {
            return null;
        }
        return held.get(last).sql.substring(SAVEPOINT.length());
    }

    /** Takes the last statement back if it is this one. */
    boolean cancelLast(String sql) {
        if (held.isEmpty() || !held.get(held.size() - 1).sql.equals(sql)) {
            return false;
        }
        held.remove(held.size() - 1);
        return true;
    }

    /** Drops all that follow this statement, and tells whether it was there. If not, all are dropped. */
    boolean dropAfter(String sql) {
        while (!held.isEmpty() && !held.get(held.size() - 1).sql.equals(sql)) {
            held.remove(held.size() - 1);
        }
        return !held.isEmpty();
    }

    void clear() {
        held.clear();
    }

    /** The held statements and then this one, which may be empty. */
    String before(String sql) {
        if (held.isEmpty()) {
            return sql;
        }
        StringBuilder all = new StringBuilder();
        for (int i = 0; i < held.size(); i++) {
            if (isCall(i) && !sharesWithPrevious(i)) {
                all.append("SELECT ");
            }
            all.append(held.get(i).sql).append(sharesWithPrevious(i + 1) ? ',' : ';');
        }
        return all.append(sql).toString();
    }

    /** The arguments of the held statements, and then these. */
    @Nullable
    Object[] before(@Nullable Object[] arguments) {
        if (!hasWork()) {
            return arguments;
        }
        List<@Nullable Object> all = new ArrayList<>();
        held.forEach(statement -> all.addAll(statement.arguments));
        all.addAll(Arrays.asList(arguments));
        return all.toArray();
    }
}
