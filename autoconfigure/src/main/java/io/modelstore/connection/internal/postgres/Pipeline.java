package io.modelstore.connection.internal.postgres;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Statements whose answers nobody waits for. They go to the server in front of the next one, in the same round trip. */
final class Pipeline {

    /** One that only marks a place or sets an option has no work in it, and cannot fail by itself. */
    private record Held(String sql, List<@Nullable Object> arguments, boolean hasWork) {}

    private final List<Held> held = new ArrayList<>();

    void addControl(String sql) {
        held.add(new Held(sql, List.of(), false));
    }

    void addWork(String sql, @Nullable Object[] arguments) {
        held.add(new Held(sql, Arrays.asList(arguments), true));
    }

    int size() {
        return held.size();
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    boolean hasWork() {
        return held.stream().anyMatch(Held::hasWork);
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
        held.forEach(statement -> all.append(statement.sql).append(';'));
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
