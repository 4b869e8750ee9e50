package io.modelstore.refused;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreRestAutoConfiguration;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactoryBean;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.repository.Repository;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;

class RestRefusalsTest {

    public record Place(String row, int number) {}

    public record Seat(Place id, String guest) {}

    public sealed interface Pet permits Cat {}

    public record Cat(Long id, String name) implements Pet {}

    public record Friend(Long id, Optional<Friend> best) {}

    public interface Seats extends ModelRepository<Seat, Place> {}

    public interface Pets extends ModelRepository<Pet, Long> {}

    public interface Friends extends ModelRepository<Friend, Long> {}

    @RepositoryRestResource(exported = false)
    public interface HiddenSeats extends ModelRepository<Seat, Place> {}

    @RepositoryRestResource(exported = false)
    public interface HiddenPets extends ModelRepository<Pet, Long> {}

    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Seats.class))
    static class WithSeats {}

    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Pets.class))
    static class WithPets {}

    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Friends.class))
    static class WithFriends {}

    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(RepositoryRestResource.class),
            repositoryFactoryBeanClass = OwnFactoryBean.class)
    static class WithHidden {}

    static class OwnFactoryBean<R extends Repository<T, ID>, T, ID> extends ModelRepositoryFactoryBean<R, T, ID> {
        OwnFactoryBean(Class<? extends R> repositoryInterface) {
            super(repositoryInterface);
        }
    }

    private final WebApplicationContextRunner runner = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    ModelStoreAutoConfiguration.class,
                    ModelStoreRestAutoConfiguration.class,
                    JacksonAutoConfiguration.class,
                    WebMvcAutoConfiguration.class,
                    DataRestAutoConfiguration.class));

    private void assertRefused(Class<?> configuration, String... words) {
        runner.withUserConfiguration(configuration)
                .run(context -> assertThat(context)
                        .getFailure()
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContaining("exported = false")
                        .hasMessageContainingAll(words));
    }

    @Test
    void whatCannotBeServedStopsTheStart() {
        assertRefused(WithSeats.class, "cannot export Seat", "BackendIdConverter");
        assertRefused(WithPets.class, "cannot export Pet", "each subtype");
        assertRefused(WithFriends.class, "Friend.best is an Optional");
    }

    @Test
    void repositoriesThatAreNotExportedStartAlsoFromAnOwnFactoryBean() {
        runner.withUserConfiguration(WithHidden.class).run(context -> {
            assertThat(context.getBean(HiddenSeats.class).count()).isZero();
            assertThat(context).getBeans(OwnFactoryBean.class).hasSize(2);
        });
    }
}
