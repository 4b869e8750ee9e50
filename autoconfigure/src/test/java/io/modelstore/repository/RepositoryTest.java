package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.StoreFixture;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.QueryCreationException;

class RepositoryTest extends StoreFixture {

    record Book(Long id, String title, int pages, boolean lent) {}

    interface Books extends ModelRepository<Book, Long> {
        Optional<Book> findByTitle(String title);

        List<Book> findByPagesGreaterThanAndLentFalseOrderByPagesDesc(int pages);

        List<Book> findByTitleInOrPagesBetween(Collection<String> titles, int from, int to);

        Page<Book> findByLent(boolean lent, Pageable pageable);

        Book findFirstByOrderByPagesDesc();

        Book findByLentTrue();

        long countByLent(boolean lent);

        boolean existsByTitleIgnoreCase(String title);

        int deleteByPagesLessThan(int pages);
    }

    interface Misspelt extends ModelRepository<Book, Long> {
        List<Book> findByTitel(String title);
    }

    interface WrongId extends ModelRepository<Book, String> {}

    Books books;

    @BeforeEach
    void fill() {
        books = new ModelRepositoryFactory(store).getRepository(Books.class);
        books.saveAll(List.of(
                new Book(null, "Émile", 700, false),
                new Book(null, "Kim", 300, true),
                new Book(null, "Ulysses", 900, false),
                new Book(null, "Candide", 100, true)));
    }

    @Test
    void crud() {
        Book saved = books.save(new Book(null, "Emma", 500, false));

        assertThat(books.findById(5L)).contains(saved);
        books.delete(saved);
        books.deleteById(1L);
        books.deleteAllById(List.of(2L, 99L));
        assertThat(books.existsById(5L)).isFalse();
        assertThat(books.findAllById(List.of(1L, 3L))).extracting(Book::title).containsExactly("Ulysses");
        assertThat(books.count()).isEqualTo(2);
        books.deleteAll();
        assertThat(books.findAll()).isEmpty();
    }

    @Test
    void pagingAndSorting() {
        assertThat(books.findAll(Sort.by("pages"))).extracting(Book::id).containsExactly(4L, 2L, 1L, 3L);
        assertThat(books.findAll(PageRequest.of(1, 3, Sort.by("pages"))))
                .extracting(Book::id)
                .containsExactly(3L);
        Page<Book> lent = books.findByLent(true, PageRequest.of(0, 1, Sort.by("title")));
        assertThat(lent).extracting(Book::title).containsExactly("Candide");
        assertThat(lent.getTotalPages()).isEqualTo(2);
    }

    @Test
    void derivedFinders() {
        assertThat(books.findByTitle("Kim").orElseThrow().pages()).isEqualTo(300);
        assertThat(books.findByTitle("kim")).isEmpty();
        assertThat(books.findByPagesGreaterThanAndLentFalseOrderByPagesDesc(200))
                .extracting(Book::id)
                .containsExactly(3L, 1L);
        assertThat(books.findByTitleInOrPagesBetween(Set.of("Ulysses"), 100, 300))
                .extracting(Book::id)
                .containsExactly(2L, 3L, 4L);
        assertThat(books.findFirstByOrderByPagesDesc().title()).isEqualTo("Ulysses");
        assertThat(books.countByLent(true)).isEqualTo(2);
        assertThat(books.existsByTitleIgnoreCase("éMILE")).isTrue();
        assertThatThrownBy(books::findByLentTrue).isInstanceOf(IncorrectResultSizeDataAccessException.class);
        assertThat(books.deleteByPagesLessThan(500)).isEqualTo(2);
    }

    @Test
    void aBadInterfaceFailsWhenItIsMade() {
        ModelRepositoryFactory factory = new ModelRepositoryFactory(store);

        assertThatThrownBy(() -> factory.getRepository(Misspelt.class))
                .isInstanceOf(QueryCreationException.class)
                .hasMessageContainingAll("titel", "title");
        assertThatThrownBy(() -> factory.getRepository(WrongId.class))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("String", "Long");
    }
}
