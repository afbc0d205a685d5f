#include "audit/case_request.h"

#include "audit/edits.h"
#include "number/memory.h"

static kn_arrays unwrapped_arrays(const audit_case *c) {
    kn_arrays arrays = {.axes = (size_t)c->axes,
                        .points = c->points,
                        .dimension = (size_t)c->dimension,
                        .weights = c->weights};
    for (int a = 0; a < c->axes; a++) {
        arrays.degree[a] = (int)c->axis[a].degree;
        arrays.knots[a] = c->axis[a].knots;
        arrays.knot_count[a] = (size_t)case_knot_count(c->axis + a);
        arrays.point_count[a] = (size_t)c->axis[a].points;
    }
    return arrays;
}

/* `room` takes the points, and after them the weights. */
static void keep_one_period(kn_arrays *arrays, double *room, const audit_case *c) {
    double *weights = room + case_point_count(c) * c->dimension;
    for (int a = 0; a < c->axes; a++) {
        if (c->axis[a].periodic) {
            arrays->periodic[a] = 1;
            arrays->knots[a] += c->axis[a].degree;
            arrays->point_count[a] -= (size_t)c->axis[a].degree;
            arrays->knot_count[a] = arrays->point_count[a] + 1;
        }
    }
    for (slong n = 0; n < case_point_count(c); n++) {
        slong place = case_point_in_period(c, n);
        memcpy(room + place * c->dimension, c->points + n * c->dimension,
               (size_t)c->dimension * sizeof(double));
        weights[place] = c->weights != NULL ? c->weights[n] : 1;
    }
    arrays->points = room;
    arrays->weights = c->weights != NULL ? weights : NULL;
}

/* The numbers of the arguments that the case holds in its spline and its parameters. */
static void view_arguments(case_argument *all, double *room, const audit_case *c) {
    unsigned taken = case_operation(c)->required | case_operation(c)->optional;
    argument_kind places = case_parameter_kind(c);
    bool each_axis = places == ARG_AT;
    slong width = each_axis ? c->axes : 1;
    double *orders = room + 2;
    double *at = orders + MAX_AXES;
    room[0] = c->along;
    room[1] = (double)c->axis[0].degree;
    for (slong a = 0; a < width; a++) {
        orders[a] = (double)c->axis[each_axis ? a : c->along].derivative;
    }
    for (slong i = 0; i < c->count * width; i++) {
        at[i] = c->at[each_axis ? i : i * c->axes + c->along];
    }
    if (places < ARGUMENT_KINDS) {
        all[places] = (case_argument){at, c->count * width, width};
    }
    if (c->axes > 1 && !each_axis) {
        all[ARG_ALONG] = (case_argument){room, 1, 1};
    }
    if ((taken & ARG(DEGREE)) != 0) {
        all[ARG_DEGREE] = (case_argument){room + 1, 1, 1};
    }
    if ((taken & ARG(DERIVATIVE)) != 0) {
        all[ARG_DERIVATIVE] = (case_argument){orders, width, 1};
    }
    if (c->knots_given) {
        all[ARG_KNOTS] = (case_argument){c->axis[0].knots, case_knot_count(c->axis), 1};
    }
}

static const double *wrap_parameters(double *room, const audit_case *c) {
    for (slong i = 0; i < c->count * c->axes; i++) {
        const case_axis *own = c->axis + i % c->axes;
        double length = case_end(own) - case_start(own);
        double x = room[i] = c->at[i];
        if (own->periodic && (x < case_start(own) || x > case_end(own))) {
            double periods = floor((x - case_start(own)) / length);
            periods -= x - periods * length < case_start(own);
            room[i] = fmin(x - periods * length, case_end(own));
        }
    }
    return room;
}

case_view case_view_of(const audit_case *c) {
    slong of_spline = case_point_count(c) * (c->dimension + 1) + c->count * c->axes;
    case_view view = {.task = {.operation = case_operation(c)->command.name, .along = c->along},
                      .owned = allocate(of_spline + 2 + (c->count + 1) * MAX_AXES, sizeof(double))};
    if (!case_is_fit(c)) {
        view.task.spline = view.task.unwrapped = unwrapped_arrays(c);
        keep_one_period(&view.task.spline, view.owned, c);
    }
    if (case_parameter_kind(c) == ARG_AT) {
        view.task.unwrapped_at = wrap_parameters(view.owned + of_spline - c->count * c->axes, c);
    }
    memcpy(view.arguments, c->extra, sizeof c->extra);
    view_arguments(view.arguments, view.owned + of_spline, c);
    if (c->extra[ARG_ENDS].count > 0) {
        slong ends = case_integer(c, ARG_ENDS);
        view.task.ends = ends == ENDS_GIVEN ? "given" : argument_types[ARG_ENDS].choices[ends];
    }
    return view;
}

static fmpq *exact_copy(const double *numbers, slong count) {
    fmpq *exact = numbers != NULL ? rationals_new(count) : NULL;
    for (slong i = 0; numbers != NULL && i < count; i++) {
        rational_from_double(exact + i, numbers[i]);
    }
    return exact;
}

