package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.SchemaMode;
import io.modelstore.Searchable;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.database.SearchOptions;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.annotation.Id;
import org.springframework.jdbc.core.JdbcTemplate;

/** A search finds the right rows, whoever wrote or moved them. */
@SqliteOnly
class SearchIndexTest extends StoreFixture {

    record Note(Long id, @Searchable String text) {}

    record Page(String id, @Searchable String text) {}

    record Place(int shelf, String slot) {}

    record Box(@Id Place place, @Searchable String text) {}

    record Post(
            Long id,
            @Indexed(unique = true) String slug,
            @Searchable String text) {}

    record Folder(Long id, List<Note> notes) {}

    @Test
    void rawQueriesHaveColumnsAndNear() {
        Note once = store.save(new Note(1L, "北京的秋天 and a long way round to Große Straße"));
        store.save(new Note(2L, "北京，北京 Straße große"));

        assertThat(store.table(Note.class)
                        .searchRaw("c0:straß* AND NEAR(\"北京\"秋天, 1)")
                        .list())
                .containsExactly(once);
    }

    @Test
    void aSaveIndexesNestedModelsToo() {
        store.save(new Folder(
                1L,
                LongStream.range(0, 600).mapToObj(id -> new Note(id, "Łódź")).toList()));

        assertThat(column("select rowid from _modelstore_search_Note('lodz')")).hasSize(600);
    }

    @Test
    void dumpAndReload() throws IOException {
        List<String> fruit = List.of("apple", "banana", "cherry");
        for (int i = 0; i < fruit.size(); i++) {
            store.save(new Note(i + 1L, fruit.get(i)));
            store.save(new Page("p" + i, fruit.get(i)));
            store.save(new Box(new Place(i, "a"), fruit.get(i)));
        }
        database.executeScript(
                "delete from Note where id = 1; delete from Page where id = 'p0'; delete from Box where shelf = 0");

        reloadFromDump();

        assertThat(found(Note.class, "banana")).containsExactly(new Note(2L, "banana"));
        assertThat(found(Page.class, "banana")).containsExactly(new Page("p1", "banana"));
        assertThat(found(Box.class, "banana")).containsExactly(new Box(new Place(1, "a"), "banana"));
        store.save(new Page("p1", "date"));
        assertThat(found(Page.class, "banana")).isEmpty();
        assertThat(found(Page.class, "cherry")).containsExactly(new Page("p2", "cherry"));
    }

    @Test
    void replaceFromPlainSql() throws IOException {
        store.saveAll(List.of(new Post(1L, "a", "apple"), new Post(2L, "b", "Łódź"), new Post(3L, "c", "cherry")));

        sqlite3("""
                insert or replace into Post (id, slug, text) values (1, 'a', 'date');
                insert or replace into Post (id, slug, text) values (4, 'b', 'elder');
                insert or ignore into Post (id, slug, text) values (4, 'b', 'ignored');
                update or replace Post set rowid = 3 where id = 1;
                """);
        assertThat(store.table(Post.class)
                        .searchRaw("apple OR lodz OR cherry OR ignored")
                        .count())
                .isZero();
        assertThat(found(Post.class, "date")).containsExactly(new Post(3L, "a", "date"));

        store.save(new Post(2L, "z", "fig"));
        assertThat(found(Post.class, "lodz")).isEmpty();
        assertThat(found(Post.class, "elder")).containsExactly(new Post(4L, "b", "elder"));
        assertThat(sqlite3("""
                        insert into _modelstore_search_Post (_modelstore_search_Post) values ('integrity-check');
                        pragma integrity_check;
                        """)).isEqualTo("ok");
    }

