#include "number/memory.h"
#include "operation/answer_report.h"
#include "operation/fit.h"
#include "operation/fit_file.h"
#include "spline/greville.h"

typedef struct {
    table_space space;
    fit_input input;
    text notes;
    text function_list;
    expression **functions;
    slong function_count;
    json_value *ends;
    operation_request seen, rounded;
    operation_answer answer;
} fitting;

static kn_status load(fitting *self, const invocation *call, kn_error *error) {
    number_format inputs = settings_inputs(&call->settings, FORMAT_WRITTEN);
    table_space *space = &self->space;
    fmpq *knots = NULL;
    TRY(call_integer(&space->degree, call, "degree", 0, INT32_MAX, error));
    TRY(call_numbers(&knots, &space->knot_count, call, "knots", inputs, error));
    space->knots = knots;
    space->periodic = call_value(call, "periodic") != NULL;
    space->given = space->periodic || space->has_weights || space->knot_count > 0 ||
                   call_value(call, "degree") != NULL;
    read_options reading = settings_read_options(&call->settings);
    kn_status status = fit_input_load(&self->input, &self->notes, call->operands[0], space, inputs,
                                      &reading, error);
    call_note(call, "%s", text_string(&self->notes));
    return status;
}

static kn_status parse_functions(fitting *self, const char *written, const limits *bounds,
                                 kn_error *error) {
    text_printf(&self->function_list, "%s,", written);
    self->functions = allocate(self->function_list.length, sizeof(expression *));
    for (char *rest = self->function_list.data; *rest != '\0';) {
        TRY(expression_parse(self->functions + self->function_count++, cut_at(&rest, ','), bounds,
                             error));
    }
    return KN_OK;
}

typedef struct {
    const kn_spline *spline;
    rounding round;
} shown_abscissae;

static void report_greville(report *r, const void *result) {
    static const char *const columns[] = {"axis", "i", "abscissa"};
    const shown_abscissae *given = result;
    bool curve = given->spline->axes == 1;
    text shown = {0};
    report_table_begin(r, "greville", columns + curve, LENGTH_OF(columns) - curve);
    for (int a = 0; a < given->spline->axes; a++) {
        const axis *along = given->spline->axis + a;
        fmpq *abscissae = greville_abscissae(along);
        for (slong i = 0; i < along->points; i++) {
            if (!curve) {
                report_cell(r, argument_types[ARG_ALONG].choices[a]);
            }
            report_cell_integer(r, i);
            if (rounding_is_set(given->round)) {
                print_rounded(text_reset(&shown), abscissae + i, given->round);
                report_cell(r, text_string(&shown));
            } else {
                report_cell_rational(r, abscissae + i);
            }
        }
        rationals_free(abscissae, along->points);
    }
    report_table_end(r);
    text_free(&shown);
}

static kn_status read_ends(fitting *self, const char *written, const limits *bounds,
                           kn_error *error) {
    if (written[0] != '{') {
        return request_choose(&self->input.request, ARG_ENDS, written, error);
    }
    TRY(json_parse_decoded(&self->ends, written, strlen(written), bounds, error));
    return request_read_argument(&self->input.request, ARG_ENDS, self->ends,
                                 &(number_budget){.bounds = bounds}, error);
}

/* End conditions and least squares are those of the operations. */
static kn_status fit_request(fitting *self, const invocation *call, const operation_mode *mode,
                             kn_error *error) {
    operation_request *request = &self->input.request;
    const char *ends = call_value(call, "ends");
    if (ends != NULL && (request->arguments[ARG_ENDS].count > 0 ||
                         (self->space.periodic && strcmp(ends, "periodic") != 0))) {
        return FAIL(error, KN_INVALID, "--ends contradicts %s",
                    self->space.periodic ? "--periodic" : "the file's \"ends\"");
    }
    if (ends != NULL || self->space.periodic) {
        TRY_AT(read_ends(self, ends != NULL ? ends : "periodic", mode->bounds, error), error,
               "--ends");
    }
    TRY(request_check(request, error));
    TRY(request_read_as(&self->seen, request, settings_inputs(&call->settings, FORMAT_WRITTEN),
                        error));
    TRY(request_rounded(&self->rounded, &self->seen, &mode->ar, error));
    return answer_fit_request(&self->answer, &self->rounded, mode, false, error);
}

