package io.modelstore.benchmarks.startup;

import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import java.time.LocalDate;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.repository.NoRepositoryBean;

/** Ten models and repositories on ModelStore. The argument is the database file. */
@EnableAutoConfiguration
@EnableModelRepositories(
        considerNestedRepositories = true,
        includeFilters = @ComponentScan.Filter(type = FilterType.REGEX, pattern = ".*ModelStoreApplication.*"))
public final class ModelStoreApplication {

    ModelStoreApplication() {}

    @NoRepositoryBean
    interface Named<T> extends ModelRepository<T, Long> {
        List<T> findByName(String name);
    }

    record Ash(Long id, String name, int height, LocalDate planted) {}

    interface AshRepository extends Named<Ash> {}

    record Beech(Long id, String name, int height, LocalDate planted) {}

    interface BeechRepository extends Named<Beech> {}

    record Cedar(Long id, String name, int height, LocalDate planted) {}

    interface CedarRepository extends Named<Cedar> {}

    record Elm(Long id, String name, int height, LocalDate planted) {}

    interface ElmRepository extends Named<Elm> {}

    record Fir(Long id, String name, int height, LocalDate planted) {}

    interface FirRepository extends Named<Fir> {}

    record Hazel(Long id, String name, int height, LocalDate planted) {}

    interface HazelRepository extends Named<Hazel> {}

    record Larch(Long id, String name, int height, LocalDate planted) {}

    interface LarchRepository extends Named<Larch> {}

    record Maple(Long id, String name, int height, LocalDate planted) {}

    interface MapleRepository extends Named<Maple> {}

    record Oak(Long id, String name, int height, LocalDate planted) {}

    interface OakRepository extends Named<Oak> {}

    record Pine(Long id, String name, int height, LocalDate planted) {}

    interface PineRepository extends Named<Pine> {}

    public static void main(String[] arguments) {
        ApplicationContext context =
                SpringApplication.run(ModelStoreApplication.class, "--modelstore.path=" + arguments[0]);
        System.out.println("ready "
                + context.getBean(PineRepository.class).findByName("none").size());
    }
}
