package io.modelstore.repository;

import io.modelstore.ModelStore;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Import;
import org.springframework.data.repository.config.DefaultRepositoryBaseClass;

/** Looks for repositories in other places than the application's own packages, and then only there. */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(ModelRepositoriesRegistrar.class)
public @interface EnableModelRepositories {

    /** Short for {@link #basePackages()}. */
    String[] value() default {};

    /** The packages to scan; by default, that of the annotated class. */
    String[] basePackages() default {};

    /** Classes whose packages are scanned. */
    Class<?>[] basePackageClasses() default {};

    /** Narrows the scan to matching interfaces. */
    ComponentScan.Filter[] includeFilters() default {};

    /** Leaves matching interfaces out. */
    ComponentScan.Filter[] excludeFilters() default {};

    /** Whether interfaces nested in other types are found. */
    boolean considerNestedRepositories() default false;

    /** The name of the {@link ModelStore} bean; by default, the only or primary one. */
    String modelStoreRef() default "";

    /** The ending that marks the class of a custom fragment. */
    String repositoryImplementationPostfix() default "Impl";

    /** A properties file of named queries; by default {@code META-INF/modelstore-named-queries.properties}. */
    String namedQueriesLocation() default "";

    /** The class behind every repository's own methods: a subclass of {@link SimpleModelRepository}. */
    Class<?> repositoryBaseClass() default DefaultRepositoryBaseClass.class;

    /** The factory bean that makes each repository. */
    Class<?> repositoryFactoryBeanClass() default ModelRepositoryFactoryBean.class;
}
