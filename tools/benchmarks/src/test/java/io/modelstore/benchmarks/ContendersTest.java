package io.modelstore.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the benchmarks runnable: every contender gives the same results on a little data. */
class ContendersTest {

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE, Contender.JPA, Contender.DATA_JDBC, Contender.JDBI})
    void flatModelsAndGraphs(String name) throws Exception {
        try (Workspace workspace = new Workspace(name, List.of())) {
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
        Assumptions.assumeTrue(
                Files.exists(Chinook.FILE) || Boolean.getBoolean("modelstore.test.strict"),
                "../shared/data is missing");
        List<Chinook.Invoice> invoices = Chinook.invoices();
        try (Workspace workspace = new Workspace(name, invoices)) {
            assertThat(workspace.contender.findInvoices().stream().map(workspace.contender::toRecord))
                    .hasSize(412)
                    .containsAll(invoices);
        }
    }
}
