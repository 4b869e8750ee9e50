package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Accounts between which many threads move money. An account is a graph whose parts must agree. */
final class Bank {

    record Entry(String id, long balance) {}

    record Account(
            int id, long balance, int transfers, @Owned List<Entry> entries) {
        static Account of(int id, long balance, int transfers) {
            return new Account(id, balance, transfers, List.of(new Entry(id + "/" + transfers, balance)));
        }
    }

    private static final int ACCOUNTS = 10;

    private Bank() {}

    static void open(ModelStore store) {
        store.saveAll(IntStream.range(0, ACCOUNTS)
                .mapToObj(id -> Account.of(id, 1000, 0))
                .toList());
    }

    static void transfer(ModelStore store, int times) {
        for (int i = 0; i < times; i++) {
            int from = ThreadLocalRandom.current().nextInt(ACCOUNTS);
            store.inTransaction(() -> {
                for (int step = 0; step < 2; step++) {
                    Account account = store.findById(Account.class, (from + step) % ACCOUNTS)
                            .orElseThrow();
                    store.save(Account.of(account.id, account.balance + (step == 0 ? -7 : 7), account.transfers + 1));
                }
            });
        }
    }

    /** Checks one read of all accounts, and returns the number of transfers in it. */
    static int audit(ModelStore store) {
        List<Account> accounts = store.findAll(Account.class);
        assertThat(accounts.stream().mapToLong(Account::balance).sum()).isEqualTo(1000 * ACCOUNTS);
        assertThat(accounts)
                .allMatch(account -> account.equals(Account.of(account.id, account.balance, account.transfers)));
        return accounts.stream().mapToInt(Account::transfers).sum() / 2;
    }

    static void rush(Database database, ExecutorService threads, int each) throws Exception {
        ModelStore store = new SqliteModelStore(database);
        open(store);
        List<Future<?>> writers = new ArrayList<>();
        IntStream.range(0, 32).forEach(i -> writers.add(threads.submit(() -> transfer(store, each))));
        do {
            audit(store);
        } while (!writers.stream().allMatch(Future::isDone));
        for (Future<?> writer : writers) {
            writer.get();
        }
        threads.shutdown();
        assertThat(audit(store)).isEqualTo(32 * each);
    }
}
