#include "command/command.h"
#include "scheme/refine.h"
#include "operation/construction_write.h"
#include "text/number_list.h"
#include "operation/weighted_refinement.h"
#include "number/memory.h"
#include "number/parse.h"

enum { EITHER_AXIS = -1 };

typedef struct {
    const kn_spline *spline;
    int along;
    slong times;
    number_format inputs;
    number_budget budget;
    number_list knots[MAX_AXES];
} knot_request;

static kn_status add_knot(knot_request *request, int a, const char *written, size_t length,
                          kn_error *error) {
    fmpq_t x;
    fmpq_init(x);
    kn_status status =
        parse_input(x, written, length, request->inputs, request->budget.bounds, error);
    if (status == KN_OK) {
        status = number_list_add(request->knots + a, x, request->times, &request->budget, error);
    }
    fmpq_clear(x);
    return status;
}

/* A number; or U:V, U: or :V. */
static kn_status add_item(knot_request *request, const char *item, size_t length, kn_error *error) {
    const char *colon = memchr(item, ':', length);
    if (colon == NULL && request->spline->axes == 2 && request->along == EITHER_AXIS) {
        return FAIL(error, KN_INVALID, "on a surface, give --along u or --along v, or write U:V");
    }
    if (colon == NULL || length == 1) {
        return add_knot(request, FLINT_MAX(request->along, 0), item, length, error);
    }
    if (request->spline->axes == 1 || request->along != EITHER_AXIS) {
        return FAIL(error, KN_INVALID, "U:V is for a surface, without --along");
    }
    size_t u_length = (size_t)(colon - item);
    kn_status status = u_length > 0 ? add_knot(request, 0, item, u_length, error) : KN_OK;
    return status == KN_OK && u_length + 1 < length
               ? add_knot(request, 1, colon + 1, length - u_length - 1, error)
               : status;
}

static bool is_chosen(const knot_request *request, int a) {
    return a < request->spline->axes && (request->along == EITHER_AXIS || request->along == a);
}

static kn_status add_subdivision(knot_request *request, const invocation *call, kn_error *error) {
    slong halvings = 0;
    kn_status status = call_integer(&halvings, call, "subdivide", 0, WORD_MAX, error);
    for (int a = 0; status == KN_OK && a < 2; a++) {
        fmpq *knots = NULL;
        slong count = 0;
        if (is_chosen(request, a)) {
            status = subdivision_knots(&knots, &count, request->spline->axis + a, halvings,
                                       request->budget.bounds, error);
        }
        for (slong i = 0; status == KN_OK && i < count; i++) {
            status = number_list_add(request->knots + a, knots + i, request->times,
                                     &request->budget, error);
        }
        rationals_free(knots, count);
    }
    return status;
}

static kn_status read_request(knot_request *request, const invocation *call, kn_error *error) {
    const char *along = call_value(call, "along");
    if (along != NULL &&
        parse_choice(&request->along, along, (const char *const[]){"u", "v"}, 2, error) != KN_OK) {
        return FAIL_AT(error, KN_INVALID, "--along");
    }
    if (request->along >= request->spline->axes) {
        return FAIL(error, KN_INVALID, "--along v is for a surface, and this is a curve");
    }
    kn_status status = call_integer(&request->times, call, "times", 1, WORD_MAX, error);
    const char *item = call_value(call, "knot");
    for (slong number = 1; status == KN_OK && item != NULL; number++) {
        size_t length = strcspn(item, ",");
        status = add_item(request, item, length, error);
        if (status != KN_OK) {
            error_prefix(error, "--knot, number %ld", number);
        }
        item = item[length] == ',' ? item + length + 1 : NULL;
    }
    return status == KN_OK ? add_subdivision(request, call, error) : status;
}

static kn_status refine(invocation *call, const knot_request *request, kn_error *error) {
    refinement along[MAX_AXES];
    for (int a = 0; a < 2; a++) {
        along[a] = (refinement){request->knots[a].at, request->knots[a].count,
                                is_chosen(request, a) && call_value(call, "bezier") != NULL};
    }
    if (spline_has_weight_functions(request->spline)) {
        return write_weighted_refinement(call->out, request->spline, along, &call->settings, error);
    }
    construction made;
    kn_status status = spline_refine(&made, request->spline, along, &call->settings.ar,
                                     &call->settings.bounds, error);
    if (status == KN_OK) {
        status = write_construction(call->out, &made, call->settings.round, error);
    }
    construction_free(&made);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    if (call_value(call, "knot") == NULL && call_value(call, "subdivide") == NULL &&
        call_value(call, "bezier") == NULL) {
        return FAIL(error, KN_INVALID,
                    "give the knots to insert with --knot A,B,..., --subdivide K or --bezier");
    }
    knot_request request = {.along = EITHER_AXIS,
                            .times = 1,
                            .inputs = settings_inputs(&call->settings, FORMAT_WRITTEN),
                            .budget = {.bounds = &call->settings.bounds}};
    kn_spline *spline = NULL;
    kn_status status = check_spline_output(&call->settings, error);
    if (status == KN_OK) {
        status = call_load_spline(&spline, call, call->operands[0], request.inputs, error);
    }
    request.spline = spline;
    if (status == KN_OK) {
        status = read_request(&request, call, error);
    }
    if (status == KN_OK) {
        status = refine(call, &request, error);
        status = status == KN_OK ? KN_OK
                                 : FAIL_AT(error, status, "%s", source_name_of(call->operands[0]));
    }
    number_list_free(request.knots);
    number_list_free(request.knots + 1);
    spline_free(spline);
    return status;
}

static const command_option options[] = {
    {"knot", "A,B,...", "the knots to insert; on a surface, U:V, U: or :V", true},
    {"subdivide", "K", "insert the knots that halve every span K times", false},
    {"times", "N", "insert each knot N times (default: 1)", false},
    {"along", "u|v", "the direction on a surface", false},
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
