#include "stability/report.h"

#include "check/row_text.h"
#include "files/spline_write.h"
#include "stability/counts.h"
#include "stability/options.h"
#include "stability/sentences.h"
#include "stability/table.h"

const char *const witness_names[WITNESSES] = {"ulps", "componentwise", "normwise", "search",
                                              "failure"};

void print_witness_file_name(text *out, const study_row *row, int kind) {
    const study_setting *where = row->where;
    text_printf(out, "%s_", method_name(row->method));
    if (where->ar.kind == ARITH_MPFR) {
        text_printf(out, "mpfr%ld", where->ar.bits);
    } else {
        text_add(out, arith_name(&where->ar).text);
    }
    if (where->seen == NULL) {
        text_printf(out, "_p%ld", where->degree);
    }
    if (where->seen == NULL && !where->plan->multiple_root) {
        text_printf(out, "_c%ld", where->clustering);
    }
    if (where->weight_range != UNWEIGHTED) {
        text_printf(out, "_w%ld", where->weight_range);
    }
    text_printf(out, "_%s.json", witness_names[kind]);
}

static void print_replay(text *out, const study_row *row, int kind, const char *file) {
    const study_plan *plan = row->where->plan;
    excerpt ar = arith_name(&row->where->ar);
    if (row->method == adapter_method()) { /* for a function, just what to give it */
        text_add(out, "echo ");
        print_shell_word(out, row->witnesses[kind].request.data);
        text_printf(out, "%s%s", plan->adapter.command[0] != '\0' ? " | " : "",
                    plan->adapter.command);
        return;
    }
    if (row->method == splitting_method()) {
        text_printf(out, "knotary split %s --method paper --arith %s | knotary eval -", file,
                    ar.text);
    } else {
        text_printf(out, "knotary %s %s --scheme %s", plan->basis ? "basis" : "eval", file,
                    method_name(row->method));
    }
    if (plan_is_of_derivatives(plan)) {
        text_add(out, " --derivative ");
        plan_print_derivative(out, plan);
    }
    text_printf(out, " --arith %s --at ", ar.text);
    print_witness_parameter(out, row->witnesses + kind);
}

static void put_hex(json_writer *w, const char *key, const fmpq *numbers, slong count) {
    text hex = {0};
    json_begin_array(w, key, JSON_ONE_LINE);
    for (slong i = 0; i < count; i++) {
        print_binary_fraction(text_reset(&hex), numbers + i);
        json_put_string(w, NULL, text_string(&hex));
    }
    json_end_array(w);
    text_free(&hex);
}

static void put_member(json_writer *w, const specimen *input) {
    slong points = input->where->degree + 1;
    json_put_integer(w, "degree", points - 1);
    put_hex(w, "knots", input->knots, 2 * points);
    put_hex(w, "points", input->points, points);
    if (input->weights != NULL) {
        put_hex(w, "weights", input->weights, points);
    }
}

void write_witness_file(FILE *out, const study_row *row, int kind) {
    const witness *worst = row->witnesses + kind;
    json_writer w = {.out = out};
    text name = {0};
    text comment = {0};
    print_witness_file_name(&name, row, kind);
    if (kind != WITNESS_FAILURE) {
        text_printf(&comment, "%.6g ulps, %.6g uS: ", worst->sample.size[METRIC_ULPS],
                    worst->sample.size[METRIC_COMPONENTWISE]);
    }
    print_replay(&comment, row, kind, text_string(&name));
    json_begin_object(&w, NULL, JSON_BLOCK);
    json_put_string(&w, "comment", text_string(&comment));
    if (row->where->seen != NULL) {
        json_put_spline_members(&w, row->where->seen, &(spline_style){0});
    } else {
        put_member(&w, &worst->input);
    }
    json_end_object(&w);
    text_free(&name);
    text_free(&comment);
}

static void put_witness(json_writer *w, const study_row *row, int kind) {
    const witness *worst = row->witnesses + kind;
    const study_plan *plan = row->where->plan;
    text words = {0};
    json_begin_object(w, witness_names[kind], JSON_ONE_LINE);
    print_witness_parameter(&words, worst);
    json_put_string(w, "at", text_string(&words));
    if (kind != WITNESS_FAILURE) {
        json_put_integer(w, "index", worst->sample.which[witness_metric(plan, kind)]);
        for (int m = 0; m < METRICS; m++) {
            json_put_double(w, metric_names[m], worst->sample.size[m]);
        }
    }
    print_replay(text_reset(&words), row, kind, plan->file != NULL ? plan->file : "-");
    json_put_string(w, "replay", text_string(&words));
    if (worst->request.length > 0) {
        json_put_raw(w, "request", worst->request.data);
    }
    if (kind == WITNESS_FAILURE && row->counted->refusal != NULL) {
        json_put_string(w, "message", row->counted->refusal);
    }
    if (plan->spline == NULL) {
        json_begin_object(w, "spline", JSON_ONE_LINE);
        put_member(w, &worst->input);
        json_end_object(w);
    }
    json_end_object(w);
    text_free(&words);
}

