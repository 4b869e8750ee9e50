package example;

import io.modelstore.ModelStore;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.FileFormat;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** What the release check builds and runs outside the checkout, with the starter as its only dependency. */
@SpringBootApplication
public class ConsumerApplication {

    record Address(String uuid, String town) {}

    record Person(String uuid, String name, Address address, List<String> tags) {}

    @Service
    static class Eviction {
        @FailSafe
        @Transactional
        public void run(People people) {
            people.deleteAll();
            throw new IllegalStateException("Not today");
        }
    }

    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context = SpringApplication.run(ConsumerApplication.class, arguments)) {
            People people = context.getBean(People.class);
            Person saved = people.save(new Person(null, "Mara", new Address("a1", "Bergen"), List.of("pilot")));
            try {
                context.getBean(Eviction.class).run(people);
            } catch (IllegalStateException expected) {
                ByteArrayOutputStream csv = new ByteArrayOutputStream();
                Exporter.to(csv, FileFormat.CSV)
                        .models(context.getBean(ModelStore.class).table(Person.class));
                System.out.println("people=" + people.count()
                        + " equal=" + people.findByAddressTown("Bergen").contains(saved)
                        + " snapshots="
                        + context.getBean(Snapshots.class).list().size()
                        + " csv=" + csv.toString(StandardCharsets.UTF_8).contains("Mara"));
            }
        }
    }
}
