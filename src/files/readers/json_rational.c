/* {"interval": [a, b], "numerators": [[c0, c1, ...], ...], "denominator": [c0, c1, ...]} */
#include "files/readers/json_forms.h"

/* Into the spare list, without leading zeros, so that the polynomial 0 has no coefficient. */
static kn_status read_polynomial(spline_draft *draft, const json_value *array, kn_error *error) {
    number_list *coefficients = &draft->spare;
    number_list_truncate(coefficients, 0);
    TRY(json_append_numbers(coefficients, array, draft->budget, error));
    if (coefficients->count == 0) {
        return JSON_FAIL(error, array, "a polynomial needs at least one coefficient");
    }
    while (coefficients->count > 0 && fmpq_is_zero(coefficients->at + coefficients->count - 1)) {
        number_list_truncate(coefficients, coefficients->count - 1);
    }
    return json_placed(limit_check(draft->budget->bounds, LIMIT_DEGREE, coefficients->count - 1,
                                   "the degree", error),
                       array, error);
}

/* Makes the polynomial column c of the draft's points, which gain rows of zeros as it needs. */
static kn_status add_column(spline_draft *draft, slong c, slong width, kn_error *error) {
    while (draft->points.count / width < FLINT_MAX(draft->spare.count, 2)) {
        TRY(number_list_add_integer(&draft->points, 0, width, draft->budget, error));
    }
    for (slong k = 0; k < draft->spare.count; k++) {
        fmpq_swap(draft->points.at + k * width + c, draft->spare.at + k);
    }
    return KN_OK;
}

kn_status read_rational_form(spline_draft *draft, const json_value *value, kn_error *error) {
    static const char *const keys[] = {"interval", "numerators", "denominator", "comment", NULL};
    const json_value *numerators = json_optional(value, "numerators");
    const json_value *denominator = NULL;
    const json_value *interval = NULL;
    TRY(check_form_keys(draft, value, keys, NULL, error));
    TRY(json_require(&denominator, value, "denominator", error));
    TRY(numerators != NULL ? json_expect(numerators, JSON_ARRAY, error) : KN_OK);
    slong dimension = numerators != NULL ? numerators->count : 0;
    if (dimension > 0 && numerators->items[0].kind != JSON_ARRAY) {
        return JSON_FAIL(error, numerators,
                         "expected an array for each coordinate, as in [[c0, c1, ...]]");
    }
    number_list *ends = draft->knots;
    TRY(json_require(&interval, value, "interval", error));
    TRY(json_append_numbers(ends, interval, draft->budget, error));
    if (ends->count != 2 || fmpq_cmp(ends->at, ends->at + 1) >= 0) {
        return JSON_FAIL(error, interval, "expected two numbers [a, b] with a < b");
    }
    for (slong c = 0; c <= dimension; c++) {
        TRY(read_polynomial(draft, c < dimension ? numerators->items + c : denominator, error));
        TRY(add_column(draft, c, dimension + 1, error));
    }
    if (draft->spare.count == 0) {
        return JSON_FAIL(error, denominator, "it is 0 everywhere");
    }
    rational_function *f = &draft->entry->function;
    *f = (rational_function){draft->points.count / (dimension + 1) - 1, dimension, draft->points.at,
                             ends->at};
    draft->points = *ends = (number_list){0};
    return rational_function_spline(&draft->entry->spline, f, draft->budget->bounds, error);
}
