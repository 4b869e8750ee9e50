package io.modelstore.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.mapping.AfterConvertCallback;
import io.modelstore.mapping.AfterSaveCallback;
import io.modelstore.mapping.BeforeConvertCallback;
import io.modelstore.mapping.BeforeSaveCallback;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.domain.AuditorAware;

class EntityCallbacksTest {

    record Article(
            String id,
            String title,
            @CreatedDate Instant created,
            @CreatedBy String author,
            @LastModifiedDate Instant modified) {

        Article withId(String slug) {
            return new Article(slug, title, created, author, modified);
        }
    }

    interface Articles extends ModelRepository<Article, String> {}

    /** Stored with a prefix, which stands for a cipher. */
    static class Secret {
        public Long id;
        public String text;
    }

    static class Safe {
        public Long id;
        public Secret secret;
        public List<Secret> spares = new ArrayList<>();
    }

    record Step(Long id, String trail) {}

    static class Ring {
        public Long id;
        public Ring next;
        public boolean copied;
    }

    private static final List<Object> SEEN = new ArrayList<>();

    @ImportAutoConfiguration(ModelStoreAutoConfiguration.class)
    @EnableModelRepositories(considerNestedRepositories = true)
    static class App {

        @Bean
        AuditorAware<String> auditor() {
            return () -> Optional.of("ann");
        }

        @Bean
        BeforeConvertCallback<Article> slugs() {
            return article -> article.id() != null
                    ? article
                    : article.withId(article.title().toLowerCase(Locale.ROOT));
        }

        @Bean
        AfterSaveCallback<Article> counting(Articles articles) {
            return article -> {
                SEEN.add(articles.count());
                if (article.title().isEmpty()) {
                    throw new IllegalArgumentException();
                }
                return article;
            };
        }

        @Bean
        AfterConvertCallback<Article> querying(Articles articles) {
            return article -> {
                if (article.id().equals("second")) {
                    SEEN.add(articles.findById("first").orElseThrow().title());
                }
                return article;
            };
        }

        @Bean
        BeforeSaveCallback<Secret> locking() {
            return secret -> {
                SEEN.add("lock " + secret.id);
                secret.text = "#" + secret.text;
                return secret;
            };
        }

        @Bean
        AfterConvertCallback<Secret> unlocking() {
            return secret -> {
                secret.text = secret.text.substring(1);
                return secret;
            };
        }

        @Bean
        BeforeSaveCallback<Safe> emptying() {
            return safe -> {
                safe.spares.clear();
                return safe;
            };
        }

        @Bean
        @Order(2)
        BeforeSaveCallback<Step> second() {
            return step -> new Step(step.id(), step.trail() + " second of " + step.id());
        }

        @Bean
        @Order(1)
        BeforeSaveCallback<Step> first(ModelStore store) {
            return step -> {
                if (step.trail().equals("twin")) {
                    store.save(new Step(null, "extra"));
                }
                return step.trail().equals("lost") ? null : new Step(step.id(), step.trail() + " first");
            };
        }

        @Bean
        AfterConvertCallback<Ring> rings() {
            return ring -> {
                SEEN.add(ring.next.next.id);
                Ring copy = new Ring();
                copy.id = ring.id;
                return ring.copied ? copy : ring;
            };
        }
    }

    private static AnnotationConfigApplicationContext context;
    private static ModelStore store;
    private static Articles articles;

