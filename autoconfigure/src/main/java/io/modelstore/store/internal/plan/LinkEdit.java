package io.modelstore.store.internal.plan;

import io.modelstore.mapping.internal.Relation;
import java.util.List;

/**
 * Members that join or leave one holder's link table by their own end.
 *
 * @param relation the holder's end
 * @param joining the keys to add behind the last link
 * @param leaving the keys whose links go
 */
public record LinkEdit(Relation relation, List<Object> joining, List<Object> leaving) {}
