package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.Indexed;
import io.modelstore.ModelStore;
import io.modelstore.Searchable;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.postgres.PostgresSource;
import io.modelstore.store.internal.copy.postgres.PostgresTarget;
import io.modelstore.store.internal.copy.sqlite.SqliteFiles;
import io.modelstore.testing.CopyFixture;
import io.modelstore.testing.PostgresServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.annotation.Id;

/** What people have attached to tables, such as grants and comments, is kept or named by a copy. */
class PostgresCopyOfExtrasTest extends CopyFixture {

    record Note(Long id, String text) {}

    record Folder(@Id String name, @Indexed @Searchable String title, List<Note> notes) {}

    record LongerNote(Long id, String text, String owner) {}

    record RenamedNote(Long id, @JsonAlias("text") String words) {}

    private static final String HERE = "(select oid from pg_namespace where nspname = current_schema())";

    /** Independent of the queries that the copy uses. */
    private static final List<String> CATALOG = List.of(
            "select (relname, relowner, coalesce(relacl, acldefault('r', relowner)), relrowsecurity,"
                    + " relforcerowsecurity, relreplident, reloptions,"
                    + " obj_description(oid, 'pg_class'))::text from pg_class where relkind <> 'c' and relnamespace = "
                    + HERE,
            "select (relname, attname, attacl, col_description(attrelid, attnum))::text from pg_attribute"
                    + " join pg_class as c on c.oid = attrelid where relkind = 'r' and relnamespace = " + HERE,
            "select (table_name, column_name, column_default)::text from information_schema.columns"
                    + " where table_schema = current_schema()",
            "select (conname, pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint'))::text"
                    + " from pg_constraint where connamespace = " + HERE,
            "select (pg_get_triggerdef(oid), tgenabled)::text from pg_trigger where tgrelid = '\"Note\"'::regclass"
                    + " and not tgisinternal",
            "select p::text from pg_policies as p where schemaname = current_schema()",
            "select definition from pg_rules where schemaname = current_schema()",
            "select indexdef from pg_indexes where schemaname = current_schema()",
            "select stxname::text from pg_statistic_ext where stxnamespace = " + HERE,
            "select p::text from pg_publication_tables as p where schemaname = current_schema()");

    private final String role = "role_" + UUID.randomUUID().toString().replace("-", "");
    private final List<String> omitted = new ArrayList<>();
    private final List<String> leftBehind = new ArrayList<>();
    private final List<String> dropped = new ArrayList<>();

    private final CopyListener listener = new CopyListener() {
        @Override
        public void omitted(String what) {
            omitted.add(what);
        }

        @Override
        public void leftBehind(String what) {
            leftBehind.add(what);
        }

        @Override
        public void dropped(String what) {
            dropped.add(what);
        }
    };

    @BeforeEach
    void saveModelsAndMakeARole() {
        store.save(new Folder("f", "title", List.of(new Note(1L, "one"))));
        run("create role ROLE");
    }

    @AfterEach
    void dropTheRole() {
        run("drop publication if exists ROLE; drop owned by ROLE cascade; drop role ROLE");
    }

    private String schema() {
        return (String) column("select current_schema()::text").get(0);
    }

    private void run(String script) {
        PostgresServer.execute(
                ("set search_path = HERE; " + script).replace("ROLE", role).replace("HERE", schema()));
    }

    private Transactions transactions() {
        return ((PostgresModelStore) store).unwrap(Transactions.class);
    }

    private void load(Path file) {
        SqliteFiles.read(file, source -> PostgresTarget.replace(transactions(), source, listener));
    }

    private Path save() {
        Path file = folder.resolve("saved.db");
        transactions().read(session -> SqliteFiles.replace(file, PostgresSource.all(session), listener));
        return file;
    }

    private List<Object> catalog() {
        return CATALOG.stream().flatMap(sql -> column(sql).stream()).toList();
    }

