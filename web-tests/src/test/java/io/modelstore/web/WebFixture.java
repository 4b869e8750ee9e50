package io.modelstore.web;

import io.modelstore.web.Library.Author;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.http.HttpMethod;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;
import org.springframework.web.context.WebApplicationContext;

/** Starts each test with three authors and nothing else. */
@SpringBootTest(properties = "modelstore.strict=true")
abstract class WebFixture {

    static final Author ANN = new Author(1L, "Ann");
    static final Author BOB = new Author(2L, "Bob");
    static final Author ABE = new Author(3L, "Abe");

    @Autowired
    Library.Authors authors;

    @Autowired
    Library.Books books;

    @Autowired
    Library.Members members;

    @Autowired
    Library.Rooms rooms;

    MockMvcTester mvc;

    @BeforeEach
    void fill(WebApplicationContext context) {
        mvc = MockMvcTester.from(context);
        rooms.deleteAll();
        members.deleteAll();
        books.deleteAll();
        authors.deleteAll();
        authors.saveAll(List.of(ANN, BOB, ABE));
    }

    MvcTestResult get(String uri) {
        return mvc.get().uri(uri).exchange();
    }

    /** The JSON has single quotes. */
    MvcTestResult send(HttpMethod method, String uri, String json) {
        return mvc.method(method)
                .uri(uri)
                .contentType("application/json")
                .content(json.replace('\'', '"'))
                .exchange();
    }

    MvcTestResult link(HttpMethod method, String uri, String targets) {
        return mvc.method(method)
                .uri(uri)
                .contentType("text/uri-list")
                .content(targets)
                .exchange();
    }
}
