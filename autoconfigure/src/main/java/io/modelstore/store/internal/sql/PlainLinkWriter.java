package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Pairs;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Updates and deletes link by link, which suits an engine that runs in the same process. */
final class PlainLinkWriter implements LinkWriter {

    private final BulkInsert insert;
    private final String update;
    private final String delete;

    PlainLinkWriter(Pairs pairs) {
        String table = quote(pairs.table());
        List<String> place = Stream.concat(pairs.holderColumns().stream(), Stream.of("position"))
                .toList();
        List<String> content =
                Stream.concat(Stream.of("key"), pairs.targetColumns().stream()).toList();
        this.insert = new BulkInsert(
                pairs.table(), Stream.concat(place.stream(), content.stream()).toList(), "");
        this.update = "UPDATE " + table + " SET (" + quoteAll(content) + ") = (" + SqlText.placeholders(content.size())
                + ") WHERE " + Keys.equalsParameters(table, place);
        this.delete = "DELETE FROM " + table + " WHERE " + Keys.equalsParameters(table, place);
    }

    @Override
    public void insert(Session session, List<@Nullable Object[]> rows) {
        insert.run(session, rows);
    }

    @Override
    public void update(Session session, List<@Nullable Object[]> rows) {
        rows.forEach(row -> session.update(update, row));
    }

    @Override
    public void delete(Session session, List<@Nullable Object[]> rows) {
        rows.forEach(row -> session.update(delete, row));
    }
}
