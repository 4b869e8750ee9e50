package io.modelstore.host;

import io.modelstore.failsafe.FailSafe;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** An application with JPA on H2 and ModelStore in one package. */
@SpringBootApplication
class HostApplication {

    @Entity(name = "Account")
    static class Account {
        @jakarta.persistence.Id
        Long id;

        @Column(nullable = false)
        String name;

        Account() {}

        Account(Long id, String name) {
            this.id = id;
            this.name = name;
        }
    }

    record Memo(Long id, @NotBlank String text, List<Memo> replies) {
        Memo(String text) {
            this(null, text, List.of());
        }
    }

    @Service
    static class Work {
        @Transactional
        public void inHost(Runnable work) {
            work.run();
        }

        @Transactional(readOnly = true)
        public void readingInHost(Runnable work) {
            work.run();
        }

        @FailSafe
        @Transactional("modelStoreTransactionManager")
        public void inOurs(Runnable work) {
            work.run();
        }
    }
}
