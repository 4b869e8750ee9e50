package io.modelstore.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContendersTest {

    @ParameterizedTest
    @ValueSource(strings = {Contender.JDBC, Contender.MODELSTORE})
    void aSecondSaveUpserts(String name) throws Exception {
        try (Workspace workspace = new Workspace(name)) {
            workspace.fillAndCheck(Data.members(30), Data.cars(10));
            workspace.fillAndCheck(Data.members(40), Data.cars(20));

            assertThat(workspace.contender.findCars()).isEqualTo(Data.cars(20));
            workspace.empty();
            assertThat(workspace.contender.findMembers()).isEmpty();
        }
    }
}
