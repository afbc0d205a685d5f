#include "check/check_report.h"

#include "evaluate/sample_report.h"
#include "number/memory.h"

void print_shell_word(text *out, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,=@%";
    if (word[0] != '\0' && word[strspn(word, plain)] == '\0') {
        text_add(out, word);
        return;
    }
    text_add(out, "'");
    for (const char *at = word; *at != '\0'; at++) {
        text_add_bytes(out, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
    }
    text_add(out, "'");
}

static void print_place(text *out, const check_result *result, const finding *row, bool hex) {
    if (row->exact_at != NULL) {
        text_add(out, row->exact_at);
        return;
    }
    for (int a = 0; a < result->axes; a++) {
        text_add(out, a > 0 ? ":" : "");
        if (hex) {
            print_hex(out, row->at[a]);
        } else {
            print_binary(out, row->at[a], result->options.inputs);
        }
    }
}

/* Which number of the row: a coordinate, or a basis function. */
static void print_which(text *out, const check_result *result, const finding *row) {
    if (!result->options.ask.basis) {
        text_printf(out, "%ld", row->found.coordinate);
    } else if (result->axes == 1) {
        text_printf(out, "%ld", row->point);
    } else {
        text_printf(out, "%ld:%ld", row->point / result->columns, row->point % result->columns);
    }
}

static void print_replay(text *out, const check_result *result, const finding *row,
                         const spline_origin *origin) {
    const check_options *options = &result->options;
    const query *ask = &options->ask;
    text_printf(out, "knotary %s %s", ask->basis ? "basis" : "eval",
                origin->path[0] == '-' && origin->path[1] != '\0' ? "./" : "");
    print_shell_word(out, origin->path);
    if (origin->id != NULL) {
        text_add(out, " --id ");
        print_shell_word(out, origin->id);
    }
    text_printf(out, "%s --at ", origin->homogeneous ? " --homogeneous" : "");
    print_place(out, result, row, false);
    if (ask->derivative[0] + ask->derivative[1] > 0) {
        text_printf(out, " --derivative %ld", ask->derivative[0]);
        if (result->axes == 2) {
            text_printf(out, ":%ld", ask->derivative[1]);
        }
    }
    text_add(out, row->side == SIDE_LEFT ? " --side left" : "");
    if (ask->outside != OUTSIDE_ERROR) {
        text_printf(out, " --outside %s", outside_names[ask->outside]);
    }
    text_printf(out, " --inputs %s --round %s", number_format_names[options->inputs],
                number_format_names[options->format]);
}

typedef enum { AT, AT_HEX, WHICH, GOT, EXPECTED, REPLAY, PIECES } piece;

/* A row's parts as text. */
typedef struct {
    text part[PIECES];
} row_text;

static row_text row_text_of(const check_result *result, const finding *row,
                            const spline_origin *origin) {
    row_text shown = {0};
    print_place(shown.part + AT, result, row, false);
    print_place(shown.part + AT_HEX, result, row, true);
    print_which(shown.part + WHICH, result, row);
    print_binary(shown.part + GOT, row->found.result, result->options.format);
    print_binary(shown.part + EXPECTED, row->found.rounded, result->options.format);
    if (origin->path != NULL) {
        print_replay(shown.part + REPLAY, result, row, origin);
    }
    return shown;
}

static const char *part(const row_text *shown, piece which) {
    return text_string(shown->part + which);
}

static void row_text_free(row_text *shown) {
    for (int i = 0; i < PIECES; i++) {
        text_free(shown->part + i);
    }
}

static const char *which_name(const check_result *result) {
    return result->options.ask.basis ? "function" : "coordinate";
}

/* The errors are known to about 2^-20 ulp, so no more of their digits are shown than that bears. */
static void json_put_measurement(json_writer *w, const char *key, double value) {
    char shown[32];
    (void)snprintf(shown, sizeof shown, "%.6g", value);
    json_put_double(w, key, strtod(shown, NULL));
}

static void json_put_finding(json_writer *w, const check_result *result, const finding *row,
                             const spline_origin *origin) {
    row_text shown = row_text_of(result, row, origin);
    json_put_integer(w, "line", row->line);
    json_put_string(w, "at", part(&shown, AT));
    json_put_string(w, "at_exact", part(&shown, AT_HEX));
    if (result->options.ask.basis) {
        json_put_integer(w, "i", row->point / result->columns);
        if (result->axes == 2) {
            json_put_integer(w, "j", row->point % result->columns);
        }
    } else {
        json_put_integer(w, "coordinate", row->found.coordinate);
    }
    json_put_string(w, "got", part(&shown, GOT));
    json_put_string(w, "expected", part(&shown, EXPECTED));
    json_put_string(w, "true", row->true_digits);
    json_put_string(w, "grade", grade_names[row->found.mark]);
    json_put_measurement(w, "ulps", row->found.ulps);
    json_put_measurement(w, "normwise", row->found.normwise);
    json_put_string(w, "replay", origin->path != NULL ? part(&shown, REPLAY) : NULL);
    row_text_free(&shown);
}

static void json_put_lists(json_writer *w, const check_result *result,
                           const spline_origin *origin) {
    json_begin_array(w, "failures", JSON_BLOCK);
    for (const failure_group *group = result->groups; group < result->groups + result->group_count;
         group++) {
        json_begin_object(w, NULL, JSON_BLOCK);
        json_put_string(w, "cause", cause_names[group->fault]);
        json_put_integer(w, "count", group->count);
        json_put_string(w, "message", cause_advice[group->fault]);
        json_put_finding(w, result, &group->worst, origin);
        json_end_object(w);
    }
    json_end_array(w);
    json_begin_array(w, "notes", JSON_BLOCK);
    if (result->left_limits > 0) {
        json_begin_object(w, NULL, JSON_ONE_LINE);
        json_put_string(w, "cause", cause_names[CAUSE_LEFT_LIMIT]);
        json_put_integer(w, "count", result->left_limits);
        json_end_object(w);
    }
    json_end_array(w);
    json_begin_array(w, "worst", JSON_BLOCK);
    for (int i = 0; i < result->worst_count; i++) {
        json_begin_object(w, NULL, JSON_ONE_LINE);
        json_put_finding(w, result, result->worst + i, origin);
        json_end_object(w);
    }
    json_end_array(w);
}

static void write_json(report *r, const check_result *result, const spline_origin *origin) {
    json_writer *w = report_json(r);
    const check_options *options = &result->options;
    json_put_flag(w, "pass", result->passes);
    json_put_string(w, "grade", grade_names[result->worst_grade]);
    json_put_integer(w, "count", result->count);
    json_put_integer(w, "failed", result->failed);
    json_begin_object(w, "grades", JSON_ONE_LINE);
    for (int g = 0; g < GRADE_KINDS; g++) {
        json_put_integer(w, grade_names[g], result->grade_counts[g]);
    }
    json_end_object(w);
    json_put_measurement(w, "largest_ulps", result->most_ulps);
    json_put_measurement(w, "largest_normwise", result->most_normwise);
    json_put_measurement(w, "allowed_normwise", result->allowed_normwise);
    json_put_string(w, "inputs", number_format_names[options->inputs]);
    json_put_string(w, "arith", number_format_names[options->format]);
    report_query(r, &options->ask, result->axes);
    if (options->required.by_ulps) {
        json_put_double(w, "max_ulp", options->required.max_ulp);
    } else {
        json_put_string(w, "require", grade_names[options->required.lowest]);
    }
    json_put_lists(w, result, origin);
}

/* CSV is one table: the worst row of each cause, then the worst rows of all. */
static void report_rows(report *r, const check_result *result, const spline_origin *origin) {
    bool csv = report_format(r) == OUTPUT_CSV;
    const char *columns[] = {"line",     "at",   which_name(result),       "got",
                             "expected", "ulps", csv ? "normwise" : "u*M", "grade",
                             "cause",    "count"};
    report_table_begin(r, NULL, columns, LENGTH_OF(columns) - (csv ? 0 : 2));
    for (int i = csv ? -result->group_count : 0; i < result->worst_count; i++) {
        const failure_group *group = i < 0 ? result->groups + result->group_count + i : NULL;
        const finding *row = i < 0 ? &group->worst : result->worst + i;
        row_text shown = row_text_of(result, row, origin);
        report_cell_integer(r, row->line);
        report_cell(r, part(&shown, AT));
        for (piece which = WHICH; which <= EXPECTED; which++) {
            report_cell(r, part(&shown, which));
        }
        report_cell_real(r, row->found.ulps);
        report_cell_real(r, row->found.normwise);
        report_cell(r, grade_names[row->found.mark]);
        if (csv && group != NULL) {
            report_cell(r, cause_names[group->fault]);
            report_cell_integer(r, group->count);
        } else if (csv) {
            report_cell(r, NULL);
            report_cell(r, NULL);
        }
        row_text_free(&shown);
    }
    report_table_end(r);
}

static const char *rows_word(slong count) {
    return count == 1 ? "row" : "rows";
}

static void report_summary(report *r, const check_result *result) {
    const check_options *options = &result->options;
    text line = {0};
    if (options->required.by_ulps) {
        text_printf(&line, "within %g ulps", options->required.max_ulp);
    } else {
        text_printf(&line, "%s%s", grade_names[options->required.lowest],
                    options->required.lowest > GRADE_ROUNDED ? " or better" : "");
    }
    if (result->passes) {
        report_line(r, "PASS: %ld %s, all %s.", result->count, rows_word(result->count),
                    text_string(&line));
    } else if (result->group_count == 1 && result->groups[0].fault == CAUSE_PRINTED_DIGITS) {
        report_line(r,
                    "NOT VERIFIED: the table has too few digits to grade %ld of %ld %s. No fault "
                    "shows in those it has.",
                    result->failed, result->count, rows_word(result->count));
    } else {
        report_line(r, "FAIL: %ld of %ld %s %s not %s.", result->failed, result->count,
                    rows_word(result->count), result->failed == 1 ? "is" : "are",
                    text_string(&line));
    }
    describe_query(text_reset(&line), &options->ask, result->axes);
    report_line(r, "Graded as %s %s, with inputs %s %s.", number_format_names[options->format],
                text_string(&line), options->inputs == FORMAT_WRITTEN ? "as" : "rounded to",
                number_format_names[options->inputs]);
    text_reset(&line);
    for (int g = 0; g < GRADE_KINDS; g++) {
        if (result->grade_counts[g] > 0) {
            text_printf(&line, "%s%ld %s", line.length > 0 ? ", " : "", result->grade_counts[g],
                        grade_names[g]);
        }
    }
    report_line(r, "Rows: %s.", text_string(&line));
    report_line(r, "Largest error found: %.3g ulps; %.3g u*M, where normwise allows %.3g.",
                result->most_ulps, result->most_normwise, result->allowed_normwise);
    if (result->left_limits > 0) {
        report_line(r,
                    "Note (left-limit): %ld %s at knots %s the limit from the left. That is a "
                    "convention; --side right refuses it.",
                    result->left_limits, rows_word(result->left_limits),
                    result->left_limits == 1 ? "takes" : "take");
    }
    text_free(&line);
}

static void report_group(report *r, const check_result *result, const failure_group *group,
                         const spline_origin *origin) {
    row_text shown = row_text_of(result, &group->worst, origin);
    report_gap(r);
    report_line(r, "%s: %ld %s", cause_names[group->fault], group->count, rows_word(group->count));
    report_line(r, "  %s", cause_advice[group->fault]);
    if (group->fits_short_parameters) {
        report_line(r, "  The parameters are short, and taken as exact. If they were rounded, "
                       "print them with %%.17g.");
    }
    report_line(r, "  Line %ld, at %s, %s %s: got %s, but the true value is %s", group->worst.line,
                part(&shown, AT), which_name(result), part(&shown, WHICH), part(&shown, GOT),
                group->worst.true_digits);
    if (origin->path != NULL) {
        report_line(r, "  %s", part(&shown, REPLAY));
    }
    row_text_free(&shown);
}

void report_check(report *r, const check_result *result, const spline_origin *origin) {
    if (report_format(r) == OUTPUT_JSON) {
        write_json(r, result, origin);
        return;
    }
    report_summary(r, result);
    for (int i = 0; i < result->group_count; i++) {
        report_group(r, result, result->groups + i, origin);
    }
    if (result->worst_count > 0 || report_format(r) == OUTPUT_CSV) {
        report_gap(r);
        report_line(r, "Worst rows:");
        report_rows(r, result, origin);
    }
    if (result->worst_count > 0 && result->passes && origin->path != NULL) {
        row_text shown = row_text_of(result, result->worst, origin);
        report_line(r, "The first again: %s", part(&shown, REPLAY));
        row_text_free(&shown);
    }
}
