#include "check/check_report.h"

#include "evaluate/sample_report.h"
#include "number/memory.h"

/* What each reason is called, and what would help. */
// NOLINTBEGIN(bugprone-suspicious-missing-comma): long sentences are split
static const char *const doubt_words[DOUBT_KINDS][2] = {
    [DOUBT_TOLERANCE] =
        {"ill-conditioned",
         "A sound program's rounding errors may be as large as the true values here. Use a wider "
         "format, a lower derivative or points nearer the origin; or ask for more with --max-ulp."},
    [DOUBT_FAINT] = {"faint-values",
                     "These results have no digits to speak of, and no true value of the table is "
                     "well above its tolerance. Add parameters at which the values are larger."},
    [DOUBT_DENOMINATOR] = {"lost-denominator",
                           "Rounding can wipe out the denominator here: beside a pole, far beyond "
                           "the domain, or among "
                           "very unequal weights. Use a wider format, or other parameters."},
    [DOUBT_PERIODS] = {"lost-period", "Rounding can move the parameter by a whole span when it is "
                                      "wrapped. Use a wider format, or "
                                      "parameters nearer the origin."},
    [DOUBT_OTHER_PIECE] =
        {"other-piece",
         "The result fails, unless it is from the piece on the other side of the knot, whose "
         "tolerance is too wide to tell. Name the program's limit with --side, or avoid the knot."},
    [DOUBT_NOT_FINITE] =
        {"divided-by-zero",
         "The result is NaN or infinite and the true value is not, but rounding can make the "
         "denominator 0 here. Use a wider format, or other parameters."},
};
// NOLINTEND(bugprone-suspicious-missing-comma)

static const char *part(const row_text *shown, row_part which) {
    return text_string(shown->part + which);
}

static const char *which_name(const check_result *result) {
    return result->options.ask.basis ? "function" : "coordinate";
}

/* The errors are known to about 2^-20 ulp, so no more of their digits are shown than that bears. */
static void json_put_measurement(json_writer *w, const char *key, double value) {
    char shown[32];
    (void)snprintf(shown, sizeof shown, "%.6g", value);
    (isfinite(value) ? json_put_raw : json_put_string)(w, key, shown);
}

static void json_put_place(json_writer *w, const check_result *result, const finding *row,
                           const row_text *shown) {
    json_put_string(w, "at", part(shown, ROW_AT));
    json_put_string(w, "at_exact", part(shown, ROW_AT_HEX));
    for (int a = 0; result->options.ask.basis && a < result->axes; a++) {
        json_put_integer(w, (char[]){(char)('i' + a), '\0'}, index_along(result, row->point, a));
    }
    if (!result->options.ask.basis) {
        json_put_integer(w, "coordinate", row->found.coordinate);
    }
}

static void json_put_finding(json_writer *w, const check_result *result, const finding *row,
                             const spline_origin *origin) {
    row_text shown = row_text_of(result, row, origin);
    json_put_integer(w, "line", row->line);
    json_put_place(w, result, row, &shown);
    json_put_string(w, "got", part(&shown, ROW_GOT));
    json_put_string(w, "expected", part(&shown, ROW_EXPECTED));
    json_put_string(w, "true", row->true_digits);
    json_put_string(w, "grade", grade_names[row->found.mark]);
    json_put_measurement(w, "ulps", row->found.ulps);
    json_put_measurement(w, "normwise", row->found.normwise);
    json_put_string(w, "replay", origin->path != NULL ? part(&shown, ROW_REPLAY) : NULL);
    row_text_free(&shown);
}

static void json_put_group(json_writer *w, const char *name, slong count, const char *message) {
    json_begin_object(w, NULL, message != NULL ? JSON_BLOCK : JSON_ONE_LINE);
    json_put_string(w, "cause", name);
    json_put_integer(w, "count", count);
    if (message != NULL) {
        json_put_string(w, "message", message);
    }
}

static void json_put_note(json_writer *w, const char *name, slong count) {
    if (count > 0) {
        json_put_group(w, name, count, NULL);
        json_end_object(w);
    }
}

static finding absent_entry(const absent_entries *absent, slong i) {
    finding row = {.point = absent->first[i].point, .found.rounded = absent->first[i].rounded};
    memcpy(row.at, absent->first[i].at, sizeof row.at);
    return row;
}

static void json_put_absent(json_writer *w, const check_result *result) {
    json_begin_array(w, "absent", JSON_BLOCK);
    for (slong i = 0; i < FLINT_MIN(result->absent.count, ABSENT_SHOWN); i++) {
        finding row = absent_entry(&result->absent, i);
        row_text shown = row_text_of(result, &row, &(spline_origin){.path = NULL});
        json_begin_object(w, NULL, JSON_ONE_LINE);
        json_put_place(w, result, &row, &shown);
        json_put_string(w, "expected", part(&shown, ROW_EXPECTED));
        json_end_object(w);
        row_text_free(&shown);
    }
    json_end_array(w);
    json_put_flag(w, "absent_all_counted", !result->absent.partial);
}

