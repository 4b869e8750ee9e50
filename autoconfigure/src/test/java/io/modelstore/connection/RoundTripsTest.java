package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.ModelStore;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.testing.PostgresServer;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.SocketFactory;
import org.junit.jupiter.api.Test;

/** Counts how often the driver sends to PostgreSQL and waits. */
public class RoundTripsTest {

    record Note(Long id, String text, Instant at) {}

    record Cover(long id) {}

    record Page(long id) {}

    record Book(long id, Cover front, Note first, Page last) {}

    /** The driver flushes once before each wait. */
    public static final class CountingSockets extends SocketFactory {

        static final AtomicInteger FLUSHES = new AtomicInteger();

        @Override
        public Socket createSocket() {
            return new Socket() {
                @Override
                public OutputStream getOutputStream() throws IOException {
                    return new FilterOutputStream(super.getOutputStream()) {
                        @Override
                        public void write(byte[] bytes, int offset, int length) throws IOException {
                            out.write(bytes, offset, length);
                        }

                        @Override
                        public void flush() {
                            FLUSHES.incrementAndGet();
                        }
                    };
                }
            };
        }

        @Override
        public Socket createSocket(String host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(String host, int port, InetAddress localHost, int localPort) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(InetAddress host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) {
            throw new UnsupportedOperationException();
        }
    }

    /** Of calls after the driver has prepared their statements, the fewest: the pool may test a connection at any time. */
    private static int tripsOf(Runnable call) {
        int fewest = Integer.MAX_VALUE;
        for (int i = 0; i < 12; i++) {
            int before = CountingSockets.FLUSHES.get();
            call.run();
            if (i >= 8) {
                fewest = Math.min(fewest, CountingSockets.FLUSHES.get() - before);
            }
        }
        return fewest;
    }

    @Test
    void beginsLocksAndSavepointsCostNone() {
        String counted = "&sslmode=disable&socketFactory=" + CountingSockets.class.getName();
        try (PostgresServer.Schema schema = PostgresServer.newSchema();
                HikariDataSource pool = PostgresServer.poolOn(schema.url() + counted)) {
            ModelStore store = new PostgresModelStore(pool);
            Note note = new Note(1L, "text", Instant.EPOCH);

            assertThat(tripsOf(() -> store.save(note))).as("a save").isEqualTo(1);
            assertThat(tripsOf(() -> store.findById(Note.class, 1L)))
                    .as("a read")
                    .isEqualTo(1);
            assertThat(tripsOf(() -> store.save(new Note(null, "new", null))))
                    .as("a new id")
                    .isBetween(1, 2);
            assertThat(tripsOf(() -> store.inTransaction(
                            () -> store.save(store.findById(Note.class, 1L).orElseThrow()))))
                    .as("a read, a save and the commit")
                    .isEqualTo(3);
        }
    }

    @Test
    void theTablesOfALevelShareOne() {
        String counted = "&sslmode=disable&socketFactory=" + CountingSockets.class.getName();
        try (PostgresServer.Schema schema = PostgresServer.newSchema();
                HikariDataSource pool = PostgresServer.poolOn(schema.url() + counted)) {
            ModelStore store = new PostgresModelStore(pool);
            Book book = store.save(new Book(1, new Cover(2), new Note(3L, "text", null), new Page(4)));

            int twoLevelsAndTheCommit = 3;
            assertThat(tripsOf(() -> assertThat(store.findAll(Book.class)).containsExactly(book)))
                    .isEqualTo(twoLevelsAndTheCommit);
            assertThat(tripsOf(() -> assertThat(store.findById(Book.class, 1L)).contains(book)))
                    .isEqualTo(twoLevelsAndTheCommit);
        }
    }
}
