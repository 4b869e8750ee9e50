package io.modelstore.store.internal;

import static io.modelstore.connection.internal.SqlText.quote;

import io.modelstore.connection.internal.TextFunctions;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Slot;
import java.util.ArrayList;
import java.util.List;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;

/** Turns a {@link Sort} into SQL. Only names that the model has are accepted, so a sort cannot carry SQL. */
final class Ordering {

    private Ordering() {}

    /** The ORDER BY terms. The row id comes last, so that pages neither repeat nor skip a model. */
    static String terms(TableSql table, Sort sort) {
        EntityType entity = table.entity;
        List<String> terms = new ArrayList<>();
        for (Sort.Order order : sort) {
            Slot slot = entity.slot(order.getProperty()).orElseThrow(() -> unknown(entity, order.getProperty()));
            if (slot.relation() != null && slot.relation().isMany()) {
                throw Failures.misuse(entity, "'" + slot.path() + "' holds many models. Sort by a single value.");
            }
            for (Column column : entity.columnsOf(slot)) {
                terms.add(term(table.name + "." + quote(column.name()), column.codec(), order));
            }
        }
        terms.add(table.name + "._rowid_");
        return String.join(", ", terms);
    }

    private static String term(String expression, Codec codec, Sort.Order order) {
        String key = order.isIgnoreCase() && codec.kind().equals("text")
                ? TextFunctions.FOLD + "(" + expression + ")"
                : Comparisons.ordered(expression, codec);
        return key
                + (order.isAscending() ? "" : " DESC")
                + switch (order.getNullHandling()) {
                    case NULLS_FIRST -> " NULLS FIRST";
                    case NULLS_LAST -> " NULLS LAST";
                    case NATIVE -> "";
                };
    }

    private static InvalidDataAccessApiUsageException unknown(EntityType entity, String property) {

        return Failures.misuse(
                entity,
                "it has no property '" + property + "' to sort by. " + Suggestions.forName(property, entity.paths()));
    }
}
