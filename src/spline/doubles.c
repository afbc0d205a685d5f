#include "spline/doubles.h"

#include "number/memory.h"

/* The knots of each axis, the points and the weights. */
enum { POINTS = MAX_AXES, WEIGHTS, ARRAYS };

typedef struct {
    const double *numbers[ARRAYS];
    slong counts[ARRAYS];
} array_list;

static array_list list_of(const spline_data *shape, const double_arrays *arrays) {
    array_list list = {.numbers = {[POINTS] = arrays->points, [WEIGHTS] = arrays->weights}};
    slong points = 1;
    for (int a = 0; a < shape->axes; a++) {
        list.numbers[a] = arrays->knots[a];
        list.counts[a] = shape->axis[a].knot_count;
        points *= shape->axis[a].points;
    }
    list.counts[POINTS] = arrays->points != NULL ? points * shape->dimension : 0;
    list.counts[WEIGHTS] = arrays->weights != NULL ? points : 0;
    return list;
}

static kn_status check_finite(const array_list *list, int axes, kn_error *error) {
    static const char *const names[ARRAYS] = {"knots[0]", "knots[1]", "knots[2]", "points",
                                              "weights"};
    for (int k = 0; k < ARRAYS; k++) {
        for (slong i = 0; i < list->counts[k]; i++) {
            if (!isfinite(list->numbers[k][i])) {
                return FAIL(error, KN_INVALID, "%s[%ld] is %s, and a finite number is needed",
                            k == 0 && axes == 1 ? "knots" : names[k], i,
                            isnan(list->numbers[k][i]) ? "NaN" : "infinite");
            }
        }
    }
    return KN_OK;
}

static kn_status make_exact(kn_spline **spline, spline_data data, const array_list *list,
                            const limits *bounds, kn_error *error) {
    fmpq *exact[ARRAYS];
    for (int k = 0; k < ARRAYS; k++) {
        exact[k] = list->numbers[k] != NULL ? rationals_new(list->counts[k]) : NULL;
        for (slong i = 0; exact[k] != NULL && i < list->counts[k]; i++) {
            rational_from_double(exact[k] + i, list->numbers[k][i]);
        }
    }
    for (int a = 0; a < data.axes; a++) {
        data.axis[a].knots = exact[a];
    }
    data.points = exact[POINTS];
    data.weights = exact[WEIGHTS];
    kn_status status = spline_new(spline, &data, bounds, error);
    for (int k = 0; k < ARRAYS; k++) {
        rationals_free(exact[k], list->counts[k]);
    }
    return status;
}

/* If not, spline_new takes it or says why not. */
static bool can_stay_doubles(const spline_data *shape, const array_list *list,
                             const limits *bounds) {
    bool fine = spline_check_shape(shape, bounds, NULL) == KN_OK &&
                (list->numbers[POINTS] == NULL || shape->dimension > 0);
    for (int a = 0; fine && a < shape->axes; a++) {
        const double *knots = list->numbers[a];
        const axis_data *along = shape->axis + a;
        fine = !along->periodic && knots[along->degree] < knots[along->points];
        for (slong i = 1; i < along->knot_count; i++) {
            fine &= knots[i - 1] <= knots[i];
        }
    }
    return fine;
}

static double *copy_of(const array_list *list, int k) {
    if (list->numbers[k] == NULL) {
        return NULL;
    }
    double *copy = flint_malloc((size_t)list->counts[k] * sizeof(double));
    for (slong i = 0; i < list->counts[k]; i++) {
        copy[i] = list->numbers[k][i] + 0.0; /* a rational 0 has no sign */
    }
    return copy;
}

kn_status spline_from_doubles(kn_spline **spline, const spline_data *shape,
                              const double_arrays *arrays, const limits *bounds, kn_error *error) {
    *spline = NULL;
    array_list list = list_of(shape, arrays);
    TRY(check_finite(&list, shape->axes, error));
    if (!can_stay_doubles(shape, &list, bounds)) {
        return make_exact(spline, *shape, &list, bounds, error);
    }
    kn_spline *made = *spline = allocate(1, sizeof *made);
    made->axes = shape->axes;
    for (int a = 0; a < MAX_AXES; a++) {
        slong points = a < shape->axes ? shape->axis[a].points : 1;
        made->axis[a] = (axis){.degree = a < shape->axes ? shape->axis[a].degree : 0,
                               .functions = points,
                               .points = points,
                               .doubles = copy_of(&list, a)};
    }
    made->dimension = arrays->points != NULL ? shape->dimension : 0;
    made->doubles = allocate(1, sizeof *made->doubles);
    made->doubles->points = copy_of(&list, POINTS);
    made->doubles->weights = copy_of(&list, WEIGHTS);
    atomic_init(&made->doubles->exact, NULL);
    made->weights_positive = true;
    for (slong i = 0; arrays->weights != NULL && i < list.counts[WEIGHTS]; i++) {
        made->weights_positive &= arrays->weights[i] > 0;
    }
    return KN_OK;
}

static double *doubles_of(const fmpq *exact, slong count) {
    double *doubles = exact != NULL ? allocate(count, sizeof(double)) : NULL;
    for (slong i = 0; exact != NULL && i < count; i++) {
        doubles[i] = round_binary(exact + i, FORMAT_F64);
    }
    return doubles;
}

kn_spline *spline_into_doubles(kn_spline *exact) {
    spline_data shape = spline_data_of(exact);
    slong count = spline_point_count(exact);
    double *numbers[ARRAYS] = {[POINTS] = doubles_of(shape.points, count * shape.dimension),
                               [WEIGHTS] = doubles_of(shape.weights, count)};
    double_arrays arrays = {.points = numbers[POINTS], .weights = numbers[WEIGHTS]};
    for (int a = 0; a < shape.axes; a++) {
        arrays.knots[a] = numbers[a] = doubles_of(shape.axis[a].knots, shape.axis[a].knot_count);
    }
    kn_spline *made = NULL;
    (void)spline_from_doubles(&made, &shape, &arrays, &no_limits, NULL);
    for (int k = 0; k < ARRAYS; k++) {
        flint_free(numbers[k]);
    }
    spline_free(exact);
    return made;
}

const kn_spline *spline_exact(const kn_spline *spline) {
    spline_doubles *kept = spline->doubles;
    kn_spline *known = kept != NULL ? atomic_load(&kept->exact) : NULL;
    if (kept == NULL || known != NULL) {
        return kept != NULL ? known : spline;
    }
    spline_data shape = spline_data_of(spline);
    double_arrays arrays = {.points = kept->points, .weights = kept->weights};
    for (int a = 0; a < spline->axes; a++) {
        arrays.knots[a] = spline->axis[a].doubles;
    }
    array_list list = list_of(&shape, &arrays);
    kn_spline *made = NULL;
    (void)make_exact(&made, shape, &list, &no_limits, NULL);
    if (atomic_compare_exchange_strong(&kept->exact, &known, made)) {
        return made;
    }
    spline_free(made); /* another thread was first */
    return known;
}
