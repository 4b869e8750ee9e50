package io.modelstore.database;

import static io.modelstore.database.ColumnType.INTEGER;
import static io.modelstore.database.ColumnType.TEXT;
import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

@SqliteOnly
class DefinitionTest extends StoreFixture {

    Table authors;

    @BeforeEach
    void fill() {
        authors = database.table("authors")
                .create(new TableDefinition().column("name", TEXT).primaryKey("id"));
        authors.insert(row("name", "First"));
    }

    @Test
    void createAndIntrospect() {
        Table books = database.table("books")
                .create(new TableDefinition()
                        .column("shelf", TEXT)
                        .column(ColumnDefinition.of("number", INTEGER).check("number > 0"))
                        .column(ColumnDefinition.of("author_id"))
                        .column(ColumnDefinition.of("state", TEXT).notNull().defaultValue("CURRENT_TIMESTAMP"))
                        .column(ColumnDefinition.of("added", TEXT).defaultExpression("date('2024-01-01', '+1 day')"))
                        .column(ColumnDefinition.of("label", TEXT).generatedStored("shelf || number"))
                        .primaryKey("shelf", "number")
                        .foreignKey(ForeignKey.of("author_id").onDelete(ForeignKey.Action.SET_NULL))
                        .index(IndexDefinition.on("added", "state")
                                .descending("added")
                                .unique()
                                .named("recent"))
                        .strict());
        books.insert(row("shelf", "A", "number", 1, "author_id", 1));

        assertThat(books.rows().list())
                .containsExactly(row(
                        "shelf",
                        "A",
                        "number",
                        1L,
                        "author_id",
                        1L,
                        "state",
                        "CURRENT_TIMESTAMP",
                        "added",
                        "2024-01-02",
                        "label",
                        "A1"));
        assertThat(books.columns())
                .contains(
                        new ColumnInfo("state", "TEXT", true, "'CURRENT_TIMESTAMP'", 0, false),
                        new ColumnInfo("label", "TEXT", false, null, 0, true));
        assertThat(books.primaryKey()).containsExactly("shelf", "number");
        assertThat(books.foreignKeys())
                .containsExactly(ForeignKey.of("author_id").to("authors", "id").onDelete(ForeignKey.Action.SET_NULL));
        assertThat(books.indexes().get(1).parts())
                .containsExactly(
                        new IndexInfo.Part("added", true, "BINARY"), new IndexInfo.Part("state", false, "BINARY"));
        assertThat(List.of(books.isStrict(), books.usesRowId(), authors.isStrict()))
                .containsExactly(true, false, false);
        assertThat(books.schema()).endsWith(") STRICT");
        assertThat(database.tables()).extracting(Table::name).containsExactly("authors", "books");
        assertThatThrownBy(() -> books.insert(row("shelf", "B", "number", "x")))
                .isInstanceOf(DataIntegrityViolationException.class);
        assertThatThrownBy(() -> database.table("boks").columns())
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("Did you mean 'books'");
    }

    @Test
    void anInsertTakesOrderTypesAndRulesFromADefinition() {
        TableDefinition definition = new TableDefinition()
                .column(ColumnDefinition.of("b").notNull())
                .column("c", TEXT)
                .column(ColumnDefinition.of("d", INTEGER).defaultValue(5));

        database.table("t").with(new WriteOptions().definition(definition)).insert(row("a", 1, "b", 2, "c", 3));

        assertThat(database.table("t").rows().list()).hasToString("[{b=2, c=3, d=5, a=1}]");
        assertThat(database.table("t").columns())
                .extracting(ColumnInfo::type)
                .containsExactly("INTEGER", "TEXT", "INTEGER", "INTEGER");
    }

    @Test
    void anExistingTableFailsOrIsIgnoredTransformedOrReplaced() {
        TableDefinition wider = new TableDefinition()
                .column("born", INTEGER)
                .column(ColumnDefinition.of("name", TEXT).notNull())
                .primaryKey("id");

        assertThatThrownBy(() -> authors.create(wider))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("already exists");
        assertThat(authors.create(wider, IfExists.IGNORE).columns()).hasSize(2);
        assertThat(authors.create(wider, IfExists.TRANSFORM).rows().list())
                .hasToString("[{born=null, name=First, id=1}]");
        assertThat(authors.create(wider, IfExists.REPLACE).count()).isZero();
    }

