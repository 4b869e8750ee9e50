package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.sql.LinkWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Inserts, updates and deletes any number of links with one statement each. */
final class PostgresLinkWriter implements LinkWriter {

    private record Write(GivenRows given, GivenRows.Statement statement) {
        void run(Session session, List<@Nullable Object[]> rows) {
            given.run(session, statement, rows);
        }
    }

    private final String table;
    private final GivenRows.Refusal refusal;
    private final List<NativeColumn> place;
    private final List<NativeColumn> content = new ArrayList<>();
    private final Write insert;
    private final Write update;
    private final Write delete;

    PostgresLinkWriter(EntityType holder, Relation relation) {
        Pairs pairs = holder.pairsOf(relation);
        this.table = quote(pairs.table());
        this.refusal = (row, column, reason) -> new InvalidDataAccessApiUsageException(
                "Cannot save a key of " + holder.name() + "." + relation.name() + ": " + reason.getMessage() + ".");
        this.place = new ArrayList<>(NativeColumn.ofKey(pairs.holderColumns(), holder.id()));
        place.add(new NativeColumn("position", NativeType.BIGINT));
        Codec mapKey = relation.mapKey();
        content.add(
                mapKey == null
                        ? new NativeColumn("key", NativeType.TEXT)
                        : NativeColumn.of("key", mapKey, /* key= */ true));
        content.addAll(
                NativeColumn.ofKey(pairs.targetColumns(), relation.target().id()));
        this.insert = insertion();
        this.update = change();
        this.delete = deletion();
    }

    private Write insertion() {
        List<NativeColumn> columns = both(place, content);
        GivenRows given = new GivenRows(columns, refusal);
        return new Write(
                given, given.statement(rows -> "INSERT INTO " + table + " (" + quoteAll(names(columns)) + ") " + rows));
    }

    private Write change() {
        GivenRows given = new GivenRows(both(content, place), refusal);
        String assignments = "(" + quoteAll(names(content)) + ") = " + row(given, 0, content.size());
        String condition = isAtPlace(given, content.size());
        return new Write(
                given,
                given.statement(rows ->
                        "UPDATE " + table + " AS t SET " + assignments + " FROM (" + rows + ") AS g" + condition));
    }

    private Write deletion() {
        GivenRows given = new GivenRows(place, refusal);
        String condition = isAtPlace(given, 0);
        return new Write(
                given, given.statement(rows -> "DELETE FROM " + table + " AS t USING (" + rows + ") AS g" + condition));
    }

    private String isAtPlace(GivenRows given, int first) {
        return " WHERE (" + qualifyAll("t", names(place)) + ") = " + row(given, first, place.size());
    }

    private static String row(GivenRows given, int first, int count) {
        return "("
                + String.join(
                        ", ", given.parts(IntStream.range(first, first + count).toArray())) + ")";
    }

    private static List<NativeColumn> both(List<NativeColumn> first, List<NativeColumn> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static List<String> names(List<NativeColumn> columns) {
        return columns.stream().map(NativeColumn::name).toList();
    }

    @Override
    public void insert(Session session, List<@Nullable Object[]> rows) {
        insert.run(session, rows);
    }

    @Override
    public void update(Session session, List<@Nullable Object[]> rows) {
        update.run(session, rows);
    }

    @Override
    public void delete(Session session, List<@Nullable Object[]> rows) {
        delete.run(session, rows);
    }
}
