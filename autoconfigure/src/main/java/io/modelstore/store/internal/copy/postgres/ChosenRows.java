package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.qualifyAll;

import io.modelstore.schema.internal.postgres.NativeWriter;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The rows that a partial copy holds: those with given ids, and those that are deleted with them, such as links. */
final class ChosenRows {

    private static final BoundSql NONE = new BoundSql("false", List.of());

    private final Map<String, Collection<Object>> ids = new HashMap<>();

    ChosenRows(Map<String, ? extends Collection<Object>> idsByTable) {
        idsByTable.forEach((table, ofTable) -> ids.put(fold(table), ofTable));
    }

    /** A condition on {@code t}. */
    BoundSql conditionOn(ServerTable table) {
        TableLayout layout = table.layout();
        Collection<Object> own = ids.get(fold(layout.name()));
        if (own != null) {
            return among(table, layout.primaryKey(), own);
        }
        for (Reference reference : layout.references()) {
            Collection<Object> holders = ids.get(fold(reference.target()));
            if (holders != null && reference.actions().startsWith(" ON DELETE CASCADE")) {
                return among(table, reference.columns(), holders);
            }
        }
        return NONE;
    }

    /** Each column's values travel as one array. */
    private static BoundSql among(ServerTable table, List<String> names, Collection<Object> keys) {
        if (names.isEmpty()) {
            return NONE;
        }
        List<ServerColumn> columns = table.columnsNamed(names);
        List<List<String>> texts = keys.stream()
                .map(ChosenRows::textsOf)
                .filter(parts -> parts.size() == names.size())
                .toList();
        StringJoiner arrays = new StringJoiner(", ");
        List<Object> arguments = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            int part = i;
            arrays.add("?::text[]::" + columns.get(i).bareType() + "[]");
            arguments.add(texts.stream().map(parts -> parts.get(part)).toArray(String[]::new));
        }
        return new BoundSql("(" + qualifyAll("t", names) + ") IN (SELECT * FROM unnest(" + arrays + "))", arguments);
    }

    /** None for an id that no row on the server can have, as a failed save may have noted. */
    private static List<String> textsOf(Object key) {
        List<?> parts = key instanceof List<?> compound ? compound : List.of(key);
        List<String> texts = parts.stream().map(NativeWriter::inputText).toList();
        return texts.stream().anyMatch(text -> text.contains("\0")) ? List.of() : texts;
    }
}