static kn_status fit(fitting *self, invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    int method = FIT_INTERPOLATION;
    if (call_value(call, "method") != NULL) {
        TRY_AT(
            parse_choice(&method, call_value(call, "method"), fit_method_names, FIT_METHODS, error),
            error, "--method");
    }
    if (call_value(call, "greville") != NULL) {
        if (given->ar.kind != ARITH_EXACT) {
            return FAIL(error, KN_INVALID,
                        "--greville is exact; for decimals give --round, not --arith");
        }
        TRY(load(self, call, error));
        if (self->input.data == NULL) {
            TRY(request_check(&self->input.request, error));
            TRY(fit_space(&self->input.data, &self->input.request, &given->bounds, error));
        }
        call_report(call, report_greville, &(shown_abscissae){self->input.data, given->round});
        return KN_OK;
    }
    operation_mode mode;
    TRY(check_spline_format(given, error));
    TRY(mode_of_settings(&mode, given, error));
    self->space.has_weights = call_value(call, "site-weights") != NULL;
    if (self->space.has_weights && method != FIT_LEAST_SQUARES) {
        return FAIL(error, KN_INVALID, "--site-weights is for --method least-squares");
    }
    if (method == FIT_LEAST_SQUARES || call_value(call, "ends") != NULL) {
        self->space.operation =
            operation_named(method == FIT_LEAST_SQUARES ? "least-squares" : "interpolate");
    }
    TRY(load(self, call, error));
    bool is_request = self->input.request.what != NULL;
    if (is_request && (method == FIT_SCHOENBERG || call_value(call, "function") != NULL)) {
        return FAIL(error, KN_INVALID,
                    "ends and least squares go with neither --function nor --method schoenberg");
    }
    if (call_value(call, "function") != NULL) {
        TRY_AT(parse_functions(self, call_value(call, "function"), mode.bounds, error), error,
               "--function");
    }
    fit_problem problem = {.method = (fit_method)method,
                           .data = self->input.data,
                           .functions = self->functions,
                           .function_count = self->function_count,
                           .outside = mode.outside};
    for (int a = 0; a < MAX_AXES; a++) {
        problem.sites[a] = self->input.sites[a].at;
    }
    const char *name = source_name_of(call->operands[0]);
    TRY_AT(is_request ? fit_request(self, call, &mode, error)
                      : answer_fit(&self->answer, &problem, &mode, error),
           error, "%s", name);
    TRY_AT(call_write_answer(call, &self->answer, error), error, "%s", name);
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    fitting self = {.space.degree = DEFAULT_FIT_DEGREE};
    kn_status status = fit(&self, call, error);
    for (slong i = 0; i < self.function_count; i++) {
        expression_free(self.functions[i]);
    }
    flint_free(self.functions);
    rationals_free((fmpq *)self.space.knots, self.space.knot_count);
    text_free(&self.notes);
    text_free(&self.function_list);
    fit_input_clear(&self.input);
    json_free(self.ends);
    request_clear(&self.seen);
    request_clear(&self.rounded);
    answer_clear(&self.answer);
    return status;
}

static const command_option options[] = {
    {"method", "interpolation|schoenberg|least-squares",
     "take the values (default), use them as control points, or come near", false},
    {"ends", "not-a-knot|natural|clamped|periodic",
     "the conditions at the ends; or as in a request, {\"left\": [[1, 2]]}", false},
    {"site-weights", NULL, "for least squares: a table's last column weighs each squared residual",
     false},
    {"function", "F,G,...", "take the values from expressions in x, one for each coordinate", true},
    {"degree", "N", "the degree, for a table (default: 3)", false},
    {"knots", "A,B,...", "all knots, for a table (default: not-a-knot, from the sites)", true},
    {"periodic", NULL, "for a table: without --knots, its last row ends the period", false},
    {"greville", NULL, "print the Greville abscissae, and fit nothing", false},
    {0}};

const command fit_command = {
    .name = "fit",
    .rank = 50,
    .operands = "FILE",
    .summary = "interpolate or approximate values",
    .details =
        "FILE is a table, each row a site and its values; or a spline file with \"values\" in "
        "place\n"
        "of \"points\", and with \"sites\", \"knots\" or both. Sites default to the Greville\n"
        "abscissae, and knots to not-a-knot ones. Prints a spline file. A singular system is\n"
        "refused, naming the site that breaks the Schoenberg-Whitney condition.",
    .examples =
        "knotary fit examples/samples.csv\n"
        "knotary fit examples/samples.csv --ends natural\n"
        "knotary fit examples/samples.csv --method least-squares --degree 1 --knots 0,0,1,3,3\n"
        "knotary fit examples/interpolate.json --round f64\n"
        "knotary fit examples/cubic.json --method schoenberg --function x^2\n"
        "knotary fit examples/cubic.json --greville",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .shared = "arith round inputs outside id decimal format",
    .run = run,
};
