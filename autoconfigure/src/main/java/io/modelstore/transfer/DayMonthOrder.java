package io.modelstore.transfer;

/** Which comes first in {@code 03/04/2024}. Each has a public {@code DateOrder} of the same name. */
enum DayMonthOrder {
    DAY_FIRST,
    MONTH_FIRST
}
