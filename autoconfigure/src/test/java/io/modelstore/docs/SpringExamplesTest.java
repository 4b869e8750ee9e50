package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import io.modelstore.testing.shop.ShopApplication;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

/** The examples of docs/spring.md. */
class SpringExamplesTest extends StoreFixture {

    record Memo(String id, String text) {}

    static class Memos {
        @Autowired
        ModelStore store;

        @Transactional
        public void post(Memo memo, Memo reply) {
            store.save(memo);
            store.table(Memo.class).insert(reply); // if this throws, the memo is not saved either
        }
    }

    @Test
    void rollback() {
        ShopApplication.runner().withBean(Memos.class).run(context -> {
            Memos memos = context.getBean(Memos.class);
            memos.post(new Memo("m1", "Lunch?"), new Memo("m2", "Yes"));
            assertThatThrownBy(() -> memos.post(new Memo("m3", "Tea?"), new Memo("m2", "No")))
                    .isInstanceOf(DuplicateKeyException.class);
            assertThat(context.getBean(ModelStore.class).findAll(Memo.class))
                    .extracting(Memo::text)
                    .containsExactly("Lunch?", "Yes");
        });
    }

    @Test
    void nested() {
        store.inTransaction(() -> {
            store.save(new Memo("m1", "kept"));
            try {
                store.inTransaction(() -> {
                    store.save(new Memo("m2", "undone"));
                    throw new IllegalStateException();
                });
            } catch (IllegalStateException e) {
                store.save(new Memo("m3", "kept too"));
            }
        });

        assertThat(store.findAll(Memo.class)).extracting(Memo::id).containsExactly("m1", "m3");
    }

    @Test
    @SqliteOnly
    void jdbc() {
        JdbcClient jdbc = JdbcClient.create(database.dataSource());
        String text = store.inTransaction(() -> {
            store.save(new Memo("m1", "not yet committed"));
            return jdbc.sql("select text from Memo").query(String.class).single();
        });

        assertThat(text).isEqualTo("not yet committed");
    }

    @Test
    void besideAnotherDatabase() {
        DataSource dataSource = new DriverManagerDataSource("jdbc:sqlite:" + folder.resolve("yours.db"));
        JdbcTemplate jdbc = new JdbcTemplate(dataSource);
        jdbc.execute("create table audit (what text)");
        PlatformTransactionManager yourManager = new JdbcTransactionManager(dataSource);
        ShopApplication.runner()
                .withBean("transactionManager", PlatformTransactionManager.class, () -> yourManager)
                .run(context -> {
                    ModelStore store = context.getBean(ModelStore.class);

                    new TransactionTemplate(yourManager).executeWithoutResult(status -> {
                        jdbc.update("insert into audit values ('posted')"); // your database
                        store.save(new Memo("m1", "Lunch?"));
                        status.setRollbackOnly(); // undoes both
                    });

                    assertThat(jdbc.queryForList("select * from audit")).isEmpty();
                    assertThat(store.findAll(Memo.class)).isEmpty();
                });
    }
}
