#include "command/command.h"

#include "check/check_report.h"
#include "check/check_table.h"
#include "check/error_profile.h"
#include "text/picture/page.h"

/* All that one run holds. */
typedef struct {
    kn_spline *spline;
    table_reader *table;
    error_profile *profile; /* if there are pictures */
    chart charts[MAX_AXES];
    check_result result;
    spline_origin origin;
} checked_table;

static void describe(report *r, const void *checked) {
    const checked_table *self = checked;
    report_check(r, &self->result, &self->origin);
}

static kn_status check_file(checked_table *self, invocation *call, kn_error *error) {
    const char *path = call->operands[0];
    if (strcmp(path, "-") == 0 && strcmp(call->operands[1], "-") == 0) {
        return FAIL(error, KN_INVALID, "only one of the two files can be standard input");
    }
    TRY(call_load_spline(&self->spline, call, path, check_inputs(&call->settings), error));
    check_options options;
    TRY_AT(check_options_from(&options, &call->settings, self->spline,
                              call_value(call, "basis") != NULL, error),
           error, "%s", source_name_of(path));
    read_options reading = settings_read_options(&call->settings);
    TRY(table_open(&self->table, call->operands[1], check_table_columns(self->spline, &options.ask),
                   &reading, error));
    self->origin = (spline_origin){path, reading.id, reading.homogeneous};
    bool draws = call_value(call, "svg") != NULL || call_value(call, "html") != NULL;
    self->profile = draws ? error_profile_new(self->spline) : NULL;
    row_observer observer = {error_profile_see, self->profile};
    kn_status status = check_table(&self->result, self->table, self->spline, &options,
                                   draws ? &observer : NULL, error);
    text notes = {0};
    table_notes(&notes, self->table);
    call_note(call, "%s", text_string(&notes));
    text_free(&notes);
    TRY(status);
    call_report(call, describe, self);
    call->outcome = check_outcome(&self->result);
    if (!draws) {
        return KN_OK;
    }
    error_profile_draw(self->charts, self->profile, &self->result);
    picture_page page = {source_name_of(call->operands[1]), self->charts, self->spline->axes,
                         describe, self};
    return save_pictures(&page, call_value(call, "svg"), call_value(call, "html"), error);
}

static kn_status run(invocation *call, kn_error *error) {
    checked_table checked = {.spline = NULL};
    kn_status status = check_file(&checked, call, error);
    for (int a = 0; a < MAX_AXES; a++) {
        chart_clear(checked.charts + a);
    }
    check_result_clear(&checked.result);
    error_profile_free(checked.profile);
    table_close(checked.table);
    spline_free(checked.spline);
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
        "Rows whose tolerance is as large as the values verify nothing; without others the table "
        "is\n"
        "NOT VERIFIED, and the exit status is 3.\n"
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
            {"basis", NULL,
             "rows are x,i,value of the basis; u,v,i,j,value on a surface, and so on", false},
            {"svg", "FILE", "draw the error against the parameter there", false},
            {"html", "FILE", "write the report there too, with that picture, as one page", false},
            {0}},
    .shared = "arith inputs derivative side outside require max-ulp id homogeneous decimal format",
    .run = run,
};
