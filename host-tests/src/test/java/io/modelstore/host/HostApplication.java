package io.modelstore.host;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import org.springframework.boot.autoconfigure.SpringBootApplication;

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
}
