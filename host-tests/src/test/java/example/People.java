package example;

import example.ConsumerApplication.Person;
import io.modelstore.repository.ModelRepository;
import java.util.List;

interface People extends ModelRepository<Person, String> {
    List<Person> findByAddressTown(String town);
}
