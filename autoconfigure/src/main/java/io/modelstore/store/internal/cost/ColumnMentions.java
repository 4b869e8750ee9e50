package io.modelstore.store.internal.cost;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the places at which a statement's conditions and order name the columns of models. */
final class ColumnMentions {

    /**
     * One such place.
     *
     * @param entity the table
     * @param column the column's index
     * @param text the name as it is written, with its qualifier
     * @param start its offset in the SQL
     */
    record Mention(EntityType entity, int column, String text, int start) {

        Codec codec() {
            return entity.columns().get(column).codec();
        }
    }

    private final String sql;
    private final List<SqlToken> tokens;
    /** By folded name or alias, in the order in which the statement names them. */
    private final Map<String, EntityType> tables = new LinkedHashMap<>();

    private ColumnMentions(String sql, List<EntityType> entities) {
        this.sql = sql;
        this.tokens = SqlToken.scan(sql);
        for (int i = 1; i < tokens.size(); i++) {
            if (tokens.get(i - 1).isAnyOf("FROM", "JOIN", "UPDATE", ",") && !isAt(i + 1, ".")) {
                noteTable(i, entities);
            }
        }
    }

    /** Columns of other tables than these are passed over. */
    static List<Mention> in(String sql, List<EntityType> entities) {
        return new ColumnMentions(sql, entities).find();
    }

    private void noteTable(int at, List<EntityType> entities) {
        int alias = isAt(at + 1, "AS") ? at + 2 : at + 1;
        for (EntityType entity : entities) {
            if (SqlText.fold(entity.table()).equals(nameAt(at))) {
                tables.put(nameAt(at), entity);
                // A keyword may be taken for an alias, but then qualifies no column.
                tables.put(nameAt(alias), entity);
            }
        }
    }

    private List<Mention> find() {
        List<Mention> mentions = new ArrayList<>();
        boolean pastSelectList = false;
        for (int i = 1; i < tokens.size(); i++) {
            pastSelectList = pastSelectList || tokens.get(i).isAnyOf("WHERE", "ON", "ORDER");
            if (pastSelectList && tokens.get(i).isName() && !isAt(i + 1, ".") && !isAt(i + 1, "(")) {
                mentionAt(i).ifPresent(mentions::add);
            }
        }
        return mentions;
    }

    private Optional<Mention> mentionAt(int at) {
        boolean qualified = isAt(at - 1, ".");
        int start = tokens.get(qualified ? at - 2 : at).start();
        String text = sql.substring(start, tokens.get(at).end());
        Stream<EntityType> candidates =
                qualified ? Stream.ofNullable(tables.get(nameAt(at - 2))) : tables.values().stream();
        return candidates
                .filter(entity -> entity.columnIndex(nameAt(at)) >= 0)
                .findFirst()
                .map(entity -> new Mention(entity, entity.columnIndex(nameAt(at)), text, start));
    }

    private boolean isAt(int at, String keyword) {
        return at < tokens.size() && tokens.get(at).is(keyword);
    }

    private String nameAt(int at) {
        return at < tokens.size() ? SqlText.fold(tokens.get(at).unquoted()) : "";
    }
}