static void json_put_lists(json_writer *w, const check_result *result,
                           const spline_origin *origin) {
    json_begin_array(w, "failures", JSON_BLOCK);
    for (int i = 0; i < result->group_count; i++) {
        const failure_group *group = result->groups + i;
        json_put_group(w, cause_names[group->fault], group->count, cause_advice[group->fault]);
        json_put_finding(w, result, &group->worst, origin);
        json_end_object(w);
    }
    json_end_array(w);
    json_begin_array(w, "doubts", JSON_BLOCK);
    for (int i = 0; i < DOUBT_KINDS; i++) {
        if (result->doubts[i].count > 0) {
            json_put_group(w, doubt_words[i][0], result->doubts[i].count, doubt_words[i][1]);
            json_put_finding(w, result, &result->doubts[i].first, origin);
            json_end_object(w);
        }
    }
    json_end_array(w);
    json_begin_array(w, "notes", JSON_BLOCK);
    json_put_note(w, cause_names[CAUSE_LEFT_LIMIT], result->pieces[PIECE_LEFT]);
    json_put_note(w, "wrapped-across-knot", result->pieces[PIECE_WRAPPED]);
    json_put_note(w, "absent-entries", result->absent.count);
    json_end_array(w);
    if (result->options.ask.basis) {
        json_put_absent(w, result);
    }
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
    json_put_string(w, "verdict",
                    result->passes       ? "pass"
                    : result->failed > 0 ? "fail"
                                         : "not verified");
    json_put_string(w, "grade", grade_names[result->worst_grade]);
    json_put_integer(w, "count", result->count);
    json_put_integer(w, "failed", result->failed);
    json_put_integer(w, "unverified", result->unverified);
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
        report_cell(r, part(&shown, ROW_AT));
        for (row_part which = ROW_WHICH; which <= ROW_EXPECTED; which++) {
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
    const char *verb = result->unverified == 1 ? "verifies" : "verify";
    if (result->passes && result->unverified == 0) {
        report_line(r, "PASS: %ld %s, all %s.", result->count, rows_word(result->count),
                    text_string(&line));
    } else if (result->passes) {
        report_line(r, "PASS: %ld of %ld rows, all %s; %ld %s nothing.",
                    result->count - result->unverified, result->count, text_string(&line),
                    result->unverified, verb);
    } else if (result->failed == 0) {
        report_line(r, "NOT VERIFIED: no row fails, but %ld of %ld %s %s nothing.",
                    result->unverified, result->count, rows_word(result->count), verb);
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
    text_free(&line);
}

static void report_notes(report *r, const check_result *result) {
    slong left = result->pieces[PIECE_LEFT];
    slong wrapped = result->pieces[PIECE_WRAPPED];
    const absent_entries *absent = &result->absent;
    if (left > 0) {
        report_line(r,
                    "Note (left-limit): %ld %s at knots %s the limit from the left. That is a "
                    "convention; --side right refuses it.",
                    left, rows_word(left), left == 1 ? "takes" : "take");
    }
    if (wrapped > 0) {
        report_line(r,
                    "Note (wrapped-across-knot): %ld %s the piece on the other side of a knot. "
                    "Rounding can do that when a parameter is moved by periods.",
                    wrapped, wrapped == 1 ? "row takes" : "rows take");
    }
    if (absent->count > 0) {
        report_line(r, "Note (absent-entries): the table leaves out %ld %s not 0%s:", absent->count,
                    absent->count == 1 ? "entry that is" : "entries that are",
                    absent->count > ABSENT_SHOWN ? ", such as" : "");
    }
    for (slong i = 0; i < FLINT_MIN(absent->count, ABSENT_SHOWN); i++) {
        finding row = absent_entry(absent, i);
        row_text shown = row_text_of(result, &row, &(spline_origin){.path = NULL});
        report_line(r, "  at %s, function %s, which is %s", part(&shown, ROW_AT),
                    part(&shown, ROW_WHICH), part(&shown, ROW_EXPECTED));
        row_text_free(&shown);
    }
    if (absent->partial) {
        report_line(r, "Note: absent entries were sought at the first parameters only. To have "
                       "them all sought, keep the rows of each parameter together.");
    }
}

static void report_example(report *r, const check_result *result, const finding *row,
                           const spline_origin *origin) {
    row_text shown = row_text_of(result, row, origin);
    report_line(r, "  Line %ld, at %s, %s %s: got %s, but the true value is %s", row->line,
                part(&shown, ROW_AT), which_name(result), part(&shown, ROW_WHICH),
                part(&shown, ROW_GOT), row->true_digits);
    if (origin->path != NULL) {
        report_line(r, "  %s", part(&shown, ROW_REPLAY));
    }
    row_text_free(&shown);
}

static void report_groups(report *r, const check_result *result, const spline_origin *origin) {
    for (int i = 0; i < result->group_count; i++) {
        const failure_group *group = result->groups + i;
        report_gap(r);
        report_line(r, "%s: %ld %s", cause_names[group->fault], group->count,
                    rows_word(group->count));
        report_line(r, "  %s", cause_advice[group->fault]);
        if (group->fits_short_parameters) {
            report_line(r, "  The parameters are short, and taken as exact. If they were rounded, "
                           "print them with %%.17g.");
        }
        report_example(r, result, &group->worst, origin);
    }
    for (int i = 0; i < DOUBT_KINDS; i++) {
        slong count = result->doubts[i].count;
        if (count > 0) {
            report_gap(r);
            report_line(r, "%s: %ld %s not verified", doubt_words[i][0], count, rows_word(count));
            report_line(r, "  %s", doubt_words[i][1]);
            report_example(r, result, &result->doubts[i].first, origin);
        }
    }
}

void report_check(report *r, const check_result *result, const spline_origin *origin) {
    if (report_format(r) == OUTPUT_JSON) {
        write_json(r, result, origin);
        return;
    }
    report_summary(r, result);
    report_notes(r, result);
    report_groups(r, result, origin);
    if (result->worst_count > 0 || report_format(r) == OUTPUT_CSV) {
        report_gap(r);
        report_line(r, "Worst rows:");
        report_rows(r, result, origin);
    }
    if (result->worst_count > 0 && result->passes && origin->path != NULL) {
        row_text shown = row_text_of(result, result->worst, origin);
        report_line(r, "The first again: %s", part(&shown, ROW_REPLAY));
        row_text_free(&shown);
    }
}
