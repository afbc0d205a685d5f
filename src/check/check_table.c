#include "check/check_table.h"

#include "number/memory.h"
#include "number/parse.h"

/* A parameter of so many digits that lies just outside the domain is its end, rounded in print. */
enum { FEWEST_END_DIGITS = 5 };

number_format check_inputs(const settings *given) {
    return settings_inputs(given, given->ar.kind == ARITH_F32 ? FORMAT_F32 : FORMAT_F64);
}

kn_status check_options_from(check_options *options, const settings *given, const kn_spline *spline,
                             bool basis, kn_error *error) {
    arith_kind kind = given->ar.kind;
    number_format inputs = check_inputs(given);
    bool single = given->arith_given ? kind == ARITH_F32 : inputs == FORMAT_F32;
    *options = (check_options){.side_given = given->side_given,
                               .inputs = inputs,
                               .format = single ? FORMAT_F32 : FORMAT_F64,
                               .required = given->mark,
                               .bounds = given->bounds};
    if (given->arith_given && kind != ARITH_F64 && kind != ARITH_F32) {
        return FAIL(error, KN_INVALID, "results are graded as f64 or f32, not as %s",
                    arith_name(&given->ar).text);
    }
    return settings_query(&options->ask, given, spline, basis, error);
}

slong check_table_columns(const kn_spline *spline, const query *ask) {
    return spline->axes + (ask->basis ? spline->axes + 1 : spline->dimension);
}

typedef struct {
    const kn_spline *spline;
    const check_options *options;
    double ends[MAX_AXES][2];
    table_traits traits;
    fmpq *exact; /* MAX_AXES parameters, and one to spare */
    double *results;
} row_reader;

static kn_status read_binary(double *value, row_reader *self, const char *cell,
                             number_format format, kn_error *error) {
    char *end = NULL;
    *value = format == FORMAT_F32 ? (double)strtof(cell, &end) : strtod(cell, &end);
    if (*end == '\0' && end != cell) {
        return KN_OK;
    }
    fmpq *fraction = self->exact + MAX_AXES;
    kn_status status = parse_number(fraction, cell, strlen(cell), &self->options->bounds, error);
    *value = status == KN_OK ? round_binary(fraction, format) : 0;
    return status;
}

/* The end of the domain that x stands for, having been printed short or held in a float; else x. */
static double restore_end(const row_reader *self, int along, double x,
                          const printed_precision *printed) {
    const double *ends = self->ends[along];
    if ((x >= ends[0] && x <= ends[1]) || self->options->ask.outside != OUTSIDE_ERROR ||
        self->spline->axis[along].periodic) {
        return x;
    }
    double end = ends[x > ends[1]];
    bool short_print = printed->digits >= FEWEST_END_DIGITS && printed->digits < DBL_DECIMAL_DIG;
    double reach = short_print ? printed_error(printed, x, FORMAT_F64) : 0;
    return fabs(x - end) <= reach || fabs(x - (double)(float)end) <= reach ? end : x;
}

static kn_status read_parameter(parameter *at, row_reader *self, int along, const char *cell,
                                kn_error *error) {
    number_format inputs = self->options->inputs;
    printed_precision printed = printed_precision_of(cell);
    printed_precision_add(&self->traits.parameters, &printed);
    if (!self->traits.parameters_beyond_single && printed.digits > ALWAYS_FLOAT_DIGITS) {
        self->traits.parameters_beyond_single = !may_be_printed_float(&printed, strtod(cell, NULL));
    }
    double *x = at->value + along;
    if (inputs != FORMAT_WRITTEN) {
        kn_status status = read_binary(x, self, cell, inputs, error);
        if (status != KN_OK || isfinite(*x)) {
            *x = restore_end(self, along, *x, &printed);
            return status;
        }
    }
    /* This also words the refusal of a parameter that is not finite. */
    kn_status status =
        parse_input(self->exact + along, cell, strlen(cell), inputs, &self->options->bounds, error);
    *x = status == KN_OK ? round_binary(self->exact + along, FORMAT_F64) : 0;
    at->exact = self->exact;
    return status == KN_OK && !isfinite(*x) ? FAIL(error, KN_INVALID, "the parameter overflows f64")
                                            : status;
}

