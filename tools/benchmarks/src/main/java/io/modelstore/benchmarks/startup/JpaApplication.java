package io.modelstore.benchmarks.startup;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.NoRepositoryBean;

/** The same ten on Spring Data JPA. The argument is the database file. */
@EnableAutoConfiguration
@EnableJpaRepositories(
        considerNestedRepositories = true,
        includeFilters = @ComponentScan.Filter(type = FilterType.REGEX, pattern = ".*JpaApplication.*"))
public final class JpaApplication {

    JpaApplication() {}

    @NoRepositoryBean
    interface Named<T> extends JpaRepository<T, Long> {
        List<T> findByName(String name);
    }

    @MappedSuperclass
    abstract static class Tree {
        @Id
        @Nullable
        Long id;

        @Nullable
        String name;

        int height;

        @Nullable
        LocalDate planted;
    }

    @Entity(name = "Ash")
    static class Ash extends Tree {}

    interface AshRepository extends Named<Ash> {}

    @Entity(name = "Beech")
    static class Beech extends Tree {}

    interface BeechRepository extends Named<Beech> {}

    @Entity(name = "Cedar")
    static class Cedar extends Tree {}

    interface CedarRepository extends Named<Cedar> {}

    @Entity(name = "Elm")
    static class Elm extends Tree {}

    interface ElmRepository extends Named<Elm> {}

    @Entity(name = "Fir")
    static class Fir extends Tree {}

    interface FirRepository extends Named<Fir> {}

    @Entity(name = "Hazel")
    static class Hazel extends Tree {}

    interface HazelRepository extends Named<Hazel> {}

    @Entity(name = "Larch")
    static class Larch extends Tree {}

    interface LarchRepository extends Named<Larch> {}

    @Entity(name = "Maple")
    static class Maple extends Tree {}

    interface MapleRepository extends Named<Maple> {}

    @Entity(name = "Oak")
    static class Oak extends Tree {}

    interface OakRepository extends Named<Oak> {}

    @Entity(name = "Pine")
    static class Pine extends Tree {}

    interface PineRepository extends Named<Pine> {}

    public static void main(String[] arguments) {
        ApplicationContext context = SpringApplication.run(
                JpaApplication.class,
                "--spring.datasource.url=jdbc:sqlite:" + arguments[0] + "?journal_mode=wal",
                "--spring.jpa.database-platform=org.hibernate.community.dialect.SQLiteDialect",
                "--spring.jpa.hibernate.ddl-auto=update");
        System.out.println("ready "
                + context.getBean(PineRepository.class).findByName("none").size());
    }
}
