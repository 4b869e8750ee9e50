package io.modelstore.transfer.internal.text;

/** Which comes first in {@code 03/04/2024}. Each has a public {@code DateOrder} of the same name. */
public enum DayMonthOrder {
    DAY_FIRST,
    MONTH_FIRST
}
