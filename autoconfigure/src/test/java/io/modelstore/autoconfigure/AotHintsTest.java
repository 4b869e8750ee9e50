package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.resource;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import io.modelstore.Ref;
import io.modelstore.RegisterModels;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.ShopApplication;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.aot.AbstractAotProcessor.Settings;
import org.springframework.context.aot.ContextAotProcessor;
import org.springframework.context.support.GenericApplicationContext;

class AotHintsTest {

    record OrderKey(UUID value) {}

    record CustomerKey(String region, long number) {}

    record Customer(CustomerKey id) {}

    record Line(String text) {}

    record Secret(String text) {}

    record Label(String text) {}

    enum State {
        OPEN
    }

    sealed interface Payment {}

    record Card(String number) implements Payment {}

    @JsonSubTypes(@JsonSubTypes.Type(Parcel.class))
    interface Delivery {}

    record Parcel(int grams) implements Delivery {}

    static class Base<K> {
        private K id;
        private Secret withoutAGetter;
    }

    static class Order extends Base<OrderKey> {
        Ref<Customer> customer;
        Map<State, List<? extends Line>> lines;
        Label[] labels;
        Payment payment;
        Delivery delivery;
        Order previous;
    }

    record Unrelated(long id) {}

    @Configuration(proxyBeanMethods = false)
    @RegisterModels(Order.class)
    static class Models {}

    static RuntimeHints hints;

    static class KeepsTheHints implements BeanFactoryInitializationAotProcessor {
        @Override
        public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
            return (generation, code) -> hints = generation.getRuntimeHints();
        }
    }

    /** Spring Data REST is here only to compile against. Its processors need web libraries that are left out. */
    static class WithoutDataRest extends ClassLoader {
        WithoutDataRest() {
            super(AotHintsTest.class.getClassLoader());
        }

        @Override
        public Enumeration<URL> getResources(String name) throws IOException {
            List<URL> found = Collections.list(super.getResources(name));
            found.removeIf(url -> url.toString().contains("spring-data-rest"));
            return Collections.enumeration(found);
        }
    }

    /** Does what the build plug-in's process-aot does. */
    @BeforeAll
    static void processAheadOfTime(@TempDir Path output) {
        Settings settings = Settings.builder()
                .sourceOutput(output.resolve("sources"))
                .resourceOutput(output.resolve("resources"))
                .classOutput(output.resolve("classes"))
                .groupId("example")
                .artifactId("shop")
                .build();
        new ContextAotProcessor(ShopApplication.class, settings) {
            @Override
            protected GenericApplicationContext prepareApplicationContext(Class<?> application) {
                var context = new AnnotationConfigApplicationContext();
                context.setClassLoader(new WithoutDataRest());
                context.register(application, Models.class, KeepsTheHints.class);
                return context;
            }
        }.process();
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Order.class,
                Base.class,
                OrderKey.class,
                Secret.class,
                Customer.class,
                CustomerKey.class,
                State.class,
                Line.class,
                Label.class,
                Card.class,
                Parcel.class,
                Item.class
            })
    void eachTypeThatAModelHoldsCanBeTakenApartAndBuilt(Class<?> type) {
        assertThat(reflection()
                        .onType(type)
                        .withMemberCategories(
                                MemberCategory.ACCESS_DECLARED_FIELDS,
                                MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                                MemberCategory.INVOKE_DECLARED_METHODS))
                .accepts(hints);
    }

    @Test
    void otherTypesAreLeftOut() {
        assertThat(reflection().onType(Unrelated.class)).rejects(hints);
    }

    @Test
    void theScriptsAndTheReaderOfRefsAreIncluded() throws ClassNotFoundException {
        assertThat(resource().forResource("data.sql")).accepts(hints);
        assertThat(reflection().onType(Class.forName("io.modelstore.RefDeserializer")))
                .accepts(hints);
    }
}
