package io.modelstore.store.internal.sql;

import io.modelstore.internal.value.Codec;

/** Reaches into a JSON column. The document is that column, and a place in it is an SQL expression. */
public interface JsonSql {

    /** The place of the whole document. */
    String root();

    /** The place of a member of the object at a place. */
    String member(String place, String name);

    /** A FROM and a WHERE, to which more can be added with AND, with a row for each element of an array or a map. */
    String elements(String document, String place, String alias);

    /** The place of the current one of those elements. */
    String element(String alias);

    /** The string, number or boolean at a place, as a plain SQL value. */
    String value(String document, String place);

    /** The same in the stored form of this codec, for an engine that has to know the type beforehand. */
    default String value(String document, String place, Codec codec) {
        return value(document, place);
    }

    /** The JSON text at a place, with every digit of a number; null for JSON's null. */
    String text(String document, String place);
}
