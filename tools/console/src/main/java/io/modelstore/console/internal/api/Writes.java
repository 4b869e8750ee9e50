package io.modelstore.console.internal.api;

import io.modelstore.console.internal.edit.Refusals;
import io.modelstore.console.internal.edit.RowWriter;
import io.modelstore.console.internal.edit.StoredRow;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.database.Database;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Answers one POST, PATCH or DELETE that is allowed to write. */
final class Writes {

    private static final Pattern TAG = Pattern.compile("(W/)?\"[^\"]*\"");

    private final Database database;
    private final Request request;
    private final Address address;
    private final RowWriter writer;

    Writes(Database database, Request request, Address address) {
        this.database = database;
        this.request = request;
        this.address = address;
        this.writer = new RowWriter(database, address.table());
    }

    Response respond() {
        Optional<Refusal> obstacle = writer.obstacle();
        if (obstacle.isPresent()) {
            throw obstacle.get();
        }
        if (address.kind() == Address.Kind.ROWS) {
            return insert();
        }
        Map<String, Object> key = address.keyBy(database.table(address.table()).primaryKey());
        if (request.method().equals("DELETE")) {
            writer.delete(key, expectedFingerprint(key));
            return new Response(204, Map.of(), out -> {});
        }
        Map<String, @Nullable Object> values = SentRows.single(request.bytes());
        return Json.oneRow(writer.update(key, values, expectedFingerprint(key)));
    }

    private Response insert() {
        List<StoredRow> stored = writer.insert(SentRows.array(request.bytes()));
        Response created = Json.answer(
                201,
                Map.of(
                        "rows",
                        stored.stream().map(row -> Json.row(row.values())).toList()));
        if (stored.size() != 1) {
            return created;
        }
        StoredRow row = stored.get(0);
        return created.withHeader(
                        "Location",
                        request.base()
                                + Address.ofRow(address.table(), row.key().values()))
                .withHeader("ETag", Json.tagOf(row));
    }

    /** Null if any will do. The writer compares it again within its transaction. */
    private @Nullable String expectedFingerprint(Map<String, Object> key) {
        List<String> headers = request.headers().get("If-Match");
        if (headers == null || headers.equals(List.of("*"))) {
            return null;
        }
        List<String> tags = List.of(StringUtils.tokenizeToStringArray(String.join(",", headers), ","));
        if (tags.isEmpty() || !tags.stream().allMatch(TAG.asMatchPredicate())) {
            throw new Refusal(400, "If-Match holds no ETag. Send the row's as it came, with its double quotes.");
        }
        StoredRow row = writer.find(key);
        if (!tags.contains(Json.tagOf(row))) {
            throw Refusals.stale();
        }
        return row.fingerprint();
    }
}
