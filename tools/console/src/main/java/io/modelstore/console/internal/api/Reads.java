package io.modelstore.console.internal.api;

import io.modelstore.console.internal.edit.RowWriter;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.console.internal.read.Page;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Answers one GET, from the live database or a snapshot. */
final class Reads {

    private static final int MOST_MEGABYTES = 32;

    private final Database database;
    private final Request request;
    private final Link link;
    private final boolean writable;

    private long bytesOnPage;

    Reads(Database database, Request request, boolean writable) {
        this.database = database;
        this.request = request;
        this.link = request.link();
        this.writable = writable;
    }

    Response respond(Address address) {
        return switch (address.kind()) {
            case TABLES -> tables();
            case ROWS -> rows(address.table());
            case ROW -> row(address);
        };
    }

    private Response tables() {
        Parameters.allowOnly(link, List.of("snapshot"));
        ModelTables models = ModelTables.of(database);
        List<Map<String, @Nullable Object>> tables = new ArrayList<>();
        database.tables().forEach(table -> tables.add(describe(table.name(), "table", models)));
        database.views().forEach(view -> tables.add(describe(view.name(), "view", models)));
        return Json.answer(200, Map.of("tables", tables));
    }

    private Map<String, @Nullable Object> describe(String name, String type, ModelTables models) {
        Map<String, @Nullable Object> table = new LinkedHashMap<>();
        table.put("name", name);
        table.put("type", type);
        table.put("url", request.urlOf(link.to(Address.ofRows(name))));
        table.put("model", models.ownerOf(name).map(ModelTables.Model::table).orElse(null));
        table.put(
                "writable", writable && new RowWriter(database, name).obstacle().isEmpty());
        try {
            Selection all = allRows(name);
            table.put("key", all.key);
            table.put("columns", all.columns.stream().map(Reads::describe).toList());
        } catch (InvalidDataAccessResourceUsageException brokenViewOrMissingModule) {
            table.put("key", List.of());
            table.put("columns", List.of());
            table.put("error", brokenViewOrMissingModule.getMessage());
        }
        return table;
    }

    private static Map<String, Object> describe(ColumnInfo info) {
        Map<String, Object> column = new LinkedHashMap<>();
        column.put("name", info.name());
        column.put("type", info.type());
        column.put("notNull", info.notNull());
        column.put("generated", info.generated());
        return column;
    }

    private Selection allRows(String table) {
        return new Selection(new Sandbox(database), link.to("table").plus("name", table));
    }

    private Response rows(String table) {
        Budget budget = Budget.forPage();
        Parameters.checkForRows(link);
        int size = Parameters.size(link);
        Link tablePage = new Link("table", link.parameters()).plus("name", table);
        Selection selection = new Selection(new Sandbox(database), tablePage);
        Parameters.checkColumns(link, selection);
        Page<Map<String, @Nullable Object>> page = selection.pageInSteps(size, budget, row -> counted(row, size));
        Map<String, @Nullable Object> content = new LinkedHashMap<>();
        content.put("rows", page.rows());
        content.put("next", null);
        Link next = page.next();
        if (next != null) {
            content.put(
                    "next",
                    request.urlOf(
                            new Link(Address.ofRows(table), next.without("name").parameters())));
        }
        return Json.answer(200, content);
    }

    /** A page is held in memory, which the application needs too. */
    private Map<String, @Nullable Object> counted(Map<String, Object> row, int size) {
        bytesOnPage += row.values().stream().mapToLong(Cell::size).sum();
        if (size > 1 && bytesOnPage > MOST_MEGABYTES << 20) {
            throw new Refusal(400, "This page holds more than " + MOST_MEGABYTES + " MB. Ask for a smaller 'size'.");
        }
        return Json.row(row);
    }

    private Response row(Address address) {
        Parameters.allowOnly(link, List.of("snapshot"));
        Map<String, Object> key = address.keyBy(allRows(address.table()).key);
        return Json.oneRow(new RowWriter(database, address.table()).read(key));
    }
}
