#include "command/command.h"

#include "check/check_report.h"
#include "check/check_table.h"
#include "check/error_profile.h"
#include "check/operation_report.h"
#include "text/picture/page.h"

/* All that one run holds. */
typedef struct {
    operation_request request; /* for a table, the spline alone */
    text notes;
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
    read_options reading = settings_read_options(&call->settings);
    TRY(request_load(&self->request, &self->notes, path, check_inputs(&call->settings), &reading,
                     error));
    call_note(call, "%s", text_string(&self->notes));
    if (self->request.what != operation_at(0)) {
        return call_check_operation(call, &self->request, error);
    }
    if (call_value(call, "tolerance") != NULL) {
        return FAIL(error, KN_INVALID, "--tolerance is for a request; for a table give --max-ulp");
    }
    const kn_spline *spline = self->request.spline;
    check_options options;
    TRY_AT(check_options_from(&options, &call->settings, spline, call_value(call, "basis") != NULL,
                              error),
           error, "%s", source_name_of(path));
    TRY(table_open(&self->table, call->operands[1], check_table_columns(spline, &options.ask),
                   &reading, error));
    self->origin = (spline_origin){path, reading.id, reading.homogeneous};
    bool draws = call_value(call, "svg") != NULL || call_value(call, "html") != NULL;
    self->profile = draws ? error_profile_new(spline) : NULL;
    row_observer observer = {error_profile_see, self->profile};
    kn_status status =
        check_table(&self->result, self->table, spline, &options, draws ? &observer : NULL, error);
    table_notes(text_reset(&self->notes), self->table);
    call_note(call, "%s", text_string(&self->notes));
    TRY(status);
    call_report(call, describe, self);
    call->outcome = check_outcome(&self->result);
    if (!draws) {
        return KN_OK;
    }
    error_profile_draw(self->charts, self->profile, &self->result);
    picture_page page = {source_name_of(call->operands[1]), self->charts, spline->axes, describe,
                         self};
    return save_pictures(&page, call_value(call, "svg"), call_value(call, "html"), error);
}

static kn_status run(invocation *call, kn_error *error) {
    checked_table checked = {.table = NULL};
    kn_status status = check_file(&checked, call, error);
    for (int a = 0; a < MAX_AXES; a++) {
        chart_clear(checked.charts + a);
    }
    check_result_clear(&checked.result);
    error_profile_free(checked.profile);
    table_close(checked.table);
    request_clear(&checked.request);
    text_free(&checked.notes);
    return status;
}

const command check_command = {
    .name = "check",
    .rank = 10,
    .operands = "FILE RESULTS",
    .summary = "grade another program's values or its answer to a request, and say why they fail",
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
        "for a program in single precision give --inputs f32.\n"
        "If FILE is a request with an \"operation\", RESULTS is the program's answer to it: a "
        "spline in\n"
        "any format, an array of segments, or numbers.",
    .examples = "knotary check examples/cubic.json examples/demo/scipy.csv\n"
                "knotary check examples/cubic.json examples/demo/scipy.csv --require componentwise "
                "--format json",
    .least_operands = 2,
    .most_operands = 2,
    .options =
        (const command_option[]){
            {"basis", NULL,
             "rows are x,i,value of the basis; u,v,i,j,value on a surface, and so on", false},
            {"tolerance", "T", "for roots, lengths and nearest points, as a part of the size; 1e-6",
             false},
            {"svg", "FILE", "draw the error against the parameter there", false},
            {"html", "FILE", "write the report there too, with that picture, as one page", false},
            {0}},
    .shared = "arith inputs derivative side outside require max-ulp id homogeneous decimal format",
    .run = run,
};
