#include "number/memory.h"
#include "number/parse.h"
#include "operation/answer_report.h"
#include "operation/insert.h"

typedef struct {
    operation_request request; /* the spline, and --along */
    slong times;
    number_format inputs;
    number_budget budget;
    number_list knots[MAX_AXES];
    operation_answer answer;
} insertion;

static kn_status add_knot(insertion *self, slong a, const char *written, size_t length,
                          kn_error *error) {
    fmpq_t x;
    fmpq_init(x);
    kn_status status = parse_input(x, written, length, self->inputs, self->budget.bounds, error);
    if (status == KN_OK) {
        status = number_list_add(self->knots + a, x, self->times, &self->budget, error);
    }
    fmpq_clear(x);
    return status;
}

/* A number; or U:V or U:V:W, of which any but one may be empty. */
static kn_status add_item(insertion *self, const char *item, size_t length, kn_error *error) {
    int axes = self->request.spline->axes;
    bool has_axis = axes == 1 || self->request.arguments[ARG_ALONG].count > 0;
    size_t colons = 0;
    for (size_t i = 0; i < length; i++) {
        colons += item[i] == ':';
    }
    if (colons == 0 && !has_axis) {
        return FAIL(error, KN_INVALID, "on a %s, give --along u or --along v%s, or write U:V%s",
                    spline_kinds[axes], axes > 2 ? " or w" : "", axes > 2 ? ":W" : "");
    }
    if (colons == 0 || colons == length) {
        return add_knot(self, request_integer(&self->request, ARG_ALONG), item, length, error);
    }
    if (has_axis || colons + 1 != (size_t)axes) {
        return FAIL(error, KN_INVALID,
                    "U:V is for a surface and U:V:W for a volume, without --along");
    }
    for (int a = 0; a < axes; a++) {
        size_t part = strcspn(item, ":,");
        TRY(part > 0 ? add_knot(self, a, item, part, error) : KN_OK);
        item += part + 1;
    }
    return KN_OK;
}

static kn_status subdivide(insertion *self, int a, slong halvings, kn_error *error) {
    fmpq *knots = NULL;
    slong count = 0;
    kn_status status = subdivision_knots(&knots, &count, self->request.spline->axis + a, halvings,
                                         self->budget.bounds, error);
    for (slong i = 0; status == KN_OK && i < count; i++) {
        status = number_list_add(self->knots + a, knots + i, self->times, &self->budget, error);
    }
    rationals_free(knots, count);
    return status;
}

static kn_status read_knots(refinement along[MAX_AXES], insertion *self, const invocation *call,
                            kn_error *error) {
    if (call_value(call, "along") != NULL) {
        TRY_AT(request_choose(&self->request, ARG_ALONG, call_value(call, "along"), error), error,
               "--along");
    }
    int axes = self->request.spline->axes;
    slong chosen = request_integer(&self->request, ARG_ALONG);
    if (chosen >= axes) {
        return FAIL(error, KN_INVALID, "--along %s is for a %s, and this is a %s",
                    call_value(call, "along"), spline_kinds[chosen + 1], spline_kinds[axes]);
    }
    slong halvings = 0;
    TRY(call_integer(&self->times, call, "times", 1, WORD_MAX, error));
    TRY(call_integer(&halvings, call, "subdivide", 0, WORD_MAX, error));
    const char *item = call_value(call, "knot");
    for (slong number = 1; item != NULL; number++) {
        size_t length = strcspn(item, ",");
        TRY_AT(add_item(self, item, length, error), error, "--knot, number %ld", number);
        item = item[length] == ',' ? item + length + 1 : NULL;
    }
    for (int a = 0; a < MAX_AXES; a++) {
        bool is_chosen = (request_axes(&self->request) >> (unsigned)a & 1U) != 0;
        TRY(is_chosen ? subdivide(self, a, halvings, error) : KN_OK);
        along[a] = (refinement){self->knots[a].at, self->knots[a].count,
                                is_chosen && call_value(call, "bezier") != NULL};
    }
    return KN_OK;
}

static kn_status insert(insertion *self, invocation *call, kn_error *error) {
    if (call_value(call, "knot") == NULL && call_value(call, "subdivide") == NULL &&
        call_value(call, "bezier") == NULL) {
        return FAIL(error, KN_INVALID,
                    "give the knots to insert with --knot A,B,..., --subdivide K or --bezier");
    }
    operation_mode mode;
    refinement along[MAX_AXES];
    const char *name = source_name_of(call->operands[0]);
    TRY(check_spline_format(&call->settings, error));
    TRY(mode_of_settings(&mode, &call->settings, error));
    TRY(call_load_spline(&self->request.spline, call, call->operands[0], self->inputs, error));
    TRY(read_knots(along, self, call, error));
    TRY_AT(answer_refinement(&self->answer, self->request.spline, along, &mode, error), error, "%s",
           name);
    TRY_AT(call_write_answer(call, &self->answer, error), error, "%s", name);
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    insertion self = {.times = 1,
                      .inputs = settings_inputs(&call->settings, FORMAT_WRITTEN),
                      .budget = {.bounds = &call->settings.bounds}};
    kn_status status = insert(&self, call, error);
    for (int a = 0; a < MAX_AXES; a++) {
        number_list_free(self.knots + a);
    }
    request_clear(&self.request);
    answer_clear(&self.answer);
    return status;
}

static const command_option options[] = {
    {"knot", "A,B,...", "the knots to insert; on a surface U:V, U: or :V, on a volume U:V:W", true},
    {"subdivide", "K", "insert the knots that halve every span K times", false},
    {"times", "N", "insert each knot N times (default: 1)", false},
    ALONG_OPTION,
    {"bezier", NULL, "then make every span a Bezier segment", false},
    {0}};

const command insert_command = {
    .name = "insert",
    .rank = 40,
    .operands = "FILE",
    .summary = "insert knots, or extract Bezier segments",
    .details =
        "Prints a spline file of the same function on more knots. A knot may repeat, and may\n"
        "be an end of the domain. Exact arithmetic, the default, changes no value.",
    .examples = "knotary insert examples/arc.json --knot 1/3,1/2\n"
                "knotary insert examples/cubic.json --bezier --round f64\n"
                "knotary insert examples/saddle.json --along v --knot 1/2",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .shared = "arith round inputs id homogeneous format",
    .run = run,
};