    @Test
    void anotherProgramsTable() {
        database.executeScript("""
                create table Page (id text collate nocase unique, text text);
                insert into Page values ('a', 'apple'), ('b', 'banana'), ('c', 'Tromsø');
                """);
        assertThat(found(Page.class, "tromso")).containsExactly(new Page("c", "Tromsø"));

        database.executeScript("delete from Page where id = 'a'; replace into Page values ('B', 'date'); vacuum");

        assertThat(found(Page.class, "banana")).isEmpty();
        assertThat(found(Page.class, "date")).containsExactly(new Page("B", "date"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void rowsThatSqlite3WroteAreFoundByTheSameRules(boolean readOnly) throws IOException {
        Page saved = store.save(new Page("a", "北京"));
        reopenAs(readOnly);

        sqlite3("insert into Page values ('b', '我喜欢北京的秋天'), ('c', 'Tromsø');");
        assertThat(found(Page.class, "北京")).containsExactlyInAnyOrder(saved, new Page("b", "我喜欢北京的秋天"));
        assertThat(store.table(Page.class).search("tromso").stream()).containsExactly(new Page("c", "Tromsø"));

        sqlite3("update Page set text = 'Łódź' where id = 'c'; delete from Page where id = 'b';");
        assertThat(found(Page.class, "北京")).containsExactly(saved);
        assertThat(found(Page.class, "tromso")).isEmpty();
        assertThat(found(Page.class, "lodz")).containsExactly(new Page("c", "Łódź"));
    }

    @ParameterizedTest
    @CsvSource({"UPDATE, false", "UPDATE, true", "VALIDATE, false", "VALIDATE, true"})
    void aReleasedIndexThatADumpHasSpoilt(SchemaMode mode, boolean readOnly) throws IOException {
        close();
        try (InputStream released = getClass().getResourceAsStream("/format-1/search-text-id.sqlite")) {
            Files.copy(released, file(), StandardCopyOption.REPLACE_EXISTING);
        }
        settings = settings.schema(mode);
        reloadFromDump();
        sqlite3("insert into Page values ('north', 'Tromsø');");
        reopenAs(readOnly);
        String before = database.schema();

        assertThat(found(Page.class, "crew")).containsExactly(new Page("about", "the crew aboard"));
        assertThat(found(Page.class, "tromso")).containsExactly(new Page("north", "Tromsø"));
        assertThat(database.schema().equals(before)).isEqualTo(readOnly || mode == SchemaMode.VALIDATE);
    }

    @Test
    void loadFromAFileWithAnotherPageSize() {
        Path other = folder.resolve("other.db");
        try (Database small = Database.open(other)) {
            small.disableWal();
            small.executeScript("pragma page_size = 1024; vacuum; create table fruit (name text)");
            assertThat(small.query("pragma page_size").get(0)).containsValue(1024L);
            small.execute("insert into fruit values ('apple'), ('banana'), ('cherry')");
            small.execute("delete from fruit where name = 'apple'");
            small.executeScript("""
                    create virtual table fruit_fts using fts5 (name, content=fruit);
                    insert into fruit_fts (fruit_fts) values ('rebuild');
                    """);
            new SqliteModelStore(small, settings).saveAll(List.of(new Page("a", "apple"), new Page("b", "banana")));
            small.execute("delete from Page where id = 'a'");
        }

        store.loadFrom(other);

        assertThat(found(Page.class, "banana")).containsExactly(new Page("b", "banana"));
        assertThat(fruitFound("banana")).containsExactly("banana");
    }

    @Test
    void saveToInsideATransaction() {
        store.save(new Note(1L, "apple"));
        Path copy = folder.resolve("copy.db");

        store.inTransaction(() -> {
            new JdbcTemplate(database.dataSource()).update("insert into Note values (2, 'Łódź'), (3, 'banana')");
            store.saveTo(copy);
        });
        store.loadFrom(copy);

        assertThat(found(Note.class, "banana")).containsExactly(new Note(3L, "banana"));
        assertThat(found(Note.class, "lodz")).containsExactly(new Note(2L, "Łódź"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theToolkitsIndexSurvivesADumpAndAReplace(boolean fts4) throws IOException {
        database.executeScript("""
                create table fruit (id text primary key, name text);
                insert into fruit values ('a', 'apple'), ('b', 'banana'), ('c', 'cherry');
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 200)
                insert into fruit select i, null from n;
                """);
        database.table("fruit").searchIndex().enable(fts4 ? new SearchOptions().fts4() : new SearchOptions(), "name");
        database.execute("delete from fruit where id = 'a'");
        assertThat(statementsOf(() -> fruitFound("banana"))).noneMatch(sql -> sql.contains("'rebuild'"));

        reloadFromDump();
        assertThat(fruitFound("banana")).containsExactly("banana");

        sqlite3("replace into fruit (rowid, id, name) select rowid, id, 'date' from fruit where id = 'b';");
        assertThat(fruitFound("banana")).isEmpty();
        assertThat(fruitFound("date")).containsExactly("date");
    }

    @Test
    void aDroppedOrRenamedTableLeavesNoIndexBehind() {
        store.save(new Note(1L, "apple"));
        store.save(new Page("a", "apple"));

        database.table("Note").drop();
        database.table("Page").rename("Leaf");

        assertThat(database.schema()).doesNotContain("_modelstore_search");
        assertThat(store.table("Leaf", Page.class).search("apple").list()).containsExactly(new Page("a", "apple"));
    }

    @Test
    void neitherASaveNorASearchScansATable() {
        store.save(new Page("a", "apple"));
        store.save(new Note(1L, "apple"));
        store.save(new Box(new Place(1, "a"), "apple"));

        List<String> statements = statementsOf(() -> {
            store.save(new Page("b", "Łódź"));
            found(Page.class, "lodz");
            found(Note.class, "lodz");
            found(Box.class, "lodz");
            store.table(Page.class).search("lodz").count();
        });

        List<Object> steps = statements.stream()
                .filter(sql -> sql.startsWith("SELECT") && sql.contains("(entries)"))
                .flatMap(sql -> database.query("explain query plan " + sql.replaceAll("(?<!')\\?", "'1'")).stream())
                .map(step -> step.get("detail"))
                .toList();
        assertThat(steps)
                .isNotEmpty()
                .allSatisfy(step ->
                        assertThat(step.toString()).containsAnyOf("(pending)", "VIRTUAL TABLE", "=?)", "TEMP B-TREE"));
    }

    @Test
    void aSearchDoesNotWaitForAnotherWriter() throws IOException {
        store.save(new Page("a", "apple"));
        sqlite3("insert into Page values ('b', 'Łódź');");

        try (Database other = Database.open(file())) {
            other.inTransaction(() -> {
                assertThat(found(Page.class, "lodz")).containsExactly(new Page("b", "Łódź"));
            });
        }
        assertThat(column("select rowid from _modelstore_search_Page('lodz')")).isEmpty();

        assertThat(store.table(Page.class).search("lodz").count()).isEqualTo(1);
        assertThat(column("select rowid from _modelstore_search_Page('lodz')")).hasSize(1);
    }

    private <T> List<T> found(Class<T> type, String text) {
        return store.table(type).search(text).list();
    }

    private List<Object> fruitFound(String text) {
        return database.table("fruit").search(text).list().stream()
                .map(row -> row.get("name"))
                .toList();
    }

    private void reopenAs(boolean readOnly) {
        close();
        database = Database.open(file(), ConnectionSettings.defaults().readOnly(readOnly));
        store = new SqliteModelStore(database, settings);
    }

    private void reloadFromDump() throws IOException {
        close();
        String dump = sqlite3(".dump");
        Files.delete(file());
        sqlite3(dump);
        open();
    }

    /** Through a file, since the encoding of arguments depends on the locale. */
    private String sqlite3(String script) throws IOException {
        Path commands = Files.writeString(folder.resolve("script.sql"), script);
        return Prerequisites.run("sqlite3", "-bail", file().toString(), ".read " + commands);
    }
}
