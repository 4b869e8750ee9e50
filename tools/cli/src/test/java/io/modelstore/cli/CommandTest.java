package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.Database;
import io.modelstore.database.Spatial;
import io.modelstore.failsafe.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTest {

    private Shell shell;
    private Path file;

    @BeforeEach
    void createDogs(@TempDir Path folder) {
        shell = new Shell(folder);
        file = folder.resolve("a.db");
        shell.pipe("id,name,breed\n1,Cleo,lab\n2,T(System).exit(1),lab\n", "insert @a.db dogs - --pk id");
    }

    @Test
    void theCratesWorkflow() throws IOException {
        shell.write(
                "crates.csv",
                "id,name,downloads,max_upload_size,readme\n7,serde,90,,\"" + "# long\n".repeat(40_000) + "\"\n");
        shell.write("versions.csv", "num,yanked,crate_id,id\n1.0.1,t,7,1\n1.10.0,f,7,2\n");
        shell.write("dependencies.csv", "id,version_id,optional\n1,2,f\n");

        shell.run("create-table @dump.db crates id integer name text downloads integer --not-null name --pk id");
        shell.run(
                "insert @dump.db crates @crates.csv --csv --convert `{row.remove('max_upload_size'), row.remove('readme')}`");
        shell.run("insert @dump.db versions @versions.csv --csv --detect-types");
        shell.run("transform @dump.db versions -o id -o crate_id --not-null num --pk id");
        shell.run("duplicate @dump.db versions versions-backup");
        shell.run("convert @dump.db versions yanked --output-type integer `value == \"t\"`");
        shell.run("add-foreign-key @dump.db versions crate_id crates id");
        shell.run(
                "query @dump.db `create table dependencies (id integer primary key, version_id integer references versions, optional boolean not null)`");
        shell.run("insert @dump.db dependencies @dependencies.csv --csv");
        shell.run(
                "create-view @dump.db wide `select name, num, optional from dependencies join versions v on v.id = version_id join crates c on c.id = crate_id`");

        assertThat(shell.run("rows @dump.db wide --arrays")).isEqualTo("[[\"serde\", \"1.10.0\", \"f\"]]");
        assertThat(shell.run("rows @dump.db versions --arrays --nl"))
                .isEqualTo("[1, 7, \"1.0.1\", 1]\n[2, 7, \"1.10.0\", 0]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rows @a.db dogs -c nope",
                "rows @a.db dogs --where `\"nope\" > ''`",
                "rows @a.db dogs -o \"nope\"",
                "query @a.db `update dogs set name = \"nope\"`",
                "create-view @a.db v `select \"nope\" from dogs`",
                "memory `select \"nope\"`"
            })
    void anUnknownNameInDoubleQuotesIsAnError(String line) {
        String before = shell.run("dump @a.db");

        Shell.Outcome outcome = shell.attempt(line, "", false);

        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.err()).contains("no such column: nope");
        assertThat(shell.run("dump @a.db")).isEqualTo(before);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link takes a privilege")
    void aLinkStandsForItsTarget() throws IOException {
        Path link = Files.createSymbolicLink(file.resolveSibling("link.db"), Path.of("b.db"));
        assertThat(shell.attempt("create-view @link.db v nonsense", "", false).status())
                .isNotZero();
        assertThat(link).isSymbolicLink();
        assertThat(file.resolveSibling("b.db")).doesNotExist();

        shell.run("create-database @link.db --enable-wal");
        shell.run("restore @a.db @link.db");

        assertThat(shell.run("@b.db `select journal_mode || count(*) from pragma_journal_mode, dogs` -r"))
                .isEqualTo("wal2");
    }

    @Test
    void theOpenDatabaseIsNeverReadAsAPlainFile() throws IOException {
        shell.write("note.txt", "hello");

        assertThat(shell.attempt("insert-files @a.db files @. -c name", "", false)
                        .err())
                .contains("a.db", "left out");
        assertThat(shell.run("@a.db `select name from files` --raw-lines")).isEqualTo("note.txt");
        assertThat(shell.attempt("insert @a.db lines @a.db --lines", "", false).err())
                .contains("open database");
    }

    @Test
    void memoryReadsStandardInputAndSavesAndDumps() {
        assertThat(shell.pipe("a;b\n1;2,5\n", "memory -:csv `select a + b from stdin` --raw"))
                .isEqualTo("3.5");
        assertThat(shell.pipe("[{\"a\": 1}]", "memory - --dump")).contains("CREATE TABLE \"stdin\"", "VALUES");
        shell.pipe("a\n7\n", "memory - --save @saved.db");

        assertThat(shell.run("@saved.db `select a from t` -r")).isEqualTo("7");
    }

    @Test
    void expressionsConvertLinesTextAndColumnsAndNeverRunACell() {
        shell.pipe(
                "GET /a\n#\n",
                "insert @a.db log - --lines --convert `line == '#' ? null : {verb: #split(line, ' ')[0]}`");
        shell.pipe("x-y", "insert @a.db words - --text --convert `#split(text, '-').![{item: #this}]`");
        shell.run("convert @a.db dogs name `value + '!'`");
        shell.run("convert @a.db dogs breed `{size: value.length()}` --multi --drop");

        assertThat(shell.run("@a.db `select verb from log union all select item from words` --raw-lines"))
                .isEqualTo("GET\nx\ny");
        assertThat(shell.run("rows @a.db dogs --csv")).isEqualTo("id,name,size\n1,Cleo!,3\n2,T(System).exit(1)!,3");
        assertThat(shell.run("convert @a.db dogs name value.length() --dry-run"))
                .startsWith("Cleo!\n --- becomes:\n5")
                .endsWith("2 rows");
        assertThat(shell.run("@a.db `select twice(4)` --functions `twice(n) = 2 * n` -r"))
                .isEqualTo("8");
    }

    @Test
    void lookupsFixedColumnsAndGeneratedColumns() {
        shell.pipe("name,kind\nOak,tree\nAsh,tree\n", "insert @a.db plants - --extract kind:kinds");
        shell.pipe("GIF", "insert-files @a.db images - --name a.gif -c name -c size -c kind:text:a:b -c n:integer:3");
        shell.run("add-column @a.db dogs loud --as upper(name) --virtual");
        shell.run("create-table @a.db boxes side integer area integer --generated-stored area side*side");
        shell.run("insert @a.db boxes --code `{side: 3}`");

        assertThat(shell.run("@a.db `select value from plants join kinds on kind = id` --raw-lines"))
                .isEqualTo("tree\ntree");
        assertThat(shell.run("rows @a.db images --arrays")).isEqualTo("[[\"a.gif\", 3, \"a:b\", 3]]");
        assertThat(shell.run("@a.db `select loud || area from dogs, boxes` -r")).isEqualTo("CLEO9");
    }

    @Test
    void snapshotsAreListedComparedAndRestored() {
        try (Database database = Database.open(file)) {
            assertThatThrownBy(() -> new Snapshots(database).guard("feed", () -> {
                        throw new IllegalStateException("hungry");
                    }))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessage("hungry");
        }
        shell.run("@a.db `delete from dogs where id = 2`");

        assertThat(shell.run("snapshots @a.db")).contains("a_snapshot.db", "feed", "hungry");
        assertThat(shell.run("diff @a_snapshot.db @a.db"))
                .startsWith("[{\"table\": \"dogs\", \"key\": 2, \"change\": \"only left\", \"left\": {\"id\": 2");
        assertThat(shell.run("restore @a_snapshot.db @a.db")).endsWith("a_before-restore.db");
        assertThat(shell.run("tables @a.db --counts --arrays")).isEqualTo("[[\"dogs\", 2]]");
        assertThat(shell.run("tables @a_before-restore.db --counts --arrays")).isEqualTo("[[\"dogs\", 1]]");
    }

    @Test
    void aPartialSnapshotIsNotRestored() {
        shell.run("create-table @part.db _modelstore_partial table_name text id text");

        for (String target : List.of("a.db", "new.db")) {
            Shell.Outcome outcome = shell.attempt("restore @part.db @" + target, "", false);

            assertThat(outcome.status()).isEqualTo(1);
            assertThat(outcome.err()).contains("partial snapshot");
        }
        assertThat(shell.run("tables @a.db --counts --arrays")).isEqualTo("[[\"dogs\", 2]]");
        assertThat(file.resolveSibling("new.db")).doesNotExist();
        assertThat(file.resolveSibling("a_before-restore.db")).doesNotExist();
    }

    @Test
    void theCommandsThatVersion3Lacks() {
        shell.run("create-index @a.db dogs name --name by_name");
        shell.run("drop-index @a.db dogs by_name");
        shell.run("rename-table @a.db dogs hounds");
        shell.run("transform @a.db hounds --strict");

        assertThat(shell.run("indexes @a.db")).isEqualTo("[]");
        assertThat(shell.run("schema @a.db hounds")).endsWith("STRICT");
        assertThat(shell.run("@a.db `select '=1', '<b>'` --csv --no-headers")).isEqualTo("'=1,<b>");
        assertThat(shell.run("@a.db `select '=1'` --csv --no-headers --exact")).isEqualTo("=1");
        assertThat(shell.run("@a.db `select '<b>' as x` --fmt html")).contains("<td>&lt;b&gt;</td>");
    }

    @Test
    void spatialColumnsAndIndexes() {
        Assumptions.assumeTrue(
                Spatial.findLibrary().isPresent() || Boolean.getBoolean("modelstore.test.strict"),
                "SpatiaLite is not installed");

        shell.run("add-geometry-column @a.db dogs home -t point");
        shell.run("create-spatial-index @a.db dogs home");

        assertThat(shell.run("@a.db `select spatial_index_enabled from geometry_columns` -r"))
                .isEqualTo("1");
        assertThat(shell.run("@a.db `select AsText(MakePoint(1, 2))` -r --load-extension spatialite"))
                .isEqualTo("POINT(1 2)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tables %s",
                "views %s",
                "schema %s",
                "dump %s",
                "indexes %s",
                "triggers %s",
                "rows %s dogs",
                "%s `select 1`",
                "analyze-tables %s",
                "snapshots %s",
                "diff @a.db %s",
                "transform %s dogs --sql --drop breed"
            })
    void aReadCreatesNoFileAndChangesNone(String line) throws IOException {
        byte[] before = Files.readAllBytes(file);

        shell.run(line.formatted("@a.db"));

        assertThat(shell.attempt(line.formatted("@missing.db"), "", false).err())
                .contains("no database");
        assertThat(file).hasBinaryContent(before);
        assertThat(shell.folder().toFile().list()).containsExactly("a.db");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "insert @a.db dogs -|Line 3",
                "insert @new.db t @none.csv|none.csv",
                "drop-table @a.db dgs|dogs",
                "tabels @a.db|'tabels'. Did you mean 'tables'?",
                "indexes @a.db dgs|'dgs'. Did you mean 'dogs'?",
                "convert @a.db dogs name value.nope()|nope",
                "create-table @a.db t a|name and a type",
                "rows @a.db dogs --limit many|--limit",
                "insert @a.db t - --encoding klingon|klingon",
                "restore @none.db @a.db|none.db"
            })
    void aFailureIsOneLineAndChangesNothing(String line, String clue) {
        String before = shell.run("dump @a.db");

        Shell.Outcome outcome = shell.attempt(line, "id,name\n3,New\n1,Again\n", false);

        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.err()).hasLineCount(1).startsWith("Error: ").contains(clue);
        assertThat(shell.run("dump @a.db")).isEqualTo(before);
        assertThat(shell.folder().toFile().list()).containsExactly("a.db");
    }

    @Test
    void onlyATerminalGetsAProgressBar() {
        assertThat(shell.attempt("insert @a.db t -", "a\n1\n", true).err()).contains("####", "100%");
        assertThat(shell.attempt("insert @a.db t - --silent", "a\n1\n", true).err())
                .isEmpty();
        assertThat(shell.attempt("insert @a.db t -", "a\n1\n", false).err()).isEmpty();
    }

    @Test
    void everyCommandHasHelpAndIsInTheManual() throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("modelstore.test.root"), "docs", "command.md"));

        assertThat(Subcommands.all().keySet()).hasSizeGreaterThan(40).allSatisfy(name -> {
            assertThat(shell.run(name + " --help")).contains("modelstore " + name);
            assertThat(shell.run("--help")).contains("  " + name + " ");
            assertThat(manual).contains("`" + name + "`");
        });
    }

    @Test
    void theManualsExamplesRun() throws IOException {
        shell.write("plants.csv", "id,name,kind,sown\n1, oak ,tree,25/03/2024\n");
        shell.write("prices.json", "[{\"id\": 1, \"price\": 9.5}]");
        shell.write("access.log", "GET /a\n");
        List<String> examples =
                Files.readAllLines(Path.of(System.getProperty("modelstore.test.root"), "docs", "command.md")).stream()
                        .filter(line -> line.startsWith("    modelstore "))
                        .map(line -> line.substring("    modelstore ".length())
                                .replace('"', '`')
                                .replaceAll("\\w+\\.(db|csv|json|log)\\b", "@$0"))
                        .toList();

        assertThat(examples).hasSizeGreaterThan(4).allSatisfy(shell::run);
        assertThat(shell.run("@garden.db `select name || sown from plants` -r")).isEqualTo("OAK2024-03-25");
    }
}
