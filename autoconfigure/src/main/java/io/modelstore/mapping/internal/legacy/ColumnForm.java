package io.modelstore.mapping.internal.legacy;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;

/** How a column that ModelStore did not create keeps its values. Equal forms adapt alike. */
public interface ColumnForm {
    /** The codec that suits the column. The place names the column in messages. */
    Codec adapt(Codec codec, String place, LossWarnings warnings);
}
