package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.UnsatisfiedDependencyException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;

@ExtendWith(OutputCaptureExtension.class)
class MissingRepositoryTest {

    interface Stock extends ModelRepository<Item, String> {}

    @EnableAutoConfiguration
    static class NeedsNested {
        NeedsNested(Stock stock) {}
    }

    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Stock.class))
    static class Remedy {}

    @EnableAutoConfiguration
    static class NeedsAnotherPackage {
        NeedsAnotherPackage(Items items) {}
    }

    static void assertDoesNotStart(Class<?> application, String... arguments) {
        assertThatThrownBy(() -> SpringApplication.run(application, arguments))
                .isInstanceOf(UnsatisfiedDependencyException.class);
    }

    @Test
    void aNestedInterfaceGetsARemedyThatWorks(CapturedOutput output) {
        assertDoesNotStart(NeedsNested.class);

        assertThat(output.getAll())
                .containsSubsequence(
                        "Description:", "nested in MissingRepositoryTest", "Action:", "considerNestedRepositories");
        try (var context = new SpringApplication(NeedsNested.class, Remedy.class).run()) {
            assertThat(context.getBean(Stock.class).count()).isZero();
        }
    }

    @Test
    void anInterfaceOutsideTheSearch(CapturedOutput output) {
        assertDoesNotStart(NeedsAnotherPackage.class);

        assertThat(output.getAll()).containsSubsequence("Action:", "add io.modelstore.testing.shop to");
    }

    @Test
    void repositoriesThatAreSwitchedOff(CapturedOutput output) {
        assertDoesNotStart(ShopApplication.class, "--modelstore.repositories.enabled=false");

        assertThat(output.getAll()).containsSubsequence("Description:", "modelstore.repositories.enabled is false");
    }
}
