package io.modelstore.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.InvalidDataAccessApiUsageException;

class ControllersTest extends WebFixture {

    @Test
    void aPageableAndASortComeFromTheRequest() {
        assertThat(get("/app/authors?page=1&size=2&sort=name")).bodyJson().isLenientlyEqualTo("[{\"name\":\"Bob\"}]");
        assertThat(get("/app/sorted?sort=name,desc"))
                .bodyJson()
                .extractingPath("$[*].name")
                .asArray()
                .containsExactly("Bob", "Ann", "Abe");
    }

    @Test
    void aPathVariableBecomesItsModel() {
        assertThat(get("/app/authors/2")).bodyJson().extractingPath("$.name").isEqualTo("Bob");
        assertThat(get("/app/authors/9")).hasStatus4xxClientError();
    }

    @Test
    void aSortOnAnUnknownPropertyNamesIt() {
        assertThat(get("/app/sorted?sort=nmae"))
                .failure()
                .rootCause()
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("Author", "nmae", "name");
    }

    @Test
    void repositoryCallsAreTimed(@Autowired MeterRegistry meters) {
        authors.findByName("Ann");

        assertThat(meters.get("spring.data.repository.invocations")
                        .tags("repository", "Authors", "method", "findByName", "state", "SUCCESS")
                        .timer()
                        .count())
                .isPositive();
    }

    @Test
    void aBaseClassAddsItsMethods() {
        assertThat(authors.countWhere("name like ?", "A%")).isEqualTo(2);
    }
}
