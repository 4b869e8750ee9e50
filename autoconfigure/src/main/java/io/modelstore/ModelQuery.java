package io.modelstore;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/**
 * An immutable query. Each refinement returns a new query, and nothing runs until a result is asked for.
 *
 * @param <T> the model type
 */
public interface ModelQuery<T> {

    /**
     * Adds an SQL condition over the table's columns, such as {@code "name = :name"}. Conditions are joined with AND.
     * Parameters are encoded like stored values; a model stands for its id, and a collection fills {@code in (:ids)}.
     */
    ModelQuery<T> where(String condition, Map<String, ?> parameters);

    /** Adds an SQL condition with one {@code ?} for each parameter. */
    ModelQuery<T> where(String condition, @Nullable Object... parameters);

    /** Sets the order. Its names are checked against the model, so a sort from a web request is safe. */
    ModelQuery<T> orderBy(Sort sort);

    /** Keeps at most this many models. */
    ModelQuery<T> limit(long limit);

    /** Skips this many models. */
    ModelQuery<T> offset(long offset);

    /** Loads the matching models from one committed state. */
    List<T> list();

    /** Loads the first matching model. */
    Optional<T> first();

    /**
     * Reads the matching models a batch at a time. The stream holds no lock between batches and needs no closing.
     * Each model is whole; for one state across all batches, read inside a transaction.
     */
    Stream<T> stream();

    /** Loads one page of the matching models, with their total. The page's sort goes before the query's own. */
    Page<T> page(Pageable pageable);

    /** Counts the models that {@link #list()} would return. */
    long count();

    /** Deletes the models that {@link #list()} would return, with the children they own, and returns their number. */
    long delete();

    /**
     * Sets properties on the models that {@link #list()} would return, all or none, and returns their number. It
     * raises their versions and renews their last-modified properties.
     *
     * <p>The models are not loaded, so no save callback runs and no event is published. Only one model of each class
     * is loaded afterwards, to see that its constructor and the validators accept the values.
     *
     * @param values by property name. A reference takes a saved model, a {@link Ref} or an id, and only links to it.
     *     Ids, versions, collections of models and owned models cannot be set
     */
    default long update(Map<String, ?> values) {
        throw new UnsupportedOperationException(getClass().getName() + " does not implement update.");
    }

    /**
     * The SQL with which {@link #list()} reads its rows, and under it the database's plan, as text for people. It shows
     * no parameter's value and loads no model. A sorted query with a limit may first look up its row ids in an index;
     * those statements do run, and are shown too.
     */
    default String explain() {
        throw new UnsupportedOperationException(getClass().getName() + " does not implement explain.");
    }
}
