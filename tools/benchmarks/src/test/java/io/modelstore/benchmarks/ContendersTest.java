package io.modelstore.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the benchmarks runnable: every contender gives the same results on a little data. */
class ContendersTest {

    private static String server = System.getProperty("modelstore.test.postgres.url", "");

    @BeforeAll
    static void startServer() throws IOException {
        if (server.isEmpty()) {
            // It stops with the JVM.
            server = EmbeddedPostgres.builder()
                    .setLocaleConfig("locale", "C.UTF-8")
                    .setPGStartupWait(Duration.ofMinutes(1))
                    .start()
                    .getJdbcUrl("postgres", "postgres");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE, Contender.JPA, Contender.DATA_JDBC, Contender.JDBI})
    void flatModelsAndGraphs(String name) throws Exception {
        checkMembersAndCars(Storage.SQLITE, name);
    }

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE, Contender.JPA, Contender.DATA_JDBC})
    void flatModelsAndGraphsOnAServer(String name) throws Exception {
        checkMembersAndCars(server, name);
    }

    private static void checkMembersAndCars(String where, String name) throws Exception {
        try (Workspace workspace = new Workspace(where, name, List.of())) {
            workspace.fillMembers(Data.members(60));
            if (!name.equals(Contender.JDBI)) {
                workspace.fillCars(Data.cars(10));
            }

            assertThatThrownBy(() -> workspace.require(Data.members(40), workspace.contender.findMembers()))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("same result");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE, Contender.JPA})
    void chinook(String name) throws Exception {
        checkChinook(Storage.SQLITE, name);
    }

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE, Contender.JPA})
    void chinookOnAServer(String name) throws Exception {
        checkChinook(server, name);
    }

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE})
    void sixteenClientsLoseNoSave(String name) throws Exception {
        Clients clients = new Clients();
        clients.server = server;
        clients.openWith(20);
        try {
            for (Clients.Work work : Clients.Work.values()) {
                clients.begin(Clients.entrant(name, work, 16));
                clients.manyClients();
            }

            Workspace used = name.equals(Contender.JDBC) ? clients.handWritten : clients.ours;
            assertThat(used.contender.findMembers()).hasSize(20 + Clients.CALLS);
            for (Data.Member before : Data.members(20)) {
                Data.Member after =
                        (Data.Member) used.contender.findMember(before.id()).orElseThrow();
                assertThat(after.age()).isEqualTo(before.age() + Clients.CALLS / 20);
            }
        } finally {
            clients.close();
        }
    }

    private static void checkChinook(String where, String name) throws Exception {
        Assumptions.assumeTrue(
                Files.exists(Chinook.FILE) || Boolean.getBoolean("modelstore.test.strict"),
                "../shared/data is missing");
        List<Chinook.Invoice> invoices = Chinook.invoices();
        try (Workspace workspace = new Workspace(where, name, invoices)) {
            assertThat(workspace.contender.findInvoices().stream().map(workspace.contender::toRecord))
                    .hasSize(412)
                    .containsAll(invoices);
        }
    }
}
