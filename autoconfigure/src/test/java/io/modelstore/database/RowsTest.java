package io.modelstore.database;

import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

@SqliteOnly
class RowsTest extends StoreFixture {

    Table birds;

    @BeforeEach
    void fill() {
        birds = database.table("birds");
        birds.with(new WriteOptions().primaryKey("id"))
                .insertAll(List.of(
                        row("id", 1, "name", "Wren", "age", 2),
                        row("id", 2, "name", "Rook", "age", 9),
                        row("id", 3, "name", "Teal")));
    }

    @Test
    void filterSelectOrderLimitAndOffset() {
        assertThat(birds.rows()
                        .where("age > ?", 1)
                        .where("name <> :no", Map.of("no", "x"))
                        .select("name")
                        .orderBy("age desc")
                        .list())
                .containsExactly(row("name", "Rook"), row("name", "Wren"));
        assertThat(birds.rows().selectSql("upper(name) as loud").orderBy("name").offset(1).limit(1).stream())
                .containsExactly(row("loud", "TEAL"));
        assertThat(birds.rows().offset(2).count()).isEqualTo(1);
        assertThat(birds.get(3)).contains(row("id", 3L, "name", "Teal", "age", null));
        assertThat(birds.get(4)).isEmpty();
        assertThatThrownBy(() -> birds.rows().where("\"nmae\" = 'nmae'").delete())
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("no such column: nmae");
        assertThatThrownBy(() -> birds.rows().where("1; drop table birds"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("one SQL expression");
    }

    @Test
    void keysAreSingleCompoundOrTheRowId() {
        Table pairs = database.table("pairs").with(new WriteOptions().primaryKey("b", "a"));
        Table plain = database.table("plain");

        assertThat(birds.insert(row("name", "Kite"))).isEqualTo(4L);
        assertThat(birds.insert(Map.of())).isEqualTo(5L);
        assertThat(pairs.insert(row("a", 1, "b", "x"))).isEqualTo(List.of("x", 1L));
        assertThat(plain.insert(row("a", "x"))).isEqualTo(1L);
        assertThat(pairs.rows().withKeys())
                .containsExactly(new RowQuery.Keyed(List.of("x", 1L), row("a", 1L, "b", "x")));
        assertThat(plain.rows().withKeys()).containsExactly(new RowQuery.Keyed(1L, row("a", "x")));
        assertThat(pairs.get(List.of("x", 1))).isPresent();
        assertThatThrownBy(() -> pairs.get("x"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("[b, a]");
    }

    @Test
    void updateAndDelete() {
        birds.update(1, row("age", 3));
        birds.with(new WriteOptions().alter().convert("name", "upper(?)"))
                .update(1, row("name", "wren", "ringed", true));

        assertThat(birds.get(1)).contains(row("id", 1L, "name", "WREN", "age", 3L, "ringed", 1L));
        assertThatThrownBy(() -> birds.update(9, row("age", 1))).isInstanceOf(EmptyResultDataAccessException.class);
        assertThat(birds.delete(1)).isTrue();
        assertThat(birds.delete(1)).isFalse();
        assertThat(birds.rows().where("age is null").delete()).isEqualTo(1);
        assertThat(birds.count()).isEqualTo(1);
    }

    @Test
    void ignoreReplaceAndTruncate() {
        database.executeScript(
                "create table nests (bird references birds on delete cascade, eggs not null); insert into nests values (1, 4)");

        assertThatThrownBy(() -> birds.insert(row("id", 1))).isInstanceOf(DuplicateKeyException.class);
        assertThat(birds.with(new WriteOptions().ignore()).insertAll(List.of(row("id", 1), row("id", 4))))
                .isEqualTo(1);
        assertThat(birds.with(new WriteOptions().ignore()).insert(row("id", 1))).isNull();
        assertThatThrownBy(() -> database.table("nests")
                        .with(new WriteOptions().ignore())
                        .insert(row("bird", 2)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("NOT NULL");
        birds.with(new WriteOptions().replace()).insert(row("id", 1, "name", "New"));
        assertThat(birds.get(1)).contains(row("id", 1L, "name", "New", "age", null));
        assertThat(database.table("nests").count()).isEqualTo(1);
        birds.with(new WriteOptions().truncate()).insertAll(List.of(row("id", 7)));
        assertThat(column("select id from birds")).containsExactly(7L);
    }

    @Test
    void anUpsertWritesOrThrowsAndFindsTheKeyItself() {
        database.execute(
                "create table stock (sku text primary key, name text not null, count integer check (count >= 0))");
        Table stock = database.table("stock");

        assertThat(stock.upsert(row("sku", "a", "name", "Axe", "count", 1))).isEqualTo("a");
        stock.upsert(row("sku", "a", "count", 5));
        assertThatThrownBy(() -> stock.upsert(row("sku", "b", "count", 5)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("NOT NULL");
        assertThatThrownBy(() -> stock.upsert(row("sku", "a", "count", -1)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("CHECK");
        assertThatThrownBy(() -> stock.upsert(row("name", "No key")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("[sku]");
        assertThat(stock.rows().list()).containsExactly(row("sku", "a", "name", "Axe", "count", 5L));
    }

    @Test
    void aBulkUpsertLeavesUnmentionedColumnsAlone() {
        birds.upsertAll(Stream.of(row("id", 1, "age", 7), row("id", 2, "name", "x"), row("id", 3)));

        assertThat(column("select name || ':' || ifnull(age, '') from birds"))
                .containsExactly("Wren:7", "x:9", "Teal:");
    }

    static Stream<Map<String, Object>> lateKey() {
        return IntStream.rangeClosed(1, 10_001)
                .mapToObj(n -> n <= 10_000 ? row("age", n) : row("age", "007", "late", 1.5));
    }

    @Test
    void aBulkInsertIsAllOrNothing() {
        assertThatThrownBy(() -> birds.insertAll(lateKey()))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContainingAll("'late'", "alter");
        assertThatThrownBy(() -> birds.with(new WriteOptions().alter().truncate())
                        .insertAll(Stream.concat(lateKey(), Stream.of(row("id", 1)))))
                .isInstanceOf(DuplicateKeyException.class);
        assertThat(birds.count()).isEqualTo(3);
        assertThat(birds.columns()).hasSize(3);

        assertThat(birds.with(new WriteOptions().alter()).insertAll(lateKey())).isEqualTo(10_001);
        assertThat(birds.columns().get(3).type()).isEqualTo("REAL");
    }

    @Test
    void aNewTableFitsEveryRowAndNotOnlyTheFirst() {
        database.table("fresh").insertAll(lateKey());

        assertThat(database.table("fresh").get(10_001)).contains(row("age", "007", "late", 1.5));
    }

    static class TwoMillionRows {
        public static void main(String[] arguments) {
            try (Database database = Database.open(Path.of(arguments[0]))) {
                database.table("big")
                        .insertAll(LongStream.range(0, 2_000_000)
                                .mapToObj(n -> row("n", n, "text", "row " + n + " ".repeat(60))));
                System.out.println(
                        database.table("big").rows().select("n").stream().count());
            }
        }
    }

    @Test
    void twoMillionRowsFitASmallHeap() {
        assertThat(ChildJvm.run("128m", TwoMillionRows.class, folder.resolve("big.db")))
                .endsWith("2000000");
    }

    @Test
    void typesAreSuggestedAndNestedValuesAreJson() {
        List<Map<String, Object>> rows = List.of(
                row(
                        "whole",
                        1,
                        "real",
                        1,
                        "flag",
                        true,
                        "bytes",
                        new byte[0],
                        "none",
                        null,
                        "json",
                        Map.of("k", List.of("é")),
                        "huge",
                        Long.MAX_VALUE),
                row("REAL", 2.5, "price", new BigDecimal("1.10"), "day", LocalDate.of(2024, 1, 2), "huge", 0.5));

        assertThat(ColumnType.suggest(rows))
                .hasToString(
                        "{whole=INTEGER, real=REAL, flag=INTEGER, bytes=BLOB, none=TEXT, json=TEXT, huge=ANY, price=TEXT, day=TEXT}");
        assertThat(ColumnType.of(long.class)).isEqualTo(ColumnType.INTEGER);
        database.table("mixed").insertAll(rows);
        assertThat(column("select coalesce(json ->> '$.k[0]', price) || huge from mixed"))
                .containsExactly("é" + Long.MAX_VALUE, "1.100.5");
        assertThatThrownBy(() -> database.table("mixed").insert(row("day", 1, "DAY", 2)))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("differ only in case");
    }

    @Test
    void extractsAndConversions() {
        Table trees = database.table("trees")
                .with(new WriteOptions()
                        .extract("species", "Species")
                        .convert("code", "upper(?)")
                        .convert("species", name -> name.toString().strip()));

        trees.insertAll(List.of(
                row("code", "a", "species", "Oak "),
                row("code", "b", "species", null),
                row("code", "c", "species", "Oak")));

        assertThat(trees.rows().list())
                .containsExactly(
                        row("code", "A", "species", 1L),
                        row("code", "B", "species", null),
                        row("code", "C", "species", 1L));
        assertThat(database.table("Species").rows().list()).containsExactly(row("id", 1L, "value", "Oak"));
        assertThat(trees.foreignKeys()).containsExactly(ForeignKey.of("species").to("Species", "id"));
    }

    @Test
    void aHashIdNamesARowByItsContent() {
        Table hashed = database.table("hashed").with(new WriteOptions().hashId("id", "name"));

        Object key = hashed.upsert(row("name", "Wren", "age", 1));

        assertThat(hashed.upsert(row("name", "Wren", "age", 2))).isEqualTo(key);
        assertThat(hashed.rows().list()).containsExactly(row("id", key, "name", "Wren", "age", 2L));
    }

    @Test
    void aLookupFindsItsRowAlsoByNull() {
        Table kinds = database.table("kinds");

        Object first = kinds.lookup(row("name", "Oak", "variety", null), row("note", "first"));

        assertThat(kinds.lookup(row("name", "Oak", "variety", null), row("note", "second")))
                .isEqualTo(first);
        assertThat(kinds.lookup(row("name", "Oak", "variety", "Red"))).isEqualTo(2L);
        assertThat(kinds.get(first).orElseThrow()).containsEntry("note", "first");
        assertThat(kinds.indexes()).singleElement().matches(IndexInfo::unique);
    }

    @Test
    void manyToMany() {
        ManyToMany foods = birds.manyToMany(database.table("foods"));

        Object worms = foods.linkRow(1, row("name", "worms"));
        foods.link(2, worms);
        foods.link(2, worms);
        foods.linkLookup(2, row("name", "seeds"));
        birds.manyToMany(birds).through("rivals").link(1, 2);

        assertThat(column("select birds_id || '-' || foods_id from birds_foods"))
                .containsExactly("1-1", "2-1", "2-2");
        assertThat(database.table("rivals").rows().list()).containsExactly(row("birds_id", 1L, "birds_id_2", 2L));
        assertThatThrownBy(() -> foods.link(99, worms)).isInstanceOf(DataIntegrityViolationException.class);
    }

    @Test
    void convert() {
        assertThat(birds.convert("age", age -> (Long) age * 12)).isEqualTo(2);
        birds.convert(
                "age",
                age -> age == null ? "unknown" : "known",
                new ConvertOptions().includeNulls().output("status").where("id > ?", 1));
        birds.convertToColumns(
                "name",
                name -> row(
                        "initial",
                        name.toString().charAt(0),
                        "letters",
                        name.toString().length()),
                new ConvertOptions().drop());

        assertThat(birds.rows().list())
                .containsExactly(
                        row("id", 1L, "age", 24L, "status", null, "initial", "W", "letters", 4L),
                        row("id", 2L, "age", 108L, "status", "known", "initial", "R", "letters", 4L),
                        row("id", 3L, "age", null, "status", "unknown", "initial", "T", "letters", 4L));
        assertThatThrownBy(() -> birds.convert("id", id -> 6 / ((Long) id - 3)))
                .isInstanceOf(ArithmeticException.class);
        assertThat(column("select id from birds")).containsExactly(1L, 2L, 3L);
    }

    @Test
    void analyzeColumn() {
        birds.insertAll(List.of(row("name", "Wren"), row("name", ""), row("age", 1)));

        ColumnAnalysis names = birds.analyzeColumn("name", 1);

        assertThat(names)
                .isEqualTo(new ColumnAnalysis(
                        "name",
                        6,
                        1,
                        1,
                        4,
                        List.of(new ColumnAnalysis.ValueCount("Wren", 2)),
                        List.of(new ColumnAnalysis.ValueCount("Teal", 1))));
        assertThat(birds.analyzeColumn("id", 5).mostCommon()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"with space", "a.b", "[bracket]", "qu\"ote", "it's", "back`tick", "select", "?", "日本", "t"})
    void anyNameWorks(String name) {
        Table table = database.table(name)
                .with(new WriteOptions().primaryKey("id " + name).alter());
        table.upsert(row("id " + name, 1, name, "first word", name + "2", "x"));
        table.searchIndex().enable(name);
        table.enableCounts();
        table.createIndex(IndexDefinition.on(name));
        table.convert(name, text -> text + " more");
        table.extract(name + "2");
        table.transform(
                new Transform().rename(name, name + "!").notNull(name, true).order(name));
        Table renamed = table.rename(name + " renamed");

        assertThat(renamed.duplicate(name).get(1).orElseThrow()).containsEntry(name + "!", "first word more");
        assertThat(renamed.search("more").select(name + "!").withKeys())
                .containsExactly(new RowQuery.Keyed(1L, row(name + "!", "first word more")));
        assertThat(renamed.analyzeColumn(name + "!", 1).distinct()).isEqualTo(1);
        renamed.drop();
        assertThat(value("pragma integrity_check")).isEqualTo("ok");
    }
}