static kn_status read_index(slong *point, const axis *along, const char *cell, kn_error *error) {
    slong index = 0;
    kn_status status = parse_integer(&index, cell, strlen(cell), 0, along->points - 1, error);
    *point = *point * along->points + index;
    return status == KN_OK ? KN_OK
                           : FAIL_AT(error, status, "the basis function's index, counted from 0");
}

static kn_status read_result(double *result, row_reader *self, const char *cell, kn_error *error) {
    printed_precision printed = printed_precision_of(cell);
    printed_precision_add(&self->traits.results, &printed);
    kn_status status = read_binary(result, self, cell, self->options->format, error);
    self->traits.beyond_single =
        self->traits.beyond_single || !may_be_printed_float(&printed, *result);
    return status;
}

static kn_status read_row(result_row *row, row_reader *self, const table_row *cells,
                          kn_error *error) {
    int axes = self->spline->axes;
    slong first_result = self->options->ask.basis ? 2 * axes : axes;
    *row = (result_row){.line = cells->line, .results = self->results};
    for (int c = 0; c < cells->count; c++) {
        const char *cell = cells->cells[c];
        kn_status status =
            c < axes ? read_parameter(&row->at, self, c, cell, error)
            : c < first_result
                ? read_index(&row->point, self->spline->axis + (c - axes), cell, error)
                : read_result(self->results + (c - first_result), self, cell, error);
        if (status != KN_OK) {
            return FAIL_AT(error, status, "column %d", c + 1);
        }
    }
    return KN_OK;
}

static void hint_at_normalising(const row_reader *self, const result_row *row, kn_error *error) {
    double x = row->at.value[0];
    if (x >= 0 && x <= 1 && (x < self->ends[0][0] || x > self->ends[0][1])) {
        error_append(error, " (or does the program map the knots to [0, 1]?)");
    }
}

static kn_status grade_rows(checker *grading, row_reader *self, table_reader *table,
                            const row_observer *observer, kn_error *error) {
    for (;;) {
        table_row cells;
        kn_status status = table_next(&cells, table, error);
        if (status != KN_OK || cells.cells == NULL) {
            return status;
        }
        result_row row;
        verdict found;
        status = read_row(&row, self, &cells, error);
        status = status == KN_OK ? checker_add(&found, grading, &row, error) : status;
        if (status == KN_UNDEFINED) {
            hint_at_normalising(self, &row, error);
        }
        if (status != KN_OK) {
            return FAIL_AT(error, status, "%s, line %ld", table_name(table), cells.line);
        }
        if (observer != NULL) {
            observer->see(observer->context, &row, &found);
        }
    }
}

kn_status check_table(check_result *result, table_reader *table, const kn_spline *spline,
                      const check_options *options, const row_observer *observer, kn_error *error) {
    *result = (check_result){.count = 0};
    checker *grading = NULL;
    kn_status status = checker_new(&grading, spline, options, error);
    if (status != KN_OK) {
        return status;
    }
    row_reader reader = {.spline = spline,
                         .options = options,
                         .exact = rationals_new(MAX_AXES + 1),
                         .results = allocate(spline->dimension, sizeof(double))};
    for (int a = 0; a < spline->axes; a++) {
        reader.ends[a][0] = round_binary(axis_start(spline->axis + a), FORMAT_F64);
        reader.ends[a][1] = round_binary(axis_end(spline->axis + a), FORMAT_F64);
    }
    status = grade_rows(grading, &reader, table, observer, error);
    if (status == KN_OK) {
        status = checker_finish(result, grading, &reader.traits, error);
        if (status != KN_OK) {
            error_prefix(error, "%s", table_name(table));
        }
    }
    rationals_free(reader.exact, MAX_AXES + 1);
    flint_free(reader.results);
    checker_free(grading);
    return status;
}