    @Test
    void addColumnUsesAlterTableWhereItCan() {
        ColumnDefinition virtual = ColumnDefinition.of("loud", TEXT).generated("upper(name)");
        assertThat(authors.transformSql(new Transform().add(virtual)))
                .singleElement()
                .asString()
                .startsWith("ALTER TABLE");

        authors.addColumn(virtual);
        authors.addColumn(ColumnDefinition.of("letters", INTEGER).generatedStored("length(name)"));
        authors.addColumn(ColumnDefinition.of("mentor").references("authors"));
        authors.addColumn(ColumnDefinition.of("rank", INTEGER).notNull().defaultValue(0));
        authors.addColumn(ColumnDefinition.of("two", INTEGER).unique().defaultExpression("1 + 1"));

        assertThat(authors.get(1))
                .contains(row(
                        "id", 1L, "name", "First", "loud", "FIRST", "letters", 5L, "mentor", null, "rank", 0L, "two",
                        2L));
        assertThatThrownBy(() -> authors.addColumn(ColumnDefinition.of("NAME")))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("already has");
        assertThatThrownBy(() -> authors.addColumn(ColumnDefinition.of("must").notNull()))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("authors.must");
    }

    @Test
    void aForeignKeyIsAddedOnlyIfEveryRowSatisfiesIt() {
        Table books = database.table("books");
        books.insertAll(List.of(row("author_id", 1), row("author_id", 2)));

        assertThatThrownBy(() -> books.addForeignKey(ForeignKey.of("author_id")))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("rows that 'authors' lacks");
        assertThatThrownBy(() -> books.addForeignKey(ForeignKey.of("author_id").to("authors", "name")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("unique index");
        assertThat(books.foreignKeys()).isEmpty();
        books.delete(2);
        books.addForeignKey(ForeignKey.of("author_id"));
        books.addForeignKey(ForeignKey.of("author_id"));

        assertThat(books.foreignKeys()).hasSize(1);
        assertThatThrownBy(() -> books.insert(row("author_id", 2)))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("FOREIGN KEY");
    }

    @Test
    void indexingForeignKeysSurvivesANameClashAndAddsNoDuplicate() {
        database.executeScript("""
                create table books (author references authors, editor references authors, critic references authors, x);
                create index idx_books_author on authors (name);
                create index by_editor on books (editor, x);
                create index second_place on books (x, critic);
                create table bios (author integer primary key references authors)""");

        database.indexForeignKeys();
        database.indexForeignKeys();

        assertThat(database.table("books").indexes())
                .extracting(IndexInfo::name)
                .containsExactly("by_editor", "second_place", "idx_books_author_2", "idx_books_critic");
        assertThat(database.table("bios").indexes()).isEmpty();
    }

    @Test
    void anIndexIsNotMadeTwiceOrOnAnUnknownColumn() {
        authors.createIndex(IndexDefinition.on("name"));

        assertThatThrownBy(() -> authors.createIndex(IndexDefinition.on("name")))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("already exists");
        assertThat(authors.createIndex(IndexDefinition.on("name"), IfExists.IGNORE))
                .isEqualTo("idx_authors_name");
        assertThatThrownBy(() -> authors.createIndex(IndexDefinition.on("nmae")))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("Did you mean 'name'");
    }

    @Test
    void extractMakesNoLookupRowForNull() {
        database.executeScript(
                "create table trees (id integer primary key, common text collate nocase, latin text, height)");
        Table trees = database.table("trees");
        trees.insertAll(List.of(
                row("common", "Oak", "latin", "Quercus"),
                row("height", 3),
                row("common", "OAK"),
                row("common", "Oak"),
                row("common", "Oak", "latin", "Quercus")));
        Table more = trees.duplicate("more");

        trees.extract(
                new ExtractOptions().table("species").foreignKey("kind").rename("common", "name"), "common", "latin");
        more.extract(new ExtractOptions().table("species").rename("common", "name"), "common", "latin");

        assertThat(column("select kind from trees"))
                .containsExactly(1L, null, 2L, 3L, 1L)
                .isEqualTo(column("select species_id from more"));
        assertThat(column("select name from species order by id")).containsExactly("Oak", "OAK", "Oak");
        assertThat(trees.columns()).extracting(ColumnInfo::name).containsExactly("id", "kind", "height");
        assertThat(trees.foreignKeys()).containsExactly(ForeignKey.of("kind").to("species", "id"));
    }

    @Test
    void aDropNeverCascades() {
        database.executeScript(
                "create table books (author references authors on delete cascade); insert into books values (1)");

        assertThatThrownBy(authors::drop)
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("'books' refer to it");
        database.table("books").drop();
        authors.drop();
        assertThat(authors.exists()).isFalse();
    }

    @Test
    void views() {
        View names = database.view("names").create("select name from authors");

        assertThatThrownBy(() -> names.create("select 1"))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("already exists");
        assertThatThrownBy(() -> names.create("select * from nowhere", IfExists.REPLACE))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("nowhere");
        assertThat(names.create("select 1", IfExists.IGNORE).rows().list()).containsExactly(row("name", "First"));
        assertThat(names.create("select id from authors", IfExists.REPLACE).columns())
                .extracting(ColumnInfo::name)
                .containsExactly("id");
        assertThat(database.views())
                .extracting(View::schema)
                .containsExactly("CREATE VIEW \"names\" AS select id from authors");
        names.drop();
        assertThat(names.exists()).isFalse();
    }
}
