package io.modelstore.web;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.Stored;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.SimpleModelRepository;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** One application for all web tests, with beans and records. */
@SpringBootApplication
@EnableModelRepositories(considerNestedRepositories = true, repositoryBaseClass = Library.CountingRepository.class)
public class Library {

    public record Author(Long id, String name) {}

    public record Size(int width, int height) {}

    public record Chapter(Long id, String title, Author writer) {}

    public record Book(
            Long id,
            String title,
            int pages,
            Size size,
            @JsonUnwrapped(prefix = "box_") Size box,
            Map<String, Size> pictures,
            Author author,
            List<Author> editors,
            @Owned List<Chapter> chapters,
            @JsonIgnore @Stored String secret,
            @Version Long version,
            @CreatedDate Instant created) {}

    /** Mutable all the way down. */
    public static class Member {
        public Long id;
        public String name;
        public String city;
        public Author favourite;
        public List<Book> loans = new ArrayList<>();

        @Owned
        public List<Card> cards = new ArrayList<>();

        @Version
        public Long version;

        @CreatedDate
        public Instant created;

        @LastModifiedDate
        public Instant modified;
    }

    public static class Card {
        public Long id;
        public String colour;
    }

    /** A bean that holds a record. */
    public static class Room {
        public Long id;
        public String name;
        public Size size;
    }

    @NoRepositoryBean
    public interface Counting<T, ID> extends ModelRepository<T, ID> {
        long countWhere(String condition, Object... arguments);
    }

    public static class CountingRepository<T, ID> extends SimpleModelRepository<T, ID> implements Counting<T, ID> {
        public CountingRepository(ModelTable<T> table) {
            super(table);
        }

        @Override
        public long countWhere(String condition, Object... arguments) {
            return table().query().where(condition, arguments).count();
        }
    }

    public interface Authors extends Counting<Author, Long> {
        Page<Author> findByNameStartingWith(String prefix, Pageable pageable);

        Author findByName(String name);
    }

    public interface Books extends ModelRepository<Book, Long> {
        List<Book> findByAuthor(Author author);
    }

    public interface Members extends ModelRepository<Member, Long> {}

    public interface Rooms extends ModelRepository<Room, Long> {}

    @RestController
    static class AuthorController {
        private final Authors authors;

        AuthorController(Authors authors) {
            this.authors = authors;
        }

        @GetMapping("/app/authors")
        List<Author> page(Pageable pageable) {
            return authors.findAll(pageable).getContent();
        }

        @GetMapping("/app/authors/{id}")
        Author one(@PathVariable("id") Author author) {
            return author;
        }

        @GetMapping("/app/sorted")
        List<Author> sorted(Sort sort) {
            return authors.findAll(sort);
        }
    }
}
