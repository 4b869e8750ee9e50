package io.modelstore.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import picocli.CommandLine.Option;

/** How to log in to PostgreSQL. No option takes a password, since other users can read a command line. */
final class ServerOptions {

    /** Held here, since the logging library would forget the level of a logger that nobody holds. */
    private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

    @Option(
            names = {"-U", "--username"},
            paramLabel = "NAME",
            description = "The user, unless the address names one.")
    @Nullable
    String username;

    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "A file whose first line is the password, or - for standard input. Without it, the variable"
                    + " PGPASSWORD and then ~/.pgpass apply.")
    @Nullable
    String passwordFile;

    Transactions connect(String url, Terminal terminal) throws IOException {
        // The driver logs an address that it cannot read, password and all.
        DRIVER_LOG.setLevel(Level.OFF);
        Driver driver = new Driver();
        if (url.matches("[^?]*@.*") || !driver.acceptsURL(url)) {
            throw new IllegalArgumentException("The address is none that PostgreSQL's driver can read. Write it as"
                    + " jdbc:postgresql://HOST:5432/DATABASE, and give --username and --password-file.");
        }
        SimpleDriverDataSource dataSource = new SimpleDriverDataSource(driver, url);
        dataSource.setUsername(username);
        dataSource.setPassword(password(terminal));
        return new PostgresTransactions(dataSource, ConnectionSettings.defaults());
    }

    private @Nullable String password(Terminal terminal) throws IOException {
        if (passwordFile == null) {
            return System.getenv("PGPASSWORD");
        }
        byte[] content =
                passwordFile.equals("-") ? terminal.in.readAllBytes() : Files.readAllBytes(Path.of(passwordFile));
        return new String(content, UTF_8).lines().findFirst().orElse("");
    }
}
