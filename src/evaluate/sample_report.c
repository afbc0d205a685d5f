#include "evaluate/sample_report.h"

#include "evaluate/tableau_report.h"
#include "number/memory.h"
#include "scheme/quotient.h"

static const char *const index_names[MAX_AXES] = {"i", "j", "k"};

void describe_query(text *out, const query *ask, int axes) {
    text_add(out, ask->basis ? "basis " : "");
    bool derived = quotient_rows(ask->derivative) > 1;
    text_add(out, derived ? "derivatives of order " : "values");
    for (int a = 0; derived && a < axes; a++) {
        text_printf(out, "%s%ld", a > 0 ? ":" : "", ask->derivative[a]);
    }
    text_add(out, ask->side == SIDE_LEFT ? " from the left" : "");
}

void report_query(report *r, const query *ask, int axes) {
    json_writer *w = report_json(r);
    if (w == NULL) {
        return;
    }
    if (axes == 1) {
        json_put_integer(w, "derivative", ask->derivative[0]);
    } else {
        json_begin_array(w, "derivative", JSON_ONE_LINE);
        for (int a = 0; a < axes; a++) {
            json_put_integer(w, NULL, ask->derivative[a]);
        }
        json_end_array(w);
    }
    json_put_string(w, "side", side_names[ask->side]);
    json_put_string(w, "outside", outside_names[ask->outside]);
}

void print_parameter(text *out, const sample_report *self, const fmpq_t x) {
    const arith *ar = evaluator_arith(self->source);
    if (arith_is_floating(ar)) {
        void *value = values_new(1, ar);
        values_set(value, 0, x, ar);
        values_print(out, value, 0, ar);
        values_free(value, 1, ar);
    } else if (self->inputs != FORMAT_WRITTEN) {
        print_binary(out, round_binary(x, self->inputs), self->inputs);
    } else if (!rounding_is_set(self->round) || !print_terminating(out, x)) {
        print_rational(out, x);
    }
}

static void report_method(const sample_report *self) {
    const query *ask = &self->ask;
    const scheme *method = evaluator_scheme(self->source);
    excerpt arithmetic = arith_name(evaluator_arith(self->source));
    bool as_written = self->inputs == FORMAT_WRITTEN;
    bool rounded_here = as_written && arith_is_floating(evaluator_arith(self->source));
    const char *inputs = rounded_here ? arithmetic.text : number_format_names[self->inputs];
    text round = {0};
    text line = {0};
    describe_query(&line, ask, self->spline->axes);
    if (method != NULL) {
        text_printf(&line, " by %s in %s arithmetic", method->name, arithmetic.text);
    } else if (!rounding_is_set(self->round)) {
        text_printf(&line, " in %s arithmetic", arithmetic.text);
    }
    if (self->round.digits > 0) {
        text_printf(&round, "%ld", self->round.digits);
    } else if (rounding_is_set(self->round)) {
        text_add(&round, number_format_names[self->round.format]);
    }
    if (round.length > 0) {
        text_printf(&line, ", correctly rounded to %s%s%s", text_string(&round),
                    self->round.digits > 0 ? " digit" : "", self->round.digits > 1 ? "s" : "");
    }
    report_line(self->r, "%s%s; inputs %s %s", report_format(self->r) == OUTPUT_TEXT ? "# " : "",
                text_string(&line), as_written && !rounded_here ? "as" : "rounded to", inputs);
    report_string(self->r, "inputs", NULL, inputs);
    report_string(self->r, "arith", NULL, arithmetic.text);
    report_string(self->r, "scheme", NULL, method != NULL ? method->name : NULL);
    report_string(self->r, "round", NULL, round.length > 0 ? text_string(&round) : NULL);
    report_query(self->r, ask, self->spline->axes);
    text_free(&round);
    text_free(&line);
}

/* The table of values, or with `tableau_rows` the long table of the tableau. */
static void begin_table(const sample_report *self, bool tableau_rows) {
    int axes = self->spline->axes;
    slong dimension = self->spline->dimension;
    slong rest = tableau_rows ? TABLEAU_COLUMNS : self->ask.basis ? axes + 1 : dimension;
    excerpt *names = allocate(rest, sizeof(excerpt));
    const char **columns = allocate(axes + rest, sizeof(char *));
    for (int a = 0; a < axes; a++) {
        columns[a] = parameter_name(axes, a);
    }
    for (slong c = 0; c < rest; c++) {
        (void)snprintf(names[c].text, sizeof names[c].text, "value%ld", c);
        if (tableau_rows) {
            columns[axes + c] = tableau_columns[c];
        } else if (self->ask.basis) {
            columns[axes + c] = c == axes ? "value" : index_names[c];
        } else {
            columns[axes + c] = dimension == 1 ? "value" : names[c].text;
        }
    }
    report_table_begin(self->r, NULL, columns, axes + rest);
    flint_free(names);
    flint_free(columns);
}

