package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.ShopApplication;
import io.modelstore.testing.shop.Till;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** The properties that say where the data is, as far as they need no server. */
@ExtendWith(OutputCaptureExtension.class)
class LocationTest {

    @TempDir
    Path folder;

    /** It holds a port, on which nothing listens. */
    final Socket reserved = new Socket();

    String host;

    @BeforeEach
    void reserveAPort() throws IOException {
        reserved.bind(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0));
        host = "127.0.0.1:" + reserved.getLocalPort();
    }

    @AfterEach
    void releaseThePort() throws IOException {
        reserved.close();
    }

    void assertAnalyzed(String properties, String words, CapturedOutput output) {
        String[] arguments = Stream.of(properties.split(" "))
                .map(property -> "--modelstore." + property.replace("HOST", host))
                .map(argument -> argument.replace("FILE", folder.resolve("a.db").toString()))
                .toArray(String[]::new);

        Throwable failure = catchThrowable(() -> SpringApplication.run(ShopApplication.class, arguments));

        assertThat(output.getAll())
                .containsSubsequence("APPLICATION FAILED TO START", words)
                .doesNotContain("hunter2");
        assertThat(Stream.iterate(failure, cause -> cause != null, Throwable::getCause))
                .allSatisfy(cause -> assertThat(cause.toString()).doesNotContain("hunter2"));
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:sqlite:", "jdbc:sqlite:file:"})
    void aSqliteUrlMeansAPath(String prefix) {
        Path file = folder.resolve("new/app.db");

        ShopApplication.runner()
                .withPropertyValues("modelstore.url=" + prefix + file, "modelstore.path=")
                .run(context ->
                        assertThat(context.getBean(Database.class).file()).contains(file));
    }

    @Test
    void aSqliteUrlMayMeanMemory(CapturedOutput output) {
        SetUpWarningsTest.runApplication("modelstore.url=jdbc:sqlite::memory:", "modelstore.strict=true");

        assertThat(SetUpWarningsTest.warnings(output)).isEmpty();
    }

    @Test
    void anApplicationsOwnPropertiesUnderTheseNamesOnlyGetAWarning(CapturedOutput output) {
        SetUpWarningsTest.runApplication(
                "modelstore.path=" + folder.resolve("a.db"), "modelstore.url=/models", "modelstore.password=hunter2");

        assertThat(output)
                .contains("modelstore.url has no effect", "modelstore.password has no effect")
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url=jdbc:postgresql://HOST/db?password=hunter2 | Start the server
            url=jdbc:postgresql://HOST/db password=hunter2 | cannot connect to jdbc:postgresql://127.0.0.1
            url=jdbc:postgresql://me:hunter2@HOST/db | no address that PostgreSQL's driver can read
            url=jdbc:postgresql://HOST/db&password=hunter2 | no address that
            url=jdbc:postgresql://HOST/db?user=me;password=hunter2 | no address that
            url=jdbc:postgresql://HOST/db?password=hunter2% | URL-encoded
            url=jdbc:postgresql://HOST/db?password=hunter2 password=other | differs from modelstore.password
            url=postgres://me:hunter2@HOST/db | no JDBC address of PostgreSQL or SQLite
            url=jdbc:mysql://HOST/db?password=hunter2 | no JDBC address of PostgreSQL or SQLite
            url=jdbc:sqlite:FILE?journal_mode=off | more than the path
            url=jdbc:sqlite:FILE path=FILE | modelstore.path and modelstore.url each say
            url=jdbc:postgresql://HOST/db path=FILE | modelstore.path and modelstore.url each say
            url=jdbc:postgresql://HOST/db data-source=pool | modelstore.url and modelstore.data-source each say
            url=jdbc:postgresql://HOST/db in-memory=true readers=2 | for SQLite: modelstore.in-memory, modelstore.readers
            url=jdbc:postgresql://HOST/db pragmas.cache_size=1 synchronous=normal | synchronous, modelstore.pragmas
            url=jdbc:postgresql://HOST/db pool-size=0 | at least 1
            data-source=pool pool-size=5 | no pool of its own
            data-source=pool password=hunter2 | no use for modelstore.password
            data-source=jdbc:postgresql://HOST/db?password=hunter2 | not the name of a DataSource bean
            connection-details=true | no single JdbcConnectionDetails bean
            uri=jdbc:postgresql://HOST/db?password=hunter2 strict=true | Did you mean modelstore.url?
            jdbc-url=jdbc:postgresql://HOST/db strict=true | Did you mean modelstore.url?
            url=FILE strict=true | does not start with jdbc:
            """)
    void aWrongSetUpIsAnalyzedWithoutItsPassword(String properties, String words, CapturedOutput output) {
        assertAnalyzed(properties, words, output);
    }

    @Test
    @Tag("slow")
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aServerThatNeverAnswersDoesNotHoldUpTheStart(CapturedOutput output) throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            host = "127.0.0.1:" + silent.getLocalPort();

            assertAnalyzed("url=jdbc:postgresql://HOST/db?sslmode=disable", "timed out", output);
        }
    }

    static class WithThePlainStarter {
        public static void main(String[] arguments) {
            try (ConfigurableApplicationContext context =
                    SpringApplication.run(ShopApplication.class, "--modelstore.path=" + arguments[0])) {
                context.getBean(Till.class).checkout(new Item("kept", 1), null);
                catchThrowable(() -> context.getBean(Till.class).checkout(new Item("not", 1), new RuntimeException()));
                System.out.println(context.getBean(ModelStore.class).findAll(Item.class));
            }
            catchThrowable(() -> SpringApplication.run(ShopApplication.class, "--modelstore.url=" + arguments[1]));
        }
    }

    @Test
    void sqliteNeedsNeitherTheDriverNorThePoolAndPostgresAsksForThem() {
        ProcessBuilder child = ChildJvm.builder(
                "256m", WithThePlainStarter.class, folder.resolve("a.db"), "jdbc:postgresql://" + host + "/db");
        List<String> command = child.command();
        int classPath = command.indexOf("-cp") + 1;
        command.set(
                classPath,
                Stream.of(command.get(classPath).split(File.pathSeparator))
                        .filter(entry -> !entry.matches(".*(postgresql|HikariCP)-[\\d.]+jar"))
                        .collect(Collectors.joining(File.pathSeparator)));

        assertThat(Prerequisites.finish(child))
                .containsSubsequence(
                        "a_snapshot.db",
                        "[Item[id=kept, stock=1]]",
                        "driver is not on the class path",
                        "Action:",
                        "modelstore-spring-boot-starter-postgres");
    }
}
