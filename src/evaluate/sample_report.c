#include "evaluate/sample_report.h"

#include "evaluate/tableau_report.h"
#include "number/memory.h"

static void print_order(text *out, const query *ask, int axes) {
    text_printf(out, "%ld", ask->derivative[0]);
    if (axes == 2) {
        text_printf(out, ":%ld", ask->derivative[1]);
    }
}

void describe_query(text *out, const query *ask, int axes) {
    text_add(out, ask->basis ? "basis " : "");
    if (ask->derivative[0] + ask->derivative[1] == 0) {
        text_add(out, "values");
    } else {
        text_add(out, "derivatives of order ");
        print_order(out, ask, axes);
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
        json_put_integer(w, NULL, ask->derivative[0]);
        json_put_integer(w, NULL, ask->derivative[1]);
        json_end_array(w);
    }
    json_put_string(w, "side", side_names[ask->side]);
    json_put_string(w, "outside", outside_names[ask->outside]);
}

static void report_method(const sample_report *self, const query *ask) {
    sample_method method = sampler_method(self->values);
    text round = {0};
    text line = {0};
    describe_query(&line, ask, self->spline->axes);
    if (method.scheme != NULL) {
        text_printf(&line, " by %s in %s arithmetic", method.scheme, method.arithmetic.text);
    } else if (!rounding_is_set(method.round)) {
        text_printf(&line, " in %s arithmetic", method.arithmetic.text);
    }
    if (method.round.digits > 0) {
        text_printf(&round, "%ld", method.round.digits);
    } else if (rounding_is_set(method.round)) {
        text_add(&round, number_format_names[method.round.format]);
    }
    if (round.length > 0) {
        text_printf(&line, ", correctly rounded to %s%s%s", text_string(&round),
                    method.round.digits > 0 ? " digit" : "", method.round.digits > 1 ? "s" : "");
    }
    report_line(self->r, "%s%s; inputs %s %s", report_format(self->r) == OUTPUT_TEXT ? "# " : "",
                text_string(&line),
                strcmp(method.inputs.text, "written") == 0 ? "as" : "rounded to",
                method.inputs.text);
    report_string(self->r, "inputs", NULL, method.inputs.text);
    report_string(self->r, "arith", NULL, method.arithmetic.text);
    report_string(self->r, "scheme", NULL, method.scheme);
    report_string(self->r, "round", NULL, round.length > 0 ? text_string(&round) : NULL);
    report_query(self->r, ask, self->spline->axes);
    text_free(&round);
    text_free(&line);
}

/* The table of values, or with `tableau_rows` the long table of the tableau. */
static void begin_table(const sample_report *self, bool tableau_rows) {
    int axes = self->spline->axes;
    slong dimension = self->spline->dimension;
    slong rest = tableau_rows ? TABLEAU_COLUMNS : self->basis ? axes + 1 : dimension;
    excerpt *names = allocate(rest, sizeof(excerpt));
    const char **columns = allocate(axes + rest, sizeof(char *));
    for (int a = 0; a < axes; a++) {
        columns[a] = parameter_name(axes, a);
    }
    for (slong c = 0; c < rest; c++) {
        (void)snprintf(names[c].text, sizeof names[c].text, "value%ld", c);
        if (tableau_rows) {
            columns[axes + c] = tableau_columns[c];
        } else if (self->basis) {
            columns[axes + c] = c == axes ? "value" : c == 0 ? "i" : "j";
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

void sample_report_begin(const sample_report *self, const query *ask) {
    report_method(self, ask);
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

static void add_rows(const sample_report *self, const text *parameters, const sample *values) {
    slong columns = self->spline->axis[1].points;
    for (slong c = 0; c < values->count; c++) {
        for (int a = 0; (self->basis || c == 0) && a < self->spline->axes; a++) {
            report_cell(self->r, text_string(parameters + a));
        }
        for (int a = 0; self->basis && a < self->spline->axes; a++) {
            report_cell_integer(self->r,
                                a == 0 ? values->points[c] / columns : values->points[c] % columns);
        }
        report_cell(self->r, text_string(values->values + c));
    }
}

static kn_status add_object(const sample_report *self, const text *parameters, const sample *values,
                            const tableau *record, kn_error *error) {
    json_writer *w = report_json(self->r);
    int axes = self->spline->axes;
    slong columns = self->spline->axis[1].points;
    json_begin_object(w, NULL, self->with_tableau ? JSON_BLOCK : JSON_ONE_LINE);
    for (int a = 0; a < axes; a++) {
        json_put_string(w, parameter_name(axes, a), text_string(parameters + a));
    }
    for (int a = 0; self->basis && a < axes; a++) {
        json_begin_array(w, a == 0 ? "i" : "j", JSON_ONE_LINE);
        for (slong c = 0; c < values->count; c++) {
            json_put_integer(w, NULL,
                             a == 0 ? values->points[c] / columns : values->points[c] % columns);
        }
        json_end_array(w);
    }
    json_begin_array(w, "value", JSON_ONE_LINE);
    for (slong c = 0; c < values->count; c++) {
        json_put_string(w, NULL, text_string(values->values + c));
    }
    json_end_array(w);
    kn_status status = KN_OK;
    if (self->with_tableau) {
        status = json_put_tableau(w, record, sampler_method(self->values).round, axes, error);
    }
    json_end_object(w);
    return status;
}

static kn_status add_tableau(const sample_report *self, const text *parameters,
                             const sample *values, const tableau *record, kn_error *error) {
    rounding round = sampler_method(self->values).round;
    int axes = self->spline->axes;
    if (!shows_triangles(self)) {
        return report_tableau_rows(self->r, record, round, parameters, axes, error);
    }
    report_gap(self->r);
    begin_table(self, false);
    add_rows(self, parameters, values);
    report_table_end(self->r);
    return report_triangles(self->r, record, round, axes, error);
}

kn_status sample_report_add(const sample_report *self, const fmpq *at, kn_error *error) {
    tableau record = {0};
    text parameters[MAX_AXES] = {{0}, {0}};
    sample values;
    kn_status status =
        sampler_at(&values, self->values, at, self->with_tableau ? &record : NULL, error);
    for (int a = 0; status == KN_OK && a < self->spline->axes; a++) {
        sampler_print_parameter(parameters + a, self->values, at + a);
    }
    if (status == KN_OK && report_json(self->r) != NULL) {
        status = add_object(self, parameters, &values, &record, error);
    } else if (status == KN_OK && self->with_tableau) {
        status = add_tableau(self, parameters, &values, &record, error);
    } else if (status == KN_OK) {
        add_rows(self, parameters, &values);
    }
    tableau_free(&record);
    text_free(parameters);
    text_free(parameters + 1);
    return status;
}