    private ModelStore strictStore() {
        return server.newStore(StoreSettings.defaults().strict(true));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            grant select, insert on "Note", _modelstore_tables to ROLE with grant option; grant select on "Folder" to public
            grant update (text) on "Note" to ROLE; grant usage, update on all sequences in schema HERE to ROLE
            alter default privileges in schema HERE grant select on tables to ROLE; grant insert on "Note" to ROLE
            alter table "Note" owner to ROLE; revoke delete on "Note" from ROLE
            comment on table "Note" is 'It''s {a} ?'; comment on column "Folder_notes".position is 'From 0'
            alter table "Note" enable row level security, force row level security
            create policy "my rows" on "Note" as restrictive for update to ROLE using ('{}'::jsonb ? text) with check (id > 0)
            create function f() returns trigger language plpgsql as 'begin return null; end'; create trigger skip before insert on "Note" for each row execute function f(); alter table "Note" enable always trigger skip
            create rule keep as on delete to "Note" do instead nothing
            alter table "Note" add constraint filled check (text <> ''); comment on constraint filled on "Note" is 'Why'
            create index lower_text on "Note" (lower(text)) where id > 0; comment on index lower_text is 'Why'
            alter table "Note" rename constraint "Note_pkey" to note_key; alter table "Folder_notes" rename constraint "Folder_notes_target_fkey" to to_note
            alter table "Note" alter text set default current_user, set (fillfactor = 70), replica identity full
            alter table "Note" alter text set default lower('A')
            create statistics pairs on id, text from "Note"
            create publication ROLE for table "Note"
            """)
    void aLoadKeepsWhatIsAttachedToTheTablesThatItReplaces(String script) {
        List<Object> plain = catalog();
        run(script);
        List<Object> before = catalog();
        assertThat(before).isNotEqualTo(plain);
        Path file = save();
        server.execute("update \"Note\" set text = 'later'");

        load(file);

        assertThat(catalog()).containsExactlyInAnyOrderElementsOf(before);
        assertThat(dropped).isEmpty();
        assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "one"));
        assertThat(omitted.size() + leftBehind.size()).as("what the file lacks").isPositive();
    }

    @Test
    void plainTablesGoThereAndBackWithoutAWord() {
        load(save());
        load(fileWith(file -> file.save(new Note(2L, "two"))));

        assertThat(List.of(omitted, leftBehind, dropped)).allMatch(List::isEmpty);
    }

    @Test
    void theOwnerCanStillChangeItsClassesAndCopyAfterAnotherRolesLoad() {
        run("""
                grant all on schema HERE to ROLE;
                alter table "Note" owner to ROLE;
                alter table "Folder" owner to ROLE;
                alter table "Folder_notes" owner to ROLE;
                alter table _modelstore_tables owner to ROLE;
                alter table _modelstore_meta owner to ROLE""");
        load(save());

        String url =
                PostgresServer.url() + (PostgresServer.url().contains("?") ? "&" : "?") + "currentSchema=" + schema();
        try (HikariDataSource pool = PostgresServer.poolOn(url + "&options=-c%20role%3D" + role)) {
            ModelStore owner = new PostgresModelStore(pool);
            assertThat(owner.table("Note", RenamedNote.class).findAll()).containsExactly(new RenamedNote(1L, "one"));

            owner.saveTo(folder.resolve("own.db"));
            owner.loadFrom(folder.resolve("own.db"));
            assertThat(owner.table("Note", RenamedNote.class).count()).isEqualTo(1);
        }
    }

    @Test
    void whatTheLoadedTablesCannotHaveIsNamedAndAStrictStoreRefusesIt() {
        Path file = fileWith(source -> source.save(new Note(1L, "secret")));
        server.newStore(StoreSettings.defaults())
                .table("Note", LongerNote.class)
                .count();
        run("""
                alter table "Note" add constraint short check (length(text) < 4), alter text set storage plain;
                grant select (owner) on "Note" to ROLE;
                grant select on "Folder" to ROLE;
                comment on table "Folder" is 'Gone';
                alter table "Folder_notes" set unlogged""");
        assertFails(
                InvalidDataAccessApiUsageException.class, () -> strictStore().loadFrom(file), "drops", "strict");

        load(file);

        assertThat(dropped)
                .map(what -> what.replaceFirst(" \\(.*", ""))
                .containsExactlyInAnyOrder(
                        "the constraint short of Note",
                        "the settings of Note.text",
                        "the grants on Note.owner",
                        "the grants on Folder",
                        "the comment on table Folder",
                        "the option UNLOGGED of Folder_notes");
        assertThat(dropped).noneMatch(what -> what.contains("secret"));
        assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "secret"));
    }

    @Test
    void aPolicyThatCannotBeKeptStopsTheLoad() {
        Path file = save();
        server.newStore(StoreSettings.defaults())
                .table("Note", LongerNote.class)
                .count();
        run("create policy own on \"Note\" as restrictive using (owner = current_user)");

        assertFails(InvalidDataAccessResourceUsageException.class, () -> store.loadFrom(file), "policy own", "owner");
    }

    @Test
    void aCommentDoesNotTakeThePlaceOfTheNoteOnAFilesType() {
        Path file = fileOf("create table t (id integer primary key, name nvarchar(70))");
        load(file);
        run("comment on column t.name is 'Mine'");

        load(file);

        assertThat(dropped).singleElement().asString().startsWith("the comment on table column t.name");
        assertThat(columnIn(save(), "select type from pragma_table_info('t')")).contains("nvarchar(70)");
        assertThat(omitted).isEmpty();
    }

    @Test
    void aFileLacksCommentsAndAStrictStoreRefusesThat() {
        run("comment on column \"Note\".text is 'Mine'");

        save();

        assertThat(omitted).containsExactly("the comment on table column Note.text");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> strictStore().saveTo(folder.resolve("strict.db")),
                "comment");
    }

    @Test
    void whatOnlyAServerHasUseForIsNamedAndStopsNoBackup() {
        run("""
                grant select on "Folder" to ROLE;
                alter table "Note" owner to ROLE, enable row level security;
                create index hashed on "Note" using hash (text)""");

        save();
        strictStore().saveTo(folder.resolve("strict.db"));

        assertThat(omitted).isEmpty();
        assertThat(leftBehind)
                .containsExactlyInAnyOrder(
                        "the grants on Folder",
                        "the owner of Note",
                        "the row security of Note",
                        "the definition of the index hashed");
    }

    @Test
    void aFilesCommentsAndNamesOfConstraintsAreNamed() {
        load(fileOf("""
                create table a (id integer primary key /* from the till */, sign text default '--');
                create table b (id integer, constraint b_key primary key (id));
                create table c (id integer primary key, sign text default '/* --')"""));

        assertThat(leftBehind)
                .containsExactlyInAnyOrder("the comments in the SQL of a", "the names of the constraints of b");
    }
}
