package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.legacy.ColumnForm;
import io.modelstore.mapping.internal.legacy.IdCounter;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.mapping.internal.legacy.TextOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays models over tables that we did not create. Those keep their definition, so the codecs adapt instead. */
final class ForeignTables {
    private static final String SEQUENCE =
            "SELECT seqrelid::regclass::text FROM pg_sequence WHERE seqrelid = to_regclass(?::text)";

    private static final String SEQUENCE_IN_DEFAULT = """
            SELECT s.seqrelid::regclass::text FROM pg_attribute AS a
            JOIN pg_attrdef AS e ON e.adrelid = a.attrelid AND e.adnum = a.attnum
            JOIN pg_depend AS d ON d.classid = 'pg_attrdef'::regclass AND d.objid = e.oid
            JOIN pg_sequence AS s ON d.refclassid = 'pg_class'::regclass AND s.seqrelid = d.refobjid
            WHERE a.attrelid = ?::bigint::oid AND a.attname = ?::name""";

    private ForeignTables() {}

    static LegacyTable describe(Session session, EntityType entity) {
        CatalogTable table = CatalogTable.of(session, entity.table());
        Map<String, ColumnForm> forms = new HashMap<>();
        Map<String, TextOrder> orders = new HashMap<>();
        for (Column own : entity.columns()) {
            CatalogColumn column = table.column(own.name()).orElse(null);
            if (column == null) {
                continue;
            }

            Property property = own.property();
            NativeType type =
                    table.nativeColumn(column.name()).map(NativeColumn::type).orElse(null);
            forms.put(fold(own.name()), new ForeignColumn(column, type, property != null && property.isJpaMapped()));
            if ("C".equals(column.collation())) {
                orders.put(fold(own.name()), TextOrder.BYTES);
            }
        }

        List<IdCounter> counters = entity.id().isInteger()
                ? IdCounter.candidates(entity.type().getRawClass(), entity.id().property(), entity.table())
                : List.of();
        String sequence = sequenceOf(session, table, entity, counters);
        IdCounter counter = sequence == null ? counterIn(session, counters) : null;
        return new LegacyTable(forms, orders, entity.id().columnNames(), counter, sequence, false);
    }

    /** The sequence in the id's default, or else the first that Hibernate may use. Each of its numbers ends a block. */
    private static @Nullable String sequenceOf(
            Session session, CatalogTable table, EntityType entity, List<IdCounter> candidates) {
        String inDefault = session.text(
                SEQUENCE_IN_DEFAULT,
                table.oid(),
                physical(entity.id().columnNames().get(0)));
        Stream<@Nullable String> hibernates = candidates.stream()
                .filter(counter -> counter.row() == null)
                .map(counter -> session.text(SEQUENCE, quote(counter.table())));
        return inDefault != null
                ? inDefault
                : hibernates.filter(Objects::nonNull).findFirst().orElse(null);
    }

    /** The first of the tables in which Hibernate may count the ids that the schema has. */
    private static @Nullable IdCounter counterIn(Session session, List<IdCounter> candidates) {
        return candidates.stream()
                .filter(counter -> CatalogTable.find(session, counter.table())
                        .flatMap(table -> table.column(counter.column()))
                        .isPresent())
                .findFirst()
                .orElse(null);
    }
}