static double *rounded_copy(const fmpq *exact, slong count, number_format format) {
    double *numbers = exact != NULL ? allocate(count, sizeof(double)) : NULL;
    for (slong i = 0; exact != NULL && i < count; i++) {
        numbers[i] = round_binary(exact + i, format);
    }
    return numbers;
}

static bool are_finite(const double *numbers, size_t count) {
    for (size_t i = 0; numbers != NULL && i < count; i++) {
        if (!isfinite(numbers[i])) {
            return false;
        }
    }
    return true;
}

kn_status spline_of_arrays(kn_spline **spline, const kn_arrays *arrays, const limits *bounds,
                           kn_error *error) {
    size_t total = 1;
    bool finite = true;
    for (size_t a = 0; a < arrays->axes; a++) {
        total *= arrays->point_count[a];
        finite = finite && are_finite(arrays->knots[a], arrays->knot_count[a]);
    }
    *spline = NULL;
    if (!finite || !are_finite(arrays->points, total * arrays->dimension) ||
        !are_finite(arrays->weights, total)) {
        return FAIL(error, KN_INVALID, "a knot, coordinate or weight is NaN or infinite");
    }
    spline_data data = {.axes = (int)arrays->axes, .dimension = (slong)arrays->dimension};
    fmpq *knots[MAX_AXES] = {NULL};
    slong count = (slong)total;
    for (int a = 0; a < data.axes; a++) {
        knots[a] = exact_copy(arrays->knots[a], (slong)arrays->knot_count[a]);
        data.axis[a] = (axis_data){.degree = arrays->degree[a],
                                   .knots = knots[a],
                                   .knot_count = (slong)arrays->knot_count[a],
                                   .points = (slong)arrays->point_count[a],
                                   .periodic = arrays->periodic[a] != 0};
    }
    fmpq *points = exact_copy(arrays->points, count * data.dimension);
    fmpq *weights = exact_copy(arrays->weights, count);
    data.points = points;
    data.weights = weights;
    kn_status status = spline_new(spline, &data, bounds, error);
    for (int a = 0; a < data.axes; a++) {
        rationals_free(knots[a], data.axis[a].knot_count);
    }
    rationals_free(points, count * data.dimension);
    rationals_free(weights, count);
    return status;
}

kn_status case_spline(kn_spline **spline, const audit_case *c, kn_error *error) {
    case_view view = case_view_of(c);
    kn_status status = spline_of_arrays(spline, &view.task.spline, &no_limits, error);
    flint_free(view.owned);
    return status;
}

kn_status case_request(operation_request *request, const audit_case *c, kn_error *error) {
    case_view view = case_view_of(c);
    *request = (operation_request){.what = case_operation(c)};
    for (int kind = 0; kind < ARGUMENT_KINDS; kind++) {
        case_argument own = view.arguments[kind];
        if (own.count > 0) {
            request->arguments[kind] =
                (argument_list){exact_copy(own.numbers, own.count), own.count, own.width};
        }
    }
    flint_free(view.owned);
    return case_is_fit(c) ? KN_OK : case_spline(&request->spline, c, error);
}

void case_take_spline(audit_case *c, const kn_spline *spline, number_format format) {
    c->axes = spline->axes;
    c->dimension = FLINT_MAX(spline->dimension, 1);
    for (int a = 0; a < c->axes; a++) {
        const axis *own = spline->axis + a;
        flint_free(c->axis[a].knots);
        c->axis[a] = (case_axis){own->degree, own->functions,
                                 rounded_copy(own->knots, axis_knot_count(own), format),
                                 c->axis[a].derivative, own->periodic};
    }
    slong count = case_point_count(c);
    flint_free(c->points);
    flint_free(c->weights);
    c->points = allocate(count * c->dimension, sizeof(double));
    c->weights = spline->weights != NULL ? allocate(count, sizeof(double)) : NULL;
    for (slong n = 0; n < count; n++) {
        slong from = case_point_in_period(c, n);
        for (slong k = 0; k < spline->dimension; k++) {
            c->points[n * c->dimension + k] =
                round_binary(spline->points + from * c->dimension + k, format);
        }
        if (c->weights != NULL) {
            c->weights[n] = round_binary(spline->weights + from, format);
        }
    }
}

/* An absent interval is the domain. */
static void take_parameters(audit_case *c, const argument_list *given, argument_kind kind) {
    slong width = kind == ARG_AT ? c->axes : 1;
    c->count = kind == ARG_INTERVAL ? 2 : given->count / width;
    c->at = allocate(c->count * c->axes, sizeof(double));
    for (slong i = 0; i < c->count * c->axes; i++) {
        const case_axis *own = c->axis + i % c->axes;
        bool is_given = given->count > 0 && (kind == ARG_AT || i % c->axes == c->along);
        c->at[i] = is_given      ? round_binary(given->at + i * width / c->axes, FORMAT_F64)
                   : i < c->axes ? case_start(own)
                                 : case_end(own);
    }
}

