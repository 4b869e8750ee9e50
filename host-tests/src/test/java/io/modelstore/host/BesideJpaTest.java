package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.MeterRegistry;
import io.modelstore.ModelSavedEvent;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.host.HostApplication.Account;
import io.modelstore.host.HostApplication.Memo;
import jakarta.validation.ConstraintViolationException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.health.actuate.endpoint.HealthEndpoint;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

@SpringBootTest(properties = "management.endpoint.health.show-components=always")
@Import(BesideJpaTest.Listener.class)
@org.springframework.test.annotation.DirtiesContext
class BesideJpaTest {

    @TempDir
    static Path folder;

    @DynamicPropertySource
    static void path(DynamicPropertyRegistry properties) {
        properties.add("modelstore.path", () -> folder.resolve("host.db").toString());
    }

    static class Listener {
        final List<Object> heard = new ArrayList<>();

        @EventListener
        void onSaved(ModelSavedEvent<Memo> event) {
            heard.add(event.model().text());
        }

        @EventListener
        void onOther(ModelSavedEvent<String> event) {
            heard.add("wrong type");
        }
    }

    @Autowired
    ApplicationContext context;

    @Autowired
    Accounts accounts;

    @Autowired
    Memos memos;

    @Autowired
    Work work;

    @Autowired
    Listener listener;

    @BeforeEach
    void clear() {
        accounts.deleteAll();
        memos.deleteAll();
        listener.heard.clear();
    }

    @Test
    void theHostsBeansAreUnchanged() throws SQLException {
        try (Connection connection = context.getBean(DataSource.class).getConnection()) {
            assertThat(connection.getMetaData().getDatabaseProductName()).isEqualTo("H2");
        }
        assertThat(context.getBean(PlatformTransactionManager.class)).isInstanceOf(JpaTransactionManager.class);
        assertThat(context.getBean(TransactionTemplate.class).getTransactionManager())
                .isInstanceOf(JpaTransactionManager.class);
        assertThat(context.getBeansOfType(JsonMapper.class).keySet()).noneMatch(name -> name.contains("modelStore"));
        assertThat(context.getBean(Database.class).tables())
                .extracting(Table::name)
                .contains("Memo")
                .doesNotContain("Account");
    }

    @Test
    void storeWritesCommitWithTheHostsTransaction() {
        work.inHost(() -> {
            accounts.save(new Account(1L, "a"));
            memos.save(new Memo("both"));
            assertThat(CompletableFuture.supplyAsync(memos::count).join()).isZero();
            assertThat(listener.heard).isEmpty();
        });

        assertThat(List.of(accounts.count(), memos.letters())).containsExactly(1L, 4L);
        assertThat(listener.heard).containsExactly("both");
    }

    @Test
    void storeWritesRollBackWithItEvenIfItFailsAtItsCommit() {
        assertThatThrownBy(() -> work.inHost(() -> {
                    memos.save(new Memo("undone"));
                    throw new IllegalStateException("no");
                }))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("no");
        assertThatThrownBy(() -> work.inHost(() -> {
                    memos.save(new Memo("undone"));
                    accounts.save(new Account(1L, "too long".repeat(99)));
                }))
                .isInstanceOf(DataIntegrityViolationException.class);
        assertThatThrownBy(() -> work.readingInHost(() -> memos.save(new Memo("refused"))))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("read-only");

        assertThat(memos.count()).isZero();
        assertThat(listener.heard).isEmpty();
    }

    @Test
    void ourOwnManagerIsThereByName() {
        catchThrowable(() -> work.inOurs(() -> {
            memos.save(new Memo("undone"));
            throw new IllegalStateException();
        }));
        work.inOurs(() -> memos.save(new Memo("kept")));

        assertThat(memos.findAll()).extracting(Memo::text).containsExactly("kept");
        assertThat(context.getBean(MeterRegistry.class)
                        .get("modelstore.snapshots")
                        .tag("outcome", "taken")
                        .counter()
                        .count())
                .isEqualTo(1);
    }

    @Test
    void anInvalidModelIsRefusedAtAnyDepth() {
        assertThatThrownBy(() -> memos.save(new Memo(null, "fine", List.of(new Memo(" ")))))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContainingAll("Memo", "text must not be blank")
                .hasCauseInstanceOf(ConstraintViolationException.class);
        assertThat(memos.count()).isZero();
    }

    @Test
    void healthAndMeters() {
        memos.save(new Memo("counted"));
        MeterRegistry meters = context.getBean(MeterRegistry.class);

        assertThat(context.getBean(HealthEndpoint.class)
                        .healthForPath("modelStore")
                        .getStatus())
                .isEqualTo(Status.UP);
        assertThat(meters.get("modelstore.operations")
                        .tags("operation", "save", "table", "Memo", "outcome", "success")
                        .timer()
                        .count())
                .isPositive();
        assertThat(meters.get("modelstore.lock.wait").timer().count()).isPositive();
        assertThat(meters.get("modelstore.file.size").gauge().value()).isGreaterThan(4096);
    }
}
