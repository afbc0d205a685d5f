#include "check/check_table.h"

#include "evaluate/parameters.h"
#include "number/digits.h"
#include "number/memory.h"

/* A parameter of so many digits that lies just outside the domain is its end, rounded in print. */
enum { FEWEST_END_DIGITS = 5 };

number_format check_inputs(const settings *given) {
    return settings_inputs(given, FLINT_MAX(arith_format(&given->ar), (number_format)FORMAT_F64));
}

kn_status check_options_from(check_options *options, const settings *given, const kn_spline *spline,
                             bool basis, kn_error *error) {
    number_format inputs = check_inputs(given);
    number_format format = given->arith_given ? arith_format(&given->ar)
                                              : FLINT_MAX(inputs, (number_format)FORMAT_F64);
    *options = (check_options){.side_given = given->side_given,
                               .inputs = inputs,
                               .format = format,
                               .required = given->mark,
                               .bounds = given->bounds};
    if (format == FORMAT_WRITTEN) {
        return FAIL(error, KN_INVALID, "results are graded as f64, f32, f16 or bf16, not as %s",
                    arith_name(&given->ar).text);
    }
    return settings_query(&options->ask, given, spline, basis, error);
}

table_request check_table_columns(const kn_spline *spline, const query *ask) {
    table_request request = request_parameters(spline, ask);
    request.values = ask->basis ? spline->axes + 1 : spline->dimension;
    request.dense_values = ask->basis ? spline_point_count(spline) : 0;
    request.judges_rows = true;
    return request;
}

typedef struct {
    const kn_spline *spline;
    const check_options *options;
    const row_observer *observer;
    checker *grading;
    table_reader *table;
    table_row cells;
    table_request request;
    table_traits traits;
    fmpq *exact; /* MAX_AXES parameters, and one to spare */
    double *results;
} row_reader;

/* Numbers that never were text have all zeros. */
static printed_precision precision_of(const row_reader *self, slong c) {
    return self->cells.cells != NULL ? printed_precision_of(self->cells.cells[c])
                                     : (printed_precision){0};
}

static kn_status read_binary(double *value, row_reader *self, slong c, number_format format,
                             kn_error *error) {
    if (self->cells.cells == NULL) {
        binary_cell number = self->cells.numbers[c];
        *value = round_double(number.rounded, format);
        if (number.rest == 0) {
            return KN_OK;
        }
    } else {
        const char *cell = self->cells.cells[c];
        if (short_decimal_read(value, cell, format)) {
            return KN_OK;
        }
        char *end = NULL;
        *value = format == FORMAT_F32 ? (double)strtof(cell, &end) : strtod(cell, &end);
        /* A half that is not read exactly would be rounded twice. */
        if (*end == '\0' && end != cell &&
            (isnan(*value) || round_double(*value, format) == *value)) {
            return KN_OK;
        }
    }
    TRY(table_number(self->exact + MAX_AXES, self->table, c, FORMAT_WRITTEN, error));
    *value = round_binary(self->exact + MAX_AXES, format);
    return KN_OK;
}

/* The end of the domain that x stands for, having been printed short or held in a float; else x. */
static double restore_end(const row_reader *self, int along, double x,
                          const printed_precision *printed) {
    const double *ends = self->request.domain[along];
    if ((x >= ends[0] && x <= ends[1]) || !self->request.has_domain) {
        return x;
    }
    double end = ends[x > ends[1]];
    bool short_print = printed->digits >= FEWEST_END_DIGITS && printed->digits < DBL_DECIMAL_DIG;
    double reach = short_print ? printed_error(printed, x, FORMAT_F64) : 0;
    return fabs(x - end) <= reach || fabs(x - (double)(float)end) <= reach ? end : x;
}

static kn_status read_parameter(parameter *at, row_reader *self, int along, kn_error *error) {
    number_format inputs = self->options->inputs;
    printed_precision printed = precision_of(self, along);
    printed_precision_add(&self->traits.parameters, &printed);
    double *x = at->value + along;
    bool may_show = printed.digits > ALWAYS_FLOAT_DIGITS || self->cells.cells == NULL;
    if (may_show && !self->traits.parameters_beyond_single) {
        TRY(read_binary(x, self, along, FORMAT_F64, error));
        self->traits.parameters_beyond_single = !may_be_printed_float(&printed, *x);
    }
    if (inputs != FORMAT_WRITTEN) {
        TRY(read_binary(x, self, along, inputs, error));
        if (isfinite(*x)) {
            *x = restore_end(self, along, *x, &printed);
            return KN_OK;
        }
    }
    /* This also words the refusal of a parameter that is not finite. */
    TRY(table_number(self->exact + along, self->table, along, inputs, error));
    *x = round_binary(self->exact + along, FORMAT_F64);
    at->exact = self->exact;
    return isfinite(*x) ? KN_OK : FAIL(error, KN_INVALID, "the parameter overflows f64");
}