kn_status case_from_request(audit_case *c, const operation_request *request, kn_error *error) {
    const argument_list *given = request->arguments;
    const operation *what = request->what;
    *c = (audit_case){.what = what == operation_at(0) ? NULL : what,
                      .along = (int)request_integer(request, ARG_ALONG),
                      .knots_given = given[ARG_KNOTS].count > 0};
    if (request->spline != NULL && request->spline->dimension == 0) {
        return FAIL(error, KN_INVALID, "an audit needs \"points\"");
    }
    if (request->spline == NULL) {
        slong degree = request_integer(request, ARG_DEGREE);
        c->axes = 1;
        c->axis[0] = (case_axis){
            .degree = degree,
            .points = FLINT_MAX(given[ARG_KNOTS].count - degree - 1, 0),
            .knots = rounded_copy(given[ARG_KNOTS].at, given[ARG_KNOTS].count, FORMAT_F64)};
        if (c->knots_given ? c->axis[0].points <= degree : given[ARG_SITES].count < 2) {
            return FAIL(error, KN_INVALID, "there are too few knots or sites for an audit");
        }
    } else {
        TRY(spline_require_polynomial(request->spline, "an audit", error));
        case_take_spline(c, request->spline, FORMAT_F64);
    }
    argument_kind places = case_parameter_kind(c);
    if (c->axes > 1 && places != ARG_AT && given[ARG_ALONG].count == 0) {
        return FAIL(error, KN_INVALID, "an audit needs \"along\"");
    }
    for (argument_kind kind = 0; kind < ARGUMENT_KINDS; kind++) {
        argument_list own = given[kind];
        bool is_taken = ((what->required | what->optional) >> kind & 1U) != 0;
        if (kind == places) {
            take_parameters(c, &own, kind);
        } else if (kind == ARG_DERIVATIVE && is_taken) {
            for (int a = 0; a < c->axes; a++) {
                slong order = own.count > 1 ? fmpz_get_si(fmpq_numref(own.at + a))
                              : a == c->along && (own.count > 0 || places != ARG_AT)
                                  ? FLINT_MAX(request_integer(request, kind), own.count == 0)
                                  : 0;
                c->axis[a].derivative = order;
            }
        } else if (kind != ARG_ALONG && kind != ARG_DEGREE && kind != ARG_KNOTS && own.count > 0) {
            c->extra[kind] =
                (case_argument){rounded_copy(own.at, own.count, FORMAT_F64), own.count, own.width};
        } else if (is_taken && (kind == ARG_TIMES || kind == ARG_BY || kind == ARG_LEVEL ||
                                (kind == ARG_ENDS && what->grading == AS_INTERPOLANT))) {
            *case_set(c, kind, 1, 1) = (double)argument_types[kind].preset;
        }
    }
    if (case_is_fit(c)) {
        c->dimension = c->extra[ARG_VALUES].width;
        case_settle_fit(c);
    }
    return KN_OK;
}

/* Multiplies by the odd part of the common denominator. */
static void clear_denominators(fmpq *numbers, slong count) {
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    for (slong i = 0; numbers != NULL && i < count; i++) {
        fmpz_lcm(common, common, fmpq_denref(numbers + i));
    }
    fmpz_tdiv_q_2exp(common, common, fmpz_val2(common));
    for (slong i = 0; numbers != NULL && i < count; i++) {
        fmpq_mul_fmpz(numbers + i, numbers + i, common);
    }
    fmpz_clear(common);
}

kn_status case_answer(operation_answer *answer, const audit_case *c, const operation *what,
                      rounding round, kn_error *error) {
    operation_request request;
    *answer = (operation_answer){0};
    kn_status status = case_request(&request, c, error);
    request.what = what;
    if (status == KN_OK) {
        status = operation_apply(answer, &request, &(operation_mode){.round = round}, error);
    }
    request_clear(&request);
    return status;
}

bool case_transform(audit_case *c, const operation *what, bool whole) {
    operation_answer answer;
    bool exists = case_answer(&answer, c, what, (rounding){0}, NULL) == KN_OK;
    kn_spline *made = answer.made.spline;
    if (exists && whole) {
        clear_denominators(made->points, spline_point_count(made) * made->dimension);
        clear_denominators(made->weights, spline_point_count(made));
    }
    if (exists) {
        case_take_spline(c, made, FORMAT_F64);
    }
    answer_clear(&answer);
    return exists;
}

bool case_has_answer(const audit_case *c) {
    /* No knot may come to exceed degree + 1: not by insertion, nor in the derivative. */
    const case_axis *along = c->axis + c->along;
    bool is_derived = c->what->grading == AS_DERIVATIVE;
    if (case_multiplicity(c, c->along) + (is_derived ? along->derivative : 0) > along->degree + 1 ||
        (is_derived && (along->derivative < 1 || along->derivative > along->degree))) {
        return false;
    }
    operation_answer answer;
    bool exists = case_answer(&answer, c, c->what, (rounding){.digits = 3}, NULL) == KN_OK;
    answer_clear(&answer);
    return exists;
}
