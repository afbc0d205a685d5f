#include "files/rational_function_json.h"

#include "files/spline_file.h"
#include "number/memory.h"

static const char *const keys[] = {"interval", "numerators", "denominator", "comment"};

bool json_is_rational_function(const json_value *value) {
    return json_member(value, "knots") == NULL &&
           (json_member(value, "denominator") != NULL || json_member(value, "numerators") != NULL);
}

static kn_status read_interval(number_list *ends, const json_value *object, number_budget *budget,
                               kn_error *error) {
    const json_value *interval = NULL;
    kn_status status = json_require(&interval, object, "interval", error);
    if (status == KN_OK) {
        status = json_append_numbers(ends, interval, budget, error);
    }
    if (status == KN_OK && (ends->count != 2 || fmpq_cmp(ends->at, ends->at + 1) >= 0)) {
        return JSON_FAIL(error, interval, "expected two numbers [a, b] with a < b");
    }
    return status;
}

/* Drops leading zeros, so that the polynomial 0 has no coefficient. */
static kn_status read_polynomial(number_list *coefficients, const json_value *array,
                                 number_budget *budget, kn_error *error) {
    kn_status status = json_append_numbers(coefficients, array, budget, error);
    if (status != KN_OK) {
        return status;
    }
    if (coefficients->count == 0) {
        return JSON_FAIL(error, array, "a polynomial needs at least one coefficient");
    }
    while (coefficients->count > 0 && fmpq_is_zero(coefficients->at + coefficients->count - 1)) {
        number_list_truncate(coefficients, coefficients->count - 1);
    }
    status =
        limit_check(budget->bounds, LIMIT_DEGREE, coefficients->count - 1, "the degree", error);
    if (status != KN_OK) {
        json_place(error, array);
    }
    return status;
}

static kn_status gather(rational_function *f, number_list *columns, slong dimension,
                        number_list *ends, const limits *bounds, kn_error *error) {
    slong degree = 1;
    for (slong c = 0; c <= dimension; c++) {
        degree = FLINT_MAX(degree, columns[c].count - 1);
    }
    kn_status status =
        limit_check(bounds, LIMIT_COUNT, saturating_product(degree + 1, dimension + 1),
                    "the count of coefficients", error);
    if (status != KN_OK) {
        return status;
    }
    *f = rational_function_new(degree, dimension);
    fmpq_swap(f->interval, ends->at);
    fmpq_swap(f->interval + 1, ends->at + 1);
    for (slong c = 0; c <= dimension; c++) {
        for (slong k = 0; k < columns[c].count; k++) {
            fmpq_swap(f->coefficients + k * (dimension + 1) + c, columns[c].at + k);
        }
    }
    return KN_OK;
}

kn_status json_rational_function(rational_function *f, const json_value *object,
                                 const limits *bounds, kn_error *error) {
    *f = (rational_function){0};
    const json_value *numerators = json_optional(object, "numerators");
    const json_value *denominator = NULL;
    kn_status status = json_check_keys(object, keys, LENGTH_OF(keys), error);
    if (status == KN_OK) {
        status = json_require(&denominator, object, "denominator", error);
    }
    if (status == KN_OK && numerators != NULL) {
        status = json_expect(numerators, JSON_ARRAY, error);
    }
    if (status != KN_OK) {
        return status;
    }
    slong dimension = numerators != NULL ? numerators->count : 0;
    if (dimension > 0 && numerators->items[0].kind != JSON_ARRAY) {
        return JSON_FAIL(error, numerators,
                         "expected an array for each coordinate, as in [[c0, c1, ...]]");
    }
    number_budget budget = {.bounds = bounds};
    number_list ends = {0};
    number_list *columns = allocate(dimension + 1, sizeof(number_list));
    status = read_interval(&ends, object, &budget, error);
    for (slong c = 0; status == KN_OK && c <= dimension; c++) {
        status = read_polynomial(columns + c, c < dimension ? numerators->items + c : denominator,
                                 &budget, error);
    }
    if (status == KN_OK && columns[dimension].count == 0) {
        status = JSON_FAIL(error, denominator, "it is 0 everywhere");
    }
    if (status == KN_OK) {
        status = gather(f, columns, dimension, &ends, bounds, error);
    }
    for (slong c = 0; c <= dimension; c++) {
        number_list_free(columns + c);
    }
    flint_free(columns);
    number_list_free(&ends);
    return status;
}

kn_status json_rational_function_spline(kn_spline **curve, const json_value *object,
                                        const limits *bounds, kn_error *error) {
    *curve = NULL;
    rational_function f;
    kn_status status = json_rational_function(&f, object, bounds, error);
    if (status == KN_OK) {
        status = rational_function_spline(curve, &f, bounds, error);
    }
    rational_function_clear(&f);
    return status;
}

kn_status curve_file_load(kn_spline **curve, rational_function *f, text *notes, const char *path,
                          const read_options *options, kn_error *error) {
    *curve = NULL;
    *f = (rational_function){0};
    const limits *bounds = options != NULL ? options->bounds : NULL;
    text_source *input = NULL;
    char *content = NULL;
    size_t length = 0;
    json_value *root = NULL;
    kn_status status = source_open(&input, path, bounds, error);
    if (status == KN_OK) {
        status = source_whole(&content, &length, input, error);
    }
    if (status == KN_OK) {
        status =
            spline_file_parse(curve, notes, content, length, source_name(input), options, error);
    }
    if (status == KN_OK &&
        (strstr(content, "enominator") != NULL || strstr(content, "ENOMINATOR") != NULL) &&
        json_parse_decoded(&root, content, length, bounds, NULL) == KN_OK &&
        json_is_rational_function(root)) {
        status = json_rational_function(f, root, bounds, error);
    }
    json_free(root);
    source_close(input);
    return status;
}
