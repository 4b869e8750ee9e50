package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreTransactionAutoConfiguration;
import io.modelstore.host.HostApplication.Memo;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.JdbcTemplateAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

class BesideJdbcTest {

    @Test
    void storeWritesFollowTheHostsTransactionAndItsSavepoints() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        DataSourceAutoConfiguration.class,
                        DataSourceTransactionManagerAutoConfiguration.class,
                        JdbcTemplateAutoConfiguration.class,
                        TransactionAutoConfiguration.class,
                        ModelStoreAutoConfiguration.class,
                        ModelStoreTransactionAutoConfiguration.class))
                .run(context -> {
                    ModelStore store = context.getBean(ModelStore.class);
                    JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
                    TransactionTemplate host = context.getBean(TransactionTemplate.class);
                    TransactionTemplate nested = new TransactionTemplate(host.getTransactionManager());
                    nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
                    jdbc.execute("create table t (a varchar)");
                    BiConsumer<TransactionStatus, String> write = (status, text) -> {
                        store.save(new Memo(text));
                        jdbc.update("insert into t values (?)", text);
                        if (text.equals("undone")) {
                            status.setRollbackOnly();
                        }
                    };

                    host.executeWithoutResult(status -> write.accept(status, "undone"));
                    host.executeWithoutResult(status -> {
                        nested.executeWithoutResult(inner -> write.accept(inner, "undone"));
                        write.accept(status, "kept");
                        nested.executeWithoutResult(inner -> write.accept(inner, "undone"));
                    });

                    assertThat(store.findAll(Memo.class)).extracting(Memo::text).containsExactly("kept");
                    assertThat(jdbc.queryForList("select a from t", String.class))
                            .containsExactly("kept");
                });
    }
}
