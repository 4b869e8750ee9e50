package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrateTest {

    private static final String MIGRATE = "migrate @a.db @steps";

    private Shell shell;

    @BeforeEach
    void writeSteps(@TempDir Path folder) throws IOException {
        shell = new Shell(folder);
        Files.createDirectory(folder.resolve("steps"));
        shell.write("steps/1_beds.sql", """
                \uFEFF-- The first; with a trigger.
                create table beds (id integer primary key, name text);
                create table plants (bed integer references beds on delete cascade);
                create trigger sow after insert on beds begin insert into plants values (new.id); end; -- done
                """);
        shell.write("steps/2_north.sql", "begin; insert into beds (name) values ('north; east'); commit;");
        shell.write("steps/10_south.sql", "insert into beds (name) values ('south')");
        shell.write("steps/notes.txt", "no SQL");
    }

    private String beds() {
        return shell.run("@a.db `select group_concat(name, '|') from beds` --raw");
    }

    @Test
    void runsEachStepOnceInTheOrderOfItsNumber() {
        assertThat(shell.run(MIGRATE)).isEqualTo("Ran 1_beds\nRan 2_north\nRan 10_south");
        assertThat(shell.run(MIGRATE)).isEmpty();
        assertThat(beds()).isEqualTo("north; east|south");
    }

    @Test
    void listsWithoutCreatingAnything() {
        assertThat(shell.run(MIGRATE + " --list --csv")).isEqualTo("name,applied\n1_beds,\n2_north,\n10_south,");
        assertThat(shell.folder().resolve("a.db")).doesNotExist();
    }

    @Test
    void stopsBeforeAStepThatIsStillToRun() {
        assertThat(shell.refusal(MIGRATE + " --stop-before 2_nort")).contains("Did you mean '2_north'?");
        assertThat(shell.folder().resolve("a.db")).doesNotExist();

        assertThat(shell.run(MIGRATE + " --stop-before 2_north")).isEqualTo("Ran 1_beds");
        assertThat(shell.run(MIGRATE + " --list --csv")).matches("name,applied\n1_beds,2.*Z\n2_north,\n10_south,");
        assertThat(shell.refusal(MIGRATE + " --stop-before 1_beds.sql")).contains("has run already");
        assertThat(beds()).isEmpty();

        shell.run(MIGRATE);
        assertThat(shell.run("tables @a_before-migration.db --counts --csv")).contains("beds,0");
    }

    @Test
    void aStepThatFailsLeavesNothingAndRunsAgain() throws IOException {
        shell.write("steps/3_west.sql", "insert into beds (name) values ('west'); commit; select * from nowhere");

        Shell.Outcome failed = shell.attempt(MIGRATE, "", false);

        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.out()).isEqualTo("Ran 1_beds\nRan 2_north\n");
        assertThat(failed.err()).contains("'3_west' was rolled back", "nowhere");
        assertThat(beds()).isEqualTo("north; east");
        shell.write("steps/3_west.sql", "-- to be written");
        assertThat(shell.refusal(MIGRATE)).contains("no statement");
        shell.write("steps/3_west.sql", "insert into beds (name) values ('west')");
        assertThat(shell.run(MIGRATE)).isEqualTo("Ran 3_west\nRan 10_south");
    }

    @Test
    void aStepMaySwitchForeignKeysOffButMustLeaveThemWhole() throws IOException {
        shell.write("steps/11_rebuild.sql", """
                PRAGMA foreign_keys = OFF;
                create table new_beds (id integer primary key, name text not null);
                insert into new_beds select * from beds;
                drop table beds;
                alter table new_beds rename to beds;
                PRAGMA foreign_keys = ON;
                """);
        shell.write("steps/12_cascade.sql", "delete from beds where name = 'south'");
        shell.write("steps/13_orphan.sql", "pragma foreign_keys=0; delete from beds");

        assertThat(shell.refusal(MIGRATE)).contains("13_orphan", "'plants' that refer to no row");
        assertThat(shell.run("@a.db `select count(*) from plants` --raw")).isEqualTo("1");
        assertThat(beds()).isEqualTo("north; east");
    }

    @Test
    void sharesItsRecordWithTheLibrary() {
        shell.run(MIGRATE + " --stop-before 2_north");
        try (Database database = Database.open(shell.folder().resolve("a.db"))) {
            StoreSettings settings = StoreSettings.defaults()
                    .migration("1_beds", same -> same.execute("drop table beds"))
                    .migration("2_north", same -> same.execute("insert into beds (name) values ('by the store')"));
            new SqliteModelStore(database, settings);
        }

        assertThat(shell.run(MIGRATE)).isEqualTo("Ran 10_south");
        assertThat(beds()).isEqualTo("by the store|south");
    }

    @Test
    void aFileOfTheFirstReleaseIsNotMarkedAsConverted() {
        shell.run("create-table @a.db _modelstore_meta key text value text --pk key");
        shell.run("@a.db `insert into _modelstore_meta values ('format', 1)`");

        shell.run(MIGRATE);

        assertThat(shell.run("@a.db `select key from _modelstore_meta` --raw-lines"))
                .isEqualTo("format");
    }

    @Test
    void refusesStepsThatAreMissingOrShareAName() {
        assertThat(shell.refusal("migrate @a.db @stpes")).contains("There is no", "stpes");
        assertThat(shell.refusal("migrate @a.db @.")).contains("no .sql file");
        assertThat(shell.refusal(MIGRATE + " @steps/1_beds.sql")).contains("Two steps are named '1_beds'");
    }
}