    @BeforeAll
    static void start() {
        context = new AnnotationConfigApplicationContext(App.class);
        store = context.getBean(ModelStore.class);
        articles = context.getBean(Articles.class);
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    @BeforeEach
    void clear() {
        Stream.of(Article.class, Safe.class, Secret.class, Step.class, Ring.class)
                .forEach(type -> store.table(type).deleteAll());
        SEEN.clear();
    }

    private static Article titled(String title) {
        return new Article(null, title, null, null, null);
    }

    private static Secret secret(String text) {
        Secret secret = new Secret();
        secret.text = text;
        return secret;
    }

    @Test
    void aCallbackAssignsTheIdAndAuditingNeedsNoSetUp() {
        Instant before = Instant.now();
        Article saved = articles.save(titled("Hello"));

        assertThat(saved.id()).isEqualTo("hello");
        assertThat(saved.author()).isEqualTo("ann");
        assertThat(saved.created()).isBetween(before, Instant.now()).isEqualTo(saved.modified());
        assertThat(store.save(titled("HELLO")).created()).isEqualTo(saved.created());
    }

    @Test
    void callbacksMayUseRepositories() {
        articles.saveAll(List.of(titled("First"), titled("Second"), titled("Third")));
        assertThat(articles.findAll()).hasSize(3);
        assertThat(articles.findById("second")).isPresent();

        assertThat(SEEN).containsExactly(1L, 2L, 3L, "First", "First");
    }

    @Test
    void aFailureAfterTheSaveUndoesIt() {
        assertThatThrownBy(() -> articles.saveAll(List.of(titled("a"), titled(""))))
                .isExactlyInstanceOf(IllegalArgumentException.class);

        assertThat(articles.count()).isZero();
    }

    @Test
    void callbacksRunInOrderAndTheirCopyIsSaved() {
        Step saved = store.save(new Step(null, "go"));

        assertThat(saved.trail()).isEqualTo("go first second of " + saved.id());
        assertThat(store.findAll(Step.class)).containsExactly(saved);
    }

    @Test
    void aCallbackThatSavesToTheSameTableLosesNoRow() {
        store.saveAll(List.of(new Step(null, "twin"), new Step(null, "twin"), new Step(null, "last")));

        assertThat(store.findAll(Step.class)).hasSize(5);
    }

    @Test
    void aCallbackThatReturnsNullIsRefused() {
        assertThatThrownBy(() -> store.save(new Step(null, "lost")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("'first' returned null");
        assertThat(store.findAll(Step.class)).isEmpty();
    }

    @Test
    void aNestedModelIsCalledForOnlyWhenItIsWritten() {
        Safe safe = new Safe();
        safe.secret = secret("a");
        long id = store.save(safe).secret.id;
        Safe stale = store.findAll(Safe.class).get(0);
        Safe edited = store.findAll(Safe.class).get(0);
        assertThat(stale.secret.text).isEqualTo("a");

        edited.secret.text = "b";
        store.save(edited);
        store.save(stale);

        assertThat(SEEN).containsExactly("lock " + id, "lock " + id);
        assertThat(store.table(Secret.class).query().where("text = '#b'").list())
                .extracting(secret -> secret.text)
                .containsExactly("b");
    }

    @Test
    void aStreamIsCalledForToo() {
        store.table(Secret.class)
                .saveEach(IntStream.range(0, 1500).mapToObj(i -> secret("s")).iterator());

        try (Stream<Secret> all = store.table(Secret.class).query().stream()) {
            assertThat(all.map(secret -> secret.text)).hasSize(1500).containsOnly("s");
        }
        assertThat(store.table(Secret.class).query().where("text = '#s'").count())
                .isEqualTo(1500);
    }

    @Test
    void aLateChangeToACollectionIsRefused() {
        Safe safe = new Safe();
        safe.spares.add(secret("a"));

        assertThatThrownBy(() -> store.save(safe))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("Safe.spares", "BeforeConvertCallback");
        assertThat(store.findAll(Secret.class)).isEmpty();
    }

    @Test
    void theMembersOfACycleAreWholeAndCannotBeCopied() {
        Ring one = new Ring();
        one.next = new Ring();
        one.next.next = one;
        store.save(one);
        store.findById(Ring.class, one.id);
        assertThat(SEEN).containsExactlyInAnyOrder(one.id, one.next.id);

        one.copied = true;
        store.save(one);
        assertThatThrownBy(() -> store.findById(Ring.class, one.id))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("returned a copy");
    }
}
