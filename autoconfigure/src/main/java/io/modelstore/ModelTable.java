package io.modelstore;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The models of one type in one table. The table is created by the first write; until then it reads as empty.
 *
 * @param <T> the model type
 */
public interface ModelTable<T> {

    /** Inserts or updates a model, as {@link ModelStore#save} does; returns it with ids and versions filled in. */
    <S extends T> S save(S model);

    /** Saves the models in one transaction, with the result of saving them one by one. */
    <S extends T> List<S> saveAll(Iterable<S> models);

    /**
     * Saves any number of models in one transaction and in bounded memory, and returns their number. Generated ids and
     * versions are not filled in.
     */
    long saveEach(Iterator<? extends T> models);

    /**
     * Saves a model whose id is new.
     *
     * @throws org.springframework.dao.DuplicateKeyException if the table has this id
     */
    <S extends T> S insert(S model);

    /**
     * Saves a model whose id is known.
     *
     * @throws org.springframework.dao.EmptyResultDataAccessException if the table lacks this id
     */
    <S extends T> S update(S model);

    /** Loads the model with this id. */
    Optional<T> findById(Object id);

    /** Loads the models with these ids, once each and in the order given. Unknown ids are passed over. */
    List<T> findAllById(Iterable<?> ids);

    /** Whether a model has this id. */
    boolean existsById(Object id);

    /** Loads every model. */
    default List<T> findAll() {
        return query().list();
    }

    /** Reads every model, a batch at a time; see {@link ModelQuery#stream()}. */
    default Stream<T> stream() {
        return query().stream();
    }

    /** Counts the models. */
    default long count() {
        return query().count();
    }

    /**
     * Deletes a model and the children it owns, and tells whether there was one.
     *
     * @throws org.springframework.dao.DataIntegrityViolationException if another model refers to it
     */
    boolean deleteById(Object id);

    /** Deletes a model by its id, after checking its {@code @Version} if it has one; tells whether there was one. */
    boolean delete(T model);

    /** Deletes every model and returns how many there were. */
    default long deleteAll() {
        return query().delete();
    }

    /** A query for all models of the table. */
    ModelQuery<T> query();

    /** A query with a condition and named parameters; see {@link ModelQuery#where(String, Map)}. */
    default ModelQuery<T> where(String condition, Map<String, ?> parameters) {
        return query().where(condition, parameters);
    }

    /** A query with a condition and positional parameters; see {@link ModelQuery#where(String, Object...)}. */
    default ModelQuery<T> where(String condition, @Nullable Object... parameters) {
        return query().where(condition, parameters);
    }

    /**
     * A query for the models whose {@link Searchable} properties hold every word and every "quoted phrase" of the text,
     * best first. Nothing else in the text has a meaning.
     */
    ModelQuery<T> search(String text);

    /** Like {@link #search}, with a query in the full-text syntax of SQLite's FTS5. */
    ModelQuery<T> searchRaw(String query);
}
