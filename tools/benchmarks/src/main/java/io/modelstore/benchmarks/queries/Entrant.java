package io.modelstore.benchmarks.queries;

import java.sql.SQLException;
import java.util.List;

/** A filled database, and one way to make each call on it. */
interface Entrant extends AutoCloseable {

    /** Returns what the call found, which for a write is nothing. */
    List<?> run(Call call, Arguments arguments) throws SQLException;

    /** Takes the appended {@code Ref} off again, so that the list keeps its length. It is not timed. */
    void removeAppendedRef() throws SQLException;

    Shop.Album readEditedAlbum() throws SQLException;

    Shop.WishList readWishList() throws SQLException;

    @Override
    void close() throws SQLException;
}