/* For people, each parameter has a table of its own, followed by its triangles. */
static bool shows_triangles(const sample_report *self) {
    output_format format = report_format(self->r);
    return self->with_tableau && (format == OUTPUT_TEXT || format == OUTPUT_LATEX);
}

void sample_report_begin(const sample_report *self) {
    report_method(self);
    if (report_json(self->r) != NULL) {
        json_begin_array(report_json(self->r), "values", JSON_BLOCK);
    } else if (!shows_triangles(self)) {
        begin_table(self, self->with_tableau);
    }
}

void sample_report_end(const sample_report *self) {
    if (report_json(self->r) != NULL) {
        json_end_array(report_json(self->r));
    } else if (!shows_triangles(self)) {
        report_table_end(self->r);
    }
}

/* The numbers of a row that are shown, in their order; for a basis, with their points. */
typedef struct {
    slong count;
    slong *columns;
    slong *points;
} selection;

static slong index_along(const kn_spline *spline, slong point, int a) {
    return point / spline_stride(spline, a) % spline->axis[a].points;
}

static void add_cells(const sample_report *self, const sample_row *row, const selection *shown) {
    for (slong c = 0; c < shown->count; c++) {
        for (int a = 0; (self->ask.basis || c == 0) && a < self->spline->axes; a++) {
            report_cell(self->r, text_string(row->at + a));
        }
        for (int a = 0; self->ask.basis && a < self->spline->axes; a++) {
            report_cell_integer(self->r, index_along(self->spline, shown->points[c], a));
        }
        report_cell(self->r, text_string(row->numbers + shown->columns[c]));
    }
}

static kn_status add_object(const sample_report *self, const sample_row *row,
                            const selection *shown, kn_error *error) {
    json_writer *w = report_json(self->r);
    int axes = self->spline->axes;
    json_begin_object(w, NULL, self->with_tableau ? JSON_BLOCK : JSON_ONE_LINE);
    for (int a = 0; a < axes; a++) {
        json_put_string(w, parameter_name(axes, a), text_string(row->at + a));
    }
    for (int a = 0; self->ask.basis && a < axes; a++) {
        json_begin_array(w, index_names[a], JSON_ONE_LINE);
        for (slong c = 0; c < shown->count; c++) {
            json_put_integer(w, NULL, index_along(self->spline, shown->points[c], a));
        }
        json_end_array(w);
    }
    json_begin_array(w, "value", JSON_ONE_LINE);
    for (slong c = 0; c < shown->count; c++) {
        json_put_string(w, NULL, text_string(row->numbers + shown->columns[c]));
    }
    json_end_array(w);
    kn_status status =
        self->with_tableau ? json_put_tableau(w, row->record, self->round, axes, error) : KN_OK;
    json_end_object(w);
    return status;
}

static kn_status add_selection(const sample_report *self, const sample_row *row,
                               const selection *shown, kn_error *error) {
    int axes = self->spline->axes;
    if (report_json(self->r) != NULL) {
        return add_object(self, row, shown, error);
    }
    if (!self->with_tableau) {
        add_cells(self, row, shown);
        return KN_OK;
    }
    if (!shows_triangles(self)) {
        return report_tableau_rows(self->r, row->record, self->round, row->at, axes, error);
    }
    report_gap(self->r);
    begin_table(self, false);
    add_cells(self, row, shown);
    report_table_end(self->r);
    return report_triangles(self->r, row->record, self->round, axes, error);
}

kn_status sample_report_add(const sample_report *self, const sample_row *row, kn_error *error) {
    slong width = query_width(self->spline, &self->ask);
    slong *room = allocate(2 * width, sizeof(slong));
    selection shown = {width, room, room + width};
    for (slong c = 0; c < width; c++) {
        shown.columns[c] = c;
    }
    if (self->ask.basis) {
        shown.count = basis_in_order(shown.columns, shown.points, self->spline, row->spans);
    }
    kn_status status = add_selection(self, row, &shown, error);
    flint_free(room);
    return status;
}
