package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.cli.Shell.Outcome;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** The command against a server of its own, which asks one user for a password. */
class CopyTest {

    private static final String PASSWORD = "s3cret word&more";

    private static EmbeddedPostgres server;
    private static JdbcTemplate admin;

    @TempDir
    Path folder;

    private Shell shell;
    private String address;
    private String url;

    @BeforeAll
    static void start() throws IOException {
        server = EmbeddedPostgres.builder()
                .setLocaleConfig("locale", "C.UTF-8")
                .setPGStartupWait(Duration.ofMinutes(1))
                .start();
        admin = new JdbcTemplate(server.getPostgresDatabase());
        admin.execute("create user shop password '" + PASSWORD + "'");
        Path rules = Path.of(admin.queryForObject("show hba_file", String.class));
        Files.writeString(rules, "host all shop all scram-sha-256\n" + Files.readString(rules));
        admin.execute("select pg_reload_conf()");
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void prepare() {
        String database = "test_" + UUID.randomUUID().toString().replace("-", "");
        admin.execute("create database " + database + " owner shop");
        address = "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/" + database;
        url = address + "?user=postgres";
        shell = new Shell(folder);
        shell.pipe("[{\"id\": 1, \"name\": \"Oak\"}, {\"id\": 2, \"name\": \"Elm\"}]", "insert @a.db trees - --pk id");
    }

    @Test
    void itCopiesThereAndBackShowsProgressAndNamesWhatStaysBehind() {
        shell.run("create-view @a.db names `select name from trees`");

        Outcome there = shell.attempt("copy @a.db " + url, "", true);
        Outcome back = shell.attempt("copy " + url + " @b.db --silent", "", true);

        assertThat(there.out()).isEqualTo("Copied and compared 2 rows in 1 table.\n");
        assertThat(there.err()).contains("Not copied: the view names.", "100%  2 rows");
        assertThat(back).isEqualTo(new Outcome(0, there.out(), ""));
        assertThat(shell.run("rows @b.db trees")).isEqualTo(shell.run("rows @a.db trees"));
    }

    @Test
    void aTargetWithDataIsReplacedOnlyOnRequest() throws IOException {
        shell.run("copy @a.db " + url);
        shell.run("@a.db `delete from trees where id = 2`");
        byte[] before = Files.readAllBytes(folder.resolve("a.db"));

        assertRefused("copy @a.db " + url, "table trees", "--replace");
        assertRefused("copy " + url + " @a.db", "table trees", "--replace");

        assertThat(folder.resolve("a.db")).hasBinaryContent(before);
        assertThat(shell.run("copy " + url + " @b.db")).contains("2 rows");
        shell.run("copy @a.db " + url + " --replace");
        assertThat(shell.run("copy " + url + " @b.db --replace")).contains("1 row ");
        assertThat(shell.run("rows @b.db trees")).contains("Oak").doesNotContain("Elm");
    }

    @Test
    void aFileThatIsNoDatabaseIsNotOverwritten() throws IOException {
        shell.write("notes.txt", "my notes ".repeat(20));

        assertRefused("copy " + url + " @notes.txt", "notes.txt");

        assertThat(folder.resolve("notes.txt")).hasContent("my notes ".repeat(20));
    }

    @Test
    void aFileThatIsCutShortOrNoDatabaseIsRefusedAndTheTargetStays() throws IOException {
        shell.run("copy @a.db " + url);
        shell.pipe("[{\"amount\": 123456789}]", "insert @numbers.db sums -");
        byte[] whole = Files.readAllBytes(folder.resolve("numbers.db"));
        // SQLite would read zeros for the last digits, and find nothing wrong.
        Files.write(folder.resolve("cut.db"), Arrays.copyOf(whole, whole.length - 2));
        shell.write("empty.db", "");
        shell.write("notes.txt", "my notes ".repeat(20));

        assertRefused("copy @cut.db " + url + " --replace", "cut.db is damaged", "2 bytes");
        assertRefused("copy @empty.db " + url + " --replace", "empty.db is empty");
        assertRefused("copy @notes.txt " + url + " --replace", "not a SQLite database");

        assertThat(shell.run("copy " + url + " @b.db")).contains("2 rows in 1 table");
    }

    @Test
    void aFileLeftByACrashIsCopiedWithItsLogOrRefusedForItsJournal() throws IOException, SQLException {
        try (Connection writer = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("a.db"));
                Statement sql = writer.createStatement()) {
            sql.execute("pragma journal_mode = wal");
            sql.execute("insert into trees values (3, 'Ash')");
            copyWith("-wal", "logged.db");
            sql.execute("pragma journal_mode = delete");
            sql.execute("pragma cache_size = 1");
            sql.execute("begin");
            sql.execute("update trees set name = hex(zeroblob(100000))");
            copyWith("-journal", "unfinished.db");
        }

        assertThat(shell.run("copy @logged.db " + url)).contains("3 rows");
        assertRefused("copy @unfinished.db " + url + " --replace", "unfinished.db-journal", "Open it once");
    }

    private void copyWith(String suffix, String name) throws IOException {
        Files.copy(folder.resolve("a.db"), folder.resolve(name));
        Files.copy(folder.resolve("a.db" + suffix), folder.resolve(name + suffix));
    }

    @Test
    void oneEndIsAFileAndTheOtherAServer() {
        assertRefused("copy @a.db @b.db", "jdbc:postgresql:");
        assertRefused("copy " + url + " " + url, "path of a file");
        assertRefused("copy @missing.db " + url, "missing.db does not exist");
    }

    @Test
    void thePasswordComesFromAFileOrFromStandardInput() throws IOException {
        shell.write("secret.txt", PASSWORD + "\r\n");
        shell.write("wrong.txt", "s3cret");

        assertThat(shell.run("copy @a.db " + address + " -U shop --password-file @secret.txt"))
                .contains("2 rows");
        assertThat(shell.pipe(PASSWORD, "copy " + address + "?user=shop @b.db --password-file -"))
                .contains("2 rows");
        assertRefused("copy " + address + " @c.db -U shop --password-file @wrong.txt", "password");
        assertThat(folder.resolve("c.db")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ADDRESS?user=shop&password=s3cret",
                "ADDRESS?user=shop;password=s3cret",
                "ADDRESS&password=s3cret?user=shop",
                "ADDRESS?user=shop&password=s3cret%",
                "ADDRESS/more?password=s3cret",
                "jdbc:postgresql://shop:s3cret@SERVER/shop",
                "postgres://shop:s3cret@SERVER/shop",
                "@b.db ADDRESS?password=s3cret"
            })
    void noErrorShowsAPassword(String target) {
        String written = target.replace("ADDRESS", address).replace("SERVER", "127.0.0.1:" + server.getPort());

        assertRefused("copy @a.db " + written, "Error: ");
    }

    private void assertRefused(String line, String... words) {
        Outcome outcome = shell.attempt(line, "", false);
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.err()).contains(words).doesNotContain("s3cret");
        assertThat(outcome.out()).isEmpty();
    }
}
