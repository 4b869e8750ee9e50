package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.constraints.Email;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.dao.DataIntegrityViolationException;

/** The example of docs/spring.md that needs a Bean Validation provider. */
class ValidationExampleTest {

    record Contact(String id, @Email String email) {}

    record Firm(String id, Contact contact) {}

    @Test
    void aNestedModelIsValidated() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(ModelStoreAutoConfiguration.class))
                .run(context -> {
                    ModelStore store = context.getBean(ModelStore.class);

                    assertThatThrownBy(() -> {
                                store.save(new Firm("f1", new Contact("c1", "no address")));
                            })
                            .isInstanceOf(DataIntegrityViolationException.class)
                            .hasCauseInstanceOf(ConstraintViolationException.class);
                    assertThat(store.findAll(Firm.class)).isEmpty();
                    assertThat(store.findAll(Contact.class)).isEmpty();
                });
    }

    @Test
    void theValuesOfAnUpdateAreValidated() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(ModelStoreAutoConfiguration.class))
                .run(context -> {
                    ModelTable<Contact> contacts =
                            context.getBean(ModelStore.class).table(Contact.class);
                    Contact saved = contacts.save(new Contact("c1", "ann@example.org"));

                    assertThatThrownBy(() -> contacts.query().update(Map.of("email", "no address")))
                            .isInstanceOf(DataIntegrityViolationException.class)
                            .hasCauseInstanceOf(ConstraintViolationException.class);

                    assertThat(contacts.findAll()).containsExactly(saved);
                });
    }
}