static void put_row(json_writer *w, const study_row *row, study_cell *cell) {
    json_begin_object(w, NULL, JSON_BLOCK);
    for (int column = 0; column < STUDY_COLUMNS; column++) {
        const char *key = study_column_key(column);
        study_cell_of(cell, row, column);
        if (cell->kind == CELL_COUNT) {
            json_put_integer(w, key, cell->count);
        } else if (cell->kind == CELL_REAL) {
            json_put_double(w, key, cell->real);
        } else {
            json_put_string(w, key, cell->kind == CELL_WORDS ? text_string(&cell->shown) : NULL);
        }
    }
    if (plan_is_near_root(row->where->plan)) {
        json_put_points(w, row->counted);
    }
    json_begin_object(w, "worst", JSON_BLOCK);
    for (int kind = 0; kind < WITNESSES; kind++) {
        if (row->witnesses[kind].exists) {
            put_witness(w, row, kind);
        }
    }
    json_end_object(w);
    json_end_object(w);
}

static void write_json(json_writer *w, const study_summary *summary, study_cell *cell) {
    const study_plan *plan = &summary->whole->plan;
    plan_print_command(text_reset(&cell->shown), plan);
    json_put_string(w, "command", text_string(&cell->shown));
    json_put_string(w, "version", KNOTARY_VERSION);
    json_put_string(w, "inputs", "rounded to each arithmetic");
    json_put_flag(w, "basis", plan->basis);
    if (plan_is_of_derivatives(plan)) {
        json_begin_array(w, "derivative", JSON_ONE_LINE);
        for (int a = 0; a < (plan->spline != NULL ? plan->spline->axes : 1); a++) {
            json_put_integer(w, NULL, plan->derivative[a]);
        }
        json_end_array(w);
    }
    json_put_flag(w, "exhaustive", plan->exhaustive);
    json_put_string(w, "objective", plan->search ? metric_names[plan->objective] : NULL);
    json_put_integer(w, "count", study_sample_count(summary->whole));
    if (plan->spline != NULL) {
        json_put_spline(w, "spline", plan->spline, &(spline_style){0});
    }
    json_begin_array(w, "results", JSON_BLOCK);
    for (slong r = 0; r < summary->count; r++) {
        put_row(w, summary->rows + r, cell);
    }
    json_end_array(w);
}

static void write_table(report *r, const study_summary *summary, const int *columns, slong count,
                        study_cell *cell) {
    bool for_programs = report_format(r) == OUTPUT_CSV;
    const char *names[STUDY_COLUMNS];
    for (slong c = 0; c < count; c++) {
        names[c] = (for_programs ? study_column_key : study_column_label)(columns[c]);
    }
    report_table_begin(r, NULL, names, count);
    for (slong place = 0; place < summary->count; place++) {
        const study_row *row = summary->rows + place;
        for (slong c = 0; c < count; c++) {
            study_cell_of(cell, row, columns[c]);
            if (!for_programs) {
                report_cell(r, cell->shown.length > 0 ? text_string(&cell->shown) : "-");
            } else if (cell->kind == CELL_REAL) {
                report_cell_real(r, cell->real);
            } else {
                report_cell(r, cell->kind != CELL_NONE ? text_string(&cell->shown) : NULL);
            }
        }
    }
    report_table_end(r);
}

static void write_lines(report *r, text *lines) {
    for (char *rest = lines->data; rest != NULL && *rest != '\0';) {
        report_line(r, "%s", cut_at(&rest, '\n'));
    }
}

static void write_for_people(report *r, const study_summary *summary, study_cell *cell) {
    int columns[STUDY_COLUMNS];
    describe_study(text_reset(&cell->shown), summary->whole);
    write_lines(r, &cell->shown);
    for (study_table table = 0; table < STUDY_TABLES; table++) {
        slong count = study_table_columns(columns, summary, table);
        if (count > 0) {
            report_gap(r);
            report_line(r, "%s", study_table_titles[table]);
            write_table(r, summary, columns, count, cell);
        }
    }
    report_gap(r);
    explain_study(text_reset(&cell->shown), summary);
    write_lines(r, &cell->shown);
}

void report_stability(report *r, const void *summary) {
    output_format format = report_format(r);
    study_cell cell = {0};
    if (format == OUTPUT_JSON) {
        write_json(report_json(r), summary, &cell);
    } else if (format == OUTPUT_CSV) {
        int columns[STUDY_COLUMNS];
        for (int column = 0; column < STUDY_COLUMNS; column++) {
            columns[column] = column;
        }
        write_table(r, summary, columns, STUDY_COLUMNS, &cell);
    } else {
        write_for_people(r, summary, &cell);
    }
    text_free(&cell.shown);
}
