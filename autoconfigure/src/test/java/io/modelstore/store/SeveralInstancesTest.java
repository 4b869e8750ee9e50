package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.ModelStore;
import io.modelstore.WriteMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.schema.JdbcMigration;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.PostgresServer;
import java.io.IOException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.jdbc.core.JdbcTemplate;

/** Four JVMs start on a changed class, and then move money and count, all on one database. */
@Tag("slow")
@Timeout(600)
class SeveralInstancesTest {

    private static final int INSTANCES = 4;
    private static final int TRANSFERS_EACH = 2500;
    private static final int ACCOUNTS = 100;
    private static final int TRANSFERS_TO_A_COUNTER = 10;

    static final class Before {
        record Account(Long id, int balance) {}
    }

    record Account(Long id, long balance, String note) {}

    record Counter(String id, long count) {}

    record Transfer(Long id, long payer, long payee, long amount) {}

    /** One instance. It says when it is ready, and starts on a line of input. */
    public static void main(String[] arguments) throws IOException {
        JdbcMigration note = connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute("insert into migrated values (1)");
            }
        };
        StoreSettings settings =
                StoreSettings.defaults().writes(WriteMode.valueOf(arguments[1])).migration("note", note);
        try (HikariDataSource pool = PostgresServer.poolOn(arguments[0])) {
            new JdbcTemplate(pool).execute("select 1");
            System.out.println("ready");
            System.in.read();
            ModelStore store = new PostgresModelStore(
                    pool, settings, ConnectionSettings.defaults().busyTimeout(Duration.ofMinutes(1)));
            store.table(Account.class).count();
            Random random = new Random();
            for (int i = 0; i < TRANSFERS_EACH; i++) {
                long payer = random.nextInt(ACCOUNTS);
                long payee = (payer + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS;
                Transfer transfer = new Transfer(null, payer, payee, 1 + random.nextInt(9));
                String counter = "c" + i / TRANSFERS_TO_A_COUNTER;
                untilDone(store, () -> run(store, transfer, counter));
            }
        }
    }

    private static void untilDone(ModelStore store, Runnable work) {
        while (true) {
            try {
                store.inTransaction(work);
                return;
            } catch (CannotAcquireLockException deadlock) {
                System.out.println("deadlock");
            }
        }
    }

    private static void run(ModelStore store, Transfer transfer, String counter) {
        Account payer = store.findById(Account.class, transfer.payer()).orElseThrow();
        Account payee = store.findById(Account.class, transfer.payee()).orElseThrow();
        store.save(new Account(payer.id(), payer.balance() - transfer.amount(), "paid"));
        store.save(new Account(payee.id(), payee.balance() + transfer.amount(), "was paid"));
        store.save(transfer);
        long count = store.findById(Counter.class, counter).map(Counter::count).orElse(0L);
        store.save(new Counter(counter, count + 1));
    }

    @ParameterizedTest
    @EnumSource
    void oneMigratesAndNothingIsLost(WriteMode mode) throws Exception {
        try (PostgresServer.Schema schema = PostgresServer.newSchema();
                HikariDataSource pool = schema.pool()) {
            JdbcTemplate jdbc = new JdbcTemplate(pool);
            jdbc.execute("create table migrated (one integer)");
            ModelStore earlier = new PostgresModelStore(pool);
            earlier.saveAll(IntStream.range(0, ACCOUNTS)
                    .mapToObj(id -> new Before.Account((long) id, 1000))
                    .toList());
            earlier.saveAll(List.of(new Counter("unused", 0), new Transfer(null, 0, 0, 0)));

            List<String> outputs = runInstances(schema.url(), mode);

            assertThat(outputs).filteredOn(output -> output.contains("balance")).hasSize(1);
            assertThat(jdbc.queryForList("select * from migrated")).hasSize(1);
            if (mode == WriteMode.SERIAL) {
                assertThat(outputs).noneMatch(output -> output.contains("deadlock"));
            }
            assertNothingLost(new PostgresModelStore(pool));
        }
    }

    private static void assertNothingLost(ModelStore store) {
        List<Transfer> transfers = store.findAll(Transfer.class);
        long[] expected = new long[ACCOUNTS];
        for (Transfer transfer : transfers) {
            expected[(int) transfer.payer()] -= transfer.amount();
            expected[(int) transfer.payee()] += transfer.amount();
        }
        assertThat(transfers).hasSize(1 + INSTANCES * TRANSFERS_EACH);
        assertThat(store.findAll(Account.class))
                .hasSize(ACCOUNTS)
                .allMatch(account ->
                        account.balance() == 1000 + expected[account.id().intValue()]);
        assertThat(store.findAll(Counter.class))
                .filteredOn(counter -> counter.count() == INSTANCES * TRANSFERS_TO_A_COUNTER)
                .hasSize(TRANSFERS_EACH / TRANSFERS_TO_A_COUNTER);
    }

    private static List<String> runInstances(String url, WriteMode mode) throws IOException, InterruptedException {
        List<Process> instances = new ArrayList<>();
        try {
            for (int i = 0; i < INSTANCES; i++) {
                instances.add(ChildJvm.builder("128m", SeveralInstancesTest.class, url, mode)
                        .start());
            }
            for (Process instance : instances) {
                assertThat(instance.inputReader().lines().anyMatch("ready"::equals))
                        .isTrue();
            }
            for (Process instance : instances) {
                instance.getOutputStream().close();
            }
            List<String> outputs = new ArrayList<>();
            for (Process instance : instances) {
                String output = instance.inputReader().lines().collect(Collectors.joining("\n"));
                assertThat(instance.waitFor()).as(output).isZero();
                outputs.add(output);
            }
            return outputs;
        } finally {
            instances.forEach(Process::destroyForcibly);
        }
    }
}
