package io.modelstore.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.http.HttpMethod.DELETE;
import static org.springframework.http.HttpMethod.PATCH;
import static org.springframework.http.HttpMethod.POST;
import static org.springframework.http.HttpMethod.PUT;

import io.modelstore.web.Library.Author;
import io.modelstore.web.Library.Book;
import io.modelstore.web.Library.Chapter;
import io.modelstore.web.Library.Member;
import io.modelstore.web.Library.Size;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RestTest extends WebFixture {

    private static final Size SMALL = new Size(1, 2);

    private Book savedBook() {
        List<Chapter> chapters = List.of(new Chapter(1L, "One", BOB), new Chapter(2L, "Two", null));
        Map<String, Size> pictures = Map.of("front", SMALL, "back", SMALL);
        return books.save(
                new Book(1L, "Emma", 300, SMALL, SMALL, pictures, ANN, List.of(BOB), chapters, "hidden", null, null));
    }

    private Book book() {
        return books.findById(1L).orElseThrow();
    }

    @Test
    void modelsAreReadPagedAndSearched() {
        savedBook();

        assertThat(get("/authors/1"))
                .bodyJson()
                .extractingPath("$._links.self.href")
                .isEqualTo("http://localhost/authors/1");
        assertThat(get("/authors/9")).hasStatus(404);
        assertThat(get("/authors?size=2&page=1&sort=name"))
                .bodyJson()
                .isLenientlyEqualTo("{_embedded:{authors:[{name:Bob}]},page:{totalElements:3}}");
        assertThat(get("/authors/search/findByNameStartingWith?prefix=A&size=1&sort=name"))
                .bodyJson()
                .isLenientlyEqualTo("{_embedded:{authors:[{name:Abe}]},page:{totalElements:2}}");
        assertThat(get("/books/search/findByAuthor?author=/authors/1"))
                .bodyJson()
                .isLenientlyEqualTo("{_embedded:{books:[{title:Emma,box_width:1}]}}");
        assertThat(get("/books/1"))
                .bodyJson()
                .doesNotHavePath("$.secret")
                .doesNotHavePath("$.author")
                .hasPath("$.chapters[0]._links.writer");
        assertThat(get("/books/1/author")).bodyJson().extractingPath("$.name").isEqualTo("Ann");
        assertThat(get("/profile/books")).hasStatusOk();
        assertThat(mvc.get().uri("/profile/books").accept("application/schema+json"))
                .hasStatusOk();
    }

    @Test
    void aRecordIsCreatedAndDeleted() {
        assertThat(
                        send(
                                POST,
                                "/books",
                                "{'title':'Emma','pages':3,'box_width':1,'box_height':2,'author':'/authors/2','editors':['/authors/1']}"))
                .hasStatus(201);
        Book created = books.findAll().get(0);
        assertThat(created)
                .extracting(Book::author, Book::editors, Book::box)
                .containsExactly(BOB, List.of(ANN), SMALL);
        assertThat(send(PUT, "/authors/8", "{'name':'Cy'}")).hasStatus(201);
        assertThat(authors.findById(8L)).contains(new Author(8L, "Cy"));

        assertThat(send(DELETE, "/authors/2", "")).hasStatus(409);
        assertThat(send(DELETE, "/books/" + created.id(), "")).hasStatus2xxSuccessful();
        assertThat(books.count()).isZero();
        assertThat(authors.count()).isEqualTo(4);
    }

    @Test
    void aPatchOfARecordChangesOnlyWhatItNames() {
        Book before = savedBook();

        assertThat(
                        send(
                                PATCH,
                                "/books/1",
                                "{'pages':5,'size':{'width':7},'box_height':8,'pictures':{'front':{'height':9},'back':null},'id':4,'secret':'x','created':'2000-01-01T00:00:00Z'}"))
                .hasStatus2xxSuccessful();

        assertThat(books.findAll())
                .containsExactly(new Book(
                        1L,
                        "Emma",
                        5,
                        new Size(7, 2),
                        new Size(1, 8),
                        Map.of("front", new Size(1, 9)),
                        ANN,
                        List.of(BOB),
                        before.chapters(),
                        "hidden",
                        1L,
                        before.created()));
    }

    @Test
    void aPatchReachesLinksAndTheRecordsInAList() {
        savedBook();

        assertThat(
                        send(
                                PATCH,
                                "/books/1",
                                "{'author':'/authors/3','chapters':[{'title':'First'},{'title':'Two'},{'title':'New','writer':'/authors/1'}]}"))
                .hasStatus2xxSuccessful();

        assertThat(book().author()).isEqualTo(ABE);
        assertThat(book().chapters())
                .startsWith(new Chapter(1L, "First", BOB), new Chapter(2L, "Two", null))
                .hasSize(3);
        assertThat(book().chapters().get(2).writer()).isEqualTo(ANN);
    }

    @Test
    void aPutOfWhatWasReadChangesNothing() throws Exception {
        Book before = savedBook();

        assertThat(send(PUT, "/books/1", get("/books/1").getResponse().getContentAsString()))
                .hasStatus2xxSuccessful();

        assertThat(book()).usingRecursiveComparison().ignoringFields("version").isEqualTo(before);
    }

    @Test
    void aPutOfARecordKeepsItsLinksAndWhatIsHidden() {
        Book before = savedBook();

        assertThat(send(PUT, "/books/1", "{'title':'Other'}")).hasStatus2xxSuccessful();

        assertThat(book())
                .isEqualTo(new Book(
                        1L,
                        "Other",
                        0,
                        null,
                        new Size(0, 0),
                        null,
                        ANN,
                        List.of(BOB),
                        null,
                        "hidden",
                        1L,
                        before.created()));
    }

    @Test
    void aStaleTagOrBadJsonChangesNothing() {
        Book before = savedBook();

        assertThat(get("/books/1")).hasHeader("ETag", "\"0\"");
        assertThat(mvc.put()
                        .uri("/books/1")
                        .header("If-Match", "\"7\"")
                        .contentType("application/json")
                        .content("{}"))
                .hasStatus(412);
        assertThat(send(PATCH, "/books/1", "{'title':'x','pages':'many'}")).hasStatus(400);
        assertThat(send(PATCH, "/books/1", "[1]")).hasStatus(400);
        assertThat(mvc.patch()
                        .uri("/books/1")
                        .contentType("application/json-patch+json")
                        .content("[{\"op\":\"replace\",\"path\":\"/title\",\"value\":\"x\"}]"))
                .hasStatus(400);
        assertThat(book()).isEqualTo(before);
    }

    @Test
    void theLinksOfARecordAreChanged() {
        savedBook();

        assertThat(link(PUT, "/books/1/author", "/authors/2")).hasStatus(204);
        assertThat(link(POST, "/books/1/editors", "/authors/1\n/authors/3")).hasStatus(204);
        assertThat(send(DELETE, "/books/1/editors/1", "")).hasStatus(204);
        assertThat(book()).extracting(Book::author, Book::editors).containsExactly(BOB, List.of(BOB, ABE));

        assertThat(send(DELETE, "/books/1/author", "")).hasStatus(204);
        assertThat(link(PUT, "/books/1/editors", "/authors/1")).hasStatus(204);
        assertThat(book())
                .extracting(Book::author, Book::editors, Book::secret)
                .containsExactly(null, List.of(ANN), "hidden");
    }

    @Test
    void aBeanIsCreatedChangedLinkedAndDeleted() {
        savedBook();
        assertThat(send(
                        POST,
                        "/members",
                        "{'name':'Di','city':'Oslo','favourite':'/authors/1','cards':[{'colour':'red'}]}"))
                .hasStatus(201);
        Member created = members.findAll().get(0);
        String uri = "/members/" + created.id;

        assertThat(send(PATCH, uri, "{'name':'Dee','created':'2000-01-01T00:00:00Z'}"))
                .hasStatus2xxSuccessful();
        assertThat(link(POST, uri + "/loans", "/books/1")).hasStatus(204);
        assertThat(get(uri)).containsHeader("Last-Modified").bodyJson().isLenientlyEqualTo("{name:Dee,city:Oslo}");
        assertThat(send(PUT, uri, "{'name':'D','cards':[{'colour':'blue'}]}")).hasStatus2xxSuccessful();

        Member changed = members.findAll().get(0);
        assertThat(changed)
                .extracting("name", "city", "favourite", "loans", "created", "version")
                .containsExactly("D", null, ANN, List.of(book()), created.created, 3L);
        assertThat(changed.modified).isBetween(created.modified.plusNanos(1), Instant.now());
        assertThat(changed.cards)
                .singleElement()
                .extracting("id", "colour")
                .containsExactly(created.cards.get(0).id, "blue");
        assertThat(send(DELETE, uri, "")).hasStatus2xxSuccessful();
        assertThat(members.count()).isZero();
    }

    @Test
    void aPatchReachesARecordInABean() {
        send(PUT, "/rooms/1", "{'name':'Hall','size':{'width':1,'height':2}}");

        assertThat(send(PATCH, "/rooms/1", "{'size':{'width':5}}")).hasStatus2xxSuccessful();

        assertThat(rooms.findAll()).singleElement().extracting("name", "size").containsExactly("Hall", new Size(5, 2));
    }
}