static kn_status read_index(slong *point, row_reader *self, slong c, kn_error *error) {
    slong points = self->spline->axis[c - self->spline->axes].points;
    fmpq *index = self->exact + MAX_AXES;
    TRY_AT(table_number(index, self->table, c, FORMAT_WRITTEN, error), error,
           "the basis function's index");
    if (!fmpz_is_one(fmpq_denref(index)) || fmpq_sgn(index) < 0 ||
        fmpq_cmp_si(index, points) >= 0) {
        return FAIL(
            error, KN_INVALID,
            "the basis function's index, counted from 0: %s is not a whole number from 0 to %ld",
            excerpt_of_rational(index).text, points - 1);
    }
    *point = *point * points + fmpz_get_si(fmpq_numref(index));
    return KN_OK;
}

static kn_status read_result(double *result, row_reader *self, slong c, kn_error *error) {
    printed_precision printed = precision_of(self, c);
    printed_precision_add(&self->traits.results, &printed);
    TRY(read_binary(result, self, c, self->options->format, error));
    self->traits.beyond_single =
        self->traits.beyond_single || !may_be_printed_float(&printed, *result);
    return KN_OK;
}

static kn_status grade_row(row_reader *self, const result_row *row, kn_error *error) {
    verdict found;
    kn_status status = checker_add(&found, self->grading, row, error);
    const double *ends = self->request.domain[0];
    double x = row->at.value[0];
    if (status == KN_UNDEFINED && x >= 0 && x <= 1 && (x < ends[0] || x > ends[1])) {
        error_append(error, " (or does the program map the knots to [0, 1]?)");
    }
    TRY(status);
    if (self->observer != NULL) {
        self->observer->see(self->observer->context, row, &found);
    }
    return self->cells.may_be_header && !found.passes ? table_refuse_header(error) : KN_OK;
}

/* Each value of a dense matrix is graded as a row of its own. */
static kn_status grade_cells(row_reader *self, kn_error *error) {
    const table_row *cells = &self->cells;
    int axes = self->spline->axes;
    slong first_result = self->options->ask.basis && !cells->is_dense ? 2 * axes : axes;
    result_row row = {.line = cells->line, .results = self->results};
    for (slong c = 0; c < cells->count; c++) {
        double *result =
            self->results + (cells->is_dense || c < first_result ? 0 : c - first_result);
        TRY_AT(c < axes           ? read_parameter(&row.at, self, (int)c, error)
               : c < first_result ? read_index(&row.point, self, c, error)
                                  : read_result(result, self, c, error),
               error, "column %ld", cells->columns[c] + 1);
        if (cells->is_dense && c >= axes) {
            row.point = c - axes;
            TRY(grade_row(self, &row, error));
        }
    }
    return cells->is_dense ? KN_OK : grade_row(self, &row, error);
}

static kn_status grade_rows(check_result *result, row_reader *self, kn_error *error) {
    const char *name = table_name(self->table);
    TRY(checker_new(&self->grading, self->spline, self->options, error));
    TRY(table_next(&self->cells, self->table, error));
    while (self->cells.count > 0) {
        kn_status status = grade_cells(self, error);
        TRY_AT(status != KN_OK && self->cells.may_be_header ? table_refuse_header(error) : status,
               error, "%s, line %ld", name, self->cells.line);
        TRY(table_next(&self->cells, self->table, error));
    }
    TRY_AT(checker_finish(result, self->grading, &self->traits, error), error, "%s", name);
    return KN_OK;
}

kn_status check_table(check_result *result, table_reader *table, const kn_spline *spline,
                      const check_options *options, const row_observer *observer, kn_error *error) {
    *result = (check_result){.count = 0};
    row_reader reader = {.spline = spline,
                         .options = options,
                         .observer = observer,
                         .table = table,
                         .request = request_parameters(spline, &options->ask),
                         .exact = rationals_new(MAX_AXES + 1),
                         .results = allocate(FLINT_MAX(spline->dimension, 1), sizeof(double))};
    kn_status status = grade_rows(result, &reader, error);
    rationals_free(reader.exact, MAX_AXES + 1);
    flint_free(reader.results);
    checker_free(reader.grading);
    return status;
}
