#include "command/command.h"

#include "check/check_report.h"
#include "check/check_table.h"
#include "check/error_profile.h"
#include "text/picture/page.h"

typedef struct {
    check_result result;
    spline_origin origin;
} checked_table;

static void describe(report *r, const void *checked) {
    const checked_table *self = checked;
    report_check(r, &self->result, &self->origin);
}

static kn_status present(invocation *call, const checked_table *checked,
                         const error_profile *profile, kn_error *error) {
    report *r = report_begin(call->out, call->settings.format);
    describe(r, checked);
    report_end(r);
    call->outcome = checked->result.passes ? OUTCOME_YES : OUTCOME_NO;
    if (profile == NULL) {
        return KN_OK;
    }
    chart charts[MAX_AXES] = {{0}, {0}};
    error_profile_draw(charts, profile, &checked->result);
    picture_page page = {source_name_of(call->operands[1]), charts, checked->result.axes, describe,
                         checked};
    kn_status status =
        save_pictures(&page, call_value(call, "svg"), call_value(call, "html"), error);
    chart_clear(charts);
    chart_clear(charts + 1);
    return status;
}

static kn_status check_file(invocation *call, const kn_spline *spline, const check_options *options,
                            kn_error *error) {
    read_options reading = settings_read_options(&call->settings);
    table_reader *table = NULL;
    kn_status status = table_open(&table, call->operands[1],
                                  check_table_columns(spline, &options->ask), &reading, error);
    if (status != KN_OK) {
        return status;
    }
    bool draws = call_value(call, "svg") != NULL || call_value(call, "html") != NULL;
    row_observer observer = {error_profile_see, draws ? error_profile_new(spline) : NULL};
    checked_table checked = {.origin = {call->operands[0], reading.id, reading.homogeneous}};
    status = check_table(&checked.result, table, spline, options, draws ? &observer : NULL, error);
    text notes = {0};
    table_notes(&notes, table);
    call_note(call, "%s", text_string(&notes));
    status = status == KN_OK ? present(call, &checked, observer.context, error) : status;
    text_free(&notes);
    check_result_clear(&checked.result);
    error_profile_free(observer.context);
    table_close(table);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    const char *path = call->operands[0];
    if (strcmp(path, "-") == 0 && strcmp(call->operands[1], "-") == 0) {
        return FAIL(error, KN_INVALID, "only one of the two files can be standard input");
    }
    kn_spline *spline = NULL;
    kn_status status = call_load_spline(&spline, call, path, check_inputs(&call->settings), error);
    if (status != KN_OK) {
        return status;
    }
    check_options options;
    status = check_options_from(&options, &call->settings, spline,
                                call_value(call, "basis") != NULL, error);
    status = status == KN_OK ? check_file(call, spline, &options, error)
                             : FAIL_AT(error, status, "%s", source_name_of(path));
    spline_free(spline);
    return status;
}

const command check_command = {
    .name = "check",
    .rank = 10,
    .operands = "FILE RESULTS",
    .summary = "grade another program's table of values, and say why rows are wrong",
    .details =
        "Grades each row of RESULTS, which holds the parameters and then the coordinates, against "
        "the\n"
        "true value of the spline in FILE, and names the causes of failures. The grades are "
        "rounded,\n"
        "componentwise, normwise, inaccurate and wrong; a sound program is normwise or better.\n"
        "Print the table with %.17g or %a. Inputs are first rounded to f64, as the program saw "
        "them;\n"
        "for a program in single precision give --inputs f32.",
    .examples = "knotary check examples/cubic.json examples/demo/scipy.csv\n"
                "knotary check examples/cubic.json examples/demo/scipy.csv --require componentwise "
                "--format json",
    .least_operands = 2,
    .most_operands = 2,
    .options =
        (const command_option[]){
            {"basis", NULL, "rows are x,i,value of the basis; u,v,i,j,value on a surface", false},
            {"svg", "FILE", "draw the error against the parameter there", false},
            {"html", "FILE", "write the report there too, with that picture, as one page", false},
            {0}},
    .shared = "arith inputs derivative side outside require max-ulp id homogeneous decimal format",
    .run = run,
};
