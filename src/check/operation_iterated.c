/* Answers that programs find by iteration: roots, boxes, lengths and nearest points. */
#include "check/operation_trial.h"

/* Roots are well separated if they are so many tolerances apart, */
#define SEPARATED 10
/* and simple if the spline passes through the level within this part of the domain. */
#define NEARBY 1e-3
#define COARSELY_NEARBY 0.25
/* An extreme's error is of second order in that of its parameter, with this for the curvature. */
#define CURVATURE 100

enum { SHORT_BITS = 16 };

typedef struct {
    trial *t;
    const kn_spline *curve;
    double start, end;
    double size;     /* the diagonal of the points' box */
    double rounding; /* of a point */
    double allowed;  /* of a distance */
    double play;     /* of a parameter */
} figure;

static figure figure_of(trial *t) {
    const kn_spline *curve = t->request->spline;
    figure f = {t, curve, nearest_double(axis_start(curve->axis)),
                .end = nearest_double(axis_end(curve->axis))};
    for (slong c = 0; c < curve->dimension; c++) {
        double least = INFINITY;
        double most = -INFINITY;
        for (slong i = 0; i < curve->axis[0].points; i++) {
            double coordinate = nearest_double(curve->points + i * curve->dimension + c);
            least = fmin(least, coordinate);
            most = fmax(most, coordinate);
        }
        f.size = hypot(f.size, most - least);
        f.rounding += t->gamma * (fmax(-least, most) + smallest_normal(t->options.format));
    }
    f.allowed = trial_tolerance(t) * f.size + f.rounding;
    f.play =
        trial_tolerance(t) * (f.end - f.start) +
        (4 * unit_roundoff(t->options.format) + t->printing) * fmax(fabs(f.start), fabs(f.end));
    return f;
}

static bool is_in_domain(const figure *f, double x) {
    return isfinite(x) &&
           (f->curve->axis[0].periodic || (x >= f->start - f->play && x <= f->end + f->play));
}

static kn_status read_curve(reading *there, const figure *f, double x, knot_side side,
                            kn_error *error) {
    parameter at = {{f->curve->axis[0].periodic ? x : fmax(f->start, fmin(x, f->end))}, NULL};
    return trial_read(there, f->t, f->curve, (query){.side = side, .outside = OUTSIDE_EXTEND}, &at,
                      false, error);
}

/* From a point, or a level; at a jump, that of the nearer side. */
static kn_status distance_at(double *least, const figure *f, double x, const fmpq *point,
                             kn_error *error) {
    *least = INFINITY;
    for (knot_side side = 0; side < SIDE_KINDS; side++) {
        reading there;
        TRY(read_curve(&there, f, x, side, error));
        double sum = 0;
        for (slong c = 0; c < f->curve->dimension; c++) {
            sum = hypot(sum, there.value[c] - (point != NULL ? nearest_double(point + c) : 0));
        }
        *least = fmin(*least, sum);
    }
    return KN_OK;
}

static double apart(const figure *f, double x, double y) {
    return fabs(f->curve->axis[0].periodic ? remainder(x - y, f->end - f->start) : x - y);
}

/* Sums of such points do not round. */
static bool has_short_points(const kn_spline *curve, number_format format) {
    ulong bits = (ulong)FLINT_MIN(SHORT_BITS, facts_of(format).precision / 3);
    bool all = curve->weights == NULL;
    for (slong i = 0; all && i < curve->axis[0].points; i++) {
        all = fmpq_height_bits(curve->points + i) <= bits;
    }
    return all;
}

/* Whether true root i is well separated and simple. Rounding may push one at an end outside, unless
 * the end is a point itself, among short numbers. */
static kn_status is_required(bool *required, const figure *f, const double *roots, slong i,
                             kn_error *error) {
    const axis *along = f->curve->axis;
    const fmpq *level = f->t->request->arguments[ARG_LEVEL].at;
    slong count = f->t->truth.count;
    double gap = INFINITY;
    for (slong step = -1; step <= 1; step += 2) {
        double to_next = apart(f, roots[i], roots[(i + count + step) % count]);
        gap = count > 1 ? fmin(gap, to_next) : gap;
    }
    double nearby = (trial_is_coarse(f->t) ? COARSELY_NEARBY : NEARBY) * (f->end - f->start);
    double reach = fmin(gap / 2, fmax(nearby, SEPARATED * f->play));
    double heights[2] = {0, 0};
    *required = gap > SEPARATED * f->play;
    for (int right = 0; right < 2; right++) {
        double x = right ? roots[i] + reach : roots[i] - reach;
        reading there;
        TRY(read_curve(&there, f, x, SIDE_RIGHT, error));
        heights[right] = there.value[0] - (level != NULL ? nearest_double(level) : 0);
        bool at_end = !along->periodic && roots[i] == (right ? f->end : f->start);
        bool clamped = right ? fmpq_equal(axis_end(along),
                                          axis_knot(along, along->functions + along->degree - 1))
                             : fmpq_equal(axis_start(along), along->knots + 1);
        bool beyond = !along->periodic && (x < f->start || x > f->end);
        *required =
            *required && (at_end ? clamped && heights[right] == 0 &&
                                       has_short_points(f->curve, f->t->options.format)
                                 : fabs(heights[right]) > (beyond ? f->rounding : f->allowed));
    }
    *required =
        *required && (heights[0] == 0 || heights[1] == 0 || (heights[0] < 0) != (heights[1] < 0));
    return KN_OK;
}

/* The index of the nearest among some ascending roots, of which there is one at least. */
static slong nearest_root(const figure *f, const double *roots, slong count, double x) {
    double period = f->end - f->start;
    x -= f->curve->axis[0].periodic ? floor((x - f->start) / period) * period : 0;
    slong low = 0;
    for (slong high = count; low < high;) {
        slong middle = (low + high) / 2;
        low = roots[middle] < x ? middle + 1 : low;
        high = roots[middle] < x ? high : middle;
    }
    slong below = (low + count - 1) % count;
    return apart(f, x, roots[below]) < apart(f, x, roots[low % count]) ? below : low % count;
}

/* A root is true if it is near one, or if the spline is near the level there. */
static kn_status weigh_root(const figure *f, double x, const double *roots, bool *found,
                            kn_error *error) {
    trial *t = f->t;
    double height = INFINITY;
    TRY(is_in_domain(f, x) ? distance_at(&height, f, x, t->request->arguments[ARG_LEVEL].at, error)
                           : KN_OK);
    slong i = t->truth.count > 0 && isfinite(x) ? nearest_root(f, roots, t->truth.count, x) : -1;
    double off = i >= 0 ? apart(f, x, roots[i]) : (double)INFINITY;
    if (off <= f->play) {
        trial_weigh(t, (measure){"a root", -1, .got = roots[i] + off, .expected = roots[i],
                                 .size = f->end - f->start, .allowed = 2 * f->play});
    } else if (height <= f->allowed) {
        trial_weigh(t, (measure){"the distance from the level",
                                 -1,
                                 1,
                                 {x},
                                 height,
                                 0,
                                 fmax(f->size, height),
                                 .allowed = f->allowed});
    } else if (isfinite(height)) {
        trial_reject(
            t, CAUSE_FALSE_ROOT,
            "%.17g is no root: the spline is %.3g from the level there, where %.3g is allowed", x,
            height, f->allowed);
    } else {
        trial_reject(t, isfinite(x) ? CAUSE_FALSE_ROOT : CAUSE_NOT_FINITE,
                     "%.17g is no root: the spline has no value there", x);
    }
    if (i >= 0) {
        found[i] = true;
    }
    return KN_OK;
}

kn_status grade_roots(trial *t, kn_error *error) {
    figure f = figure_of(t);
    const double *given = t->answer->numbers;
    double *roots = trial_allocate(t, t->truth.count, sizeof(double));
    bool *found = trial_allocate(t, t->truth.count, sizeof(bool));
    for (slong i = 0; i < t->truth.count; i++) {
        roots[i] = nearest_double(t->truth.values + i);
    }
    for (slong i = 0; i < t->answer->count; i++) {
        TRY(weigh_root(&f, given[i], roots, found, error));
        if (i > 0 && given[i] <= given[i - 1]) {
            trial_note(t, NOTE_ROOTS_UNSORTED);
        }
    }
    for (slong i = 0; i < t->truth.count; i++) {
        bool required = false;
        TRY(found[i] ? KN_OK : is_required(&required, &f, roots, i, error));
        if (required) {
            trial_reject(t, CAUSE_MISSING_ROOT, "the simple root %.17g is missing", roots[i]);
        } else if (!found[i]) {
            trial_note(t, NOTE_DOUBTFUL_ROOTS);
            t->found.count++;
            t->found.unverified++;
            t->ruined = t->ruined || trial_is_coarse(t); /* plain roots are doubtful there too */
        }
    }
    /* That no other root is given means something too. */
    t->sharp += trial_is_coarse(t) || f.rounding < f.size / 8;
    return KN_OK;
}

kn_status grade_box(trial *t, kn_error *error) {
    (void)error;
    figure f = figure_of(t);
    double part = t->options.tolerance > 0 ? t->options.tolerance
                                           : CURVATURE * DEFAULT_TOLERANCE * DEFAULT_TOLERANCE;
    for (slong n = 0; n < t->truth.count; n++) {
        double got = t->answer->numbers[n];
        double expected = nearest_double(t->truth.values + n);
        double allowed = part * f.size + f.rounding + t->gamma * fabs(expected);
        bool loose = isfinite(got) && (n % 2 == 0 ? expected - got : got - expected) > 0;
        if (loose && fabs(got - expected) > allowed + f.allowed) {
            trial_note(t, NOTE_LOOSE_BOX);
        }
        trial_weigh(t, (measure){n % 2 == 0 ? "the least value" : "the greatest value",
                                 f.curve->dimension > 1 ? n / 2 : -1, .got = loose ? expected : got,
                                 .expected = expected, .size = f.size, .allowed = allowed});
    }
    t->found.fault = t->found.excess > 1 ? CAUSE_BOX_TOO_SMALL : t->found.fault;
    return KN_OK;
}

kn_status grade_length(trial *t, kn_error *error) {
    (void)error;
    figure f = figure_of(t);
    double expected = nearest_double(t->truth.values);
    trial_weigh(t, (measure){"the length", -1, .got = t->answer->numbers[0], .expected = expected,
                             .size = fabs(expected),
                             .allowed = trial_tolerance(t) * fmax(f.size, fabs(expected)) +
                                        t->printing * fabs(expected) +
                                        f.rounding * (double)f.curve->axis[0].points});
    return KN_OK;
}

/* The parameter itself is ill-conditioned, so it is graded by the distance there. */
kn_status grade_nearest(trial *t, kn_error *error) {
    figure f = figure_of(t);
    const fmpq *point = t->request->arguments[ARG_POINT].at;
    double x = t->answer->numbers[0];
    double least = nearest_double(t->truth.values + 1);
    if (!is_in_domain(&f, x)) {
        trial_reject(t, isfinite(x) ? CAUSE_UNEXPLAINED : CAUSE_NOT_FINITE,
                     "the parameter %.17g is not in the domain", x);
        return KN_OK;
    }
    double own = 0;
    double beside[2];
    TRY(distance_at(&own, &f, x, point, error));
    TRY(distance_at(beside, &f, x - NEARBY * (f.end - f.start), point, error));
    TRY(distance_at(beside + 1, &f, x + NEARBY * (f.end - f.start), point, error));
    measure number = {"the distance of the point",
                      -1,
                      1,
                      {x},
                      own,
                      least,
                      f.size,
                      .allowed = f.allowed + t->gamma * least};
    /* Where the curve is fast, a parameter that is right to its last digits may still be off. */
    bool right = apart(&f, x, nearest_double(t->truth.values)) <= f.play;
    number.got = right ? least : own;
    trial_weigh(t, number);
    if (t->found.excess > 1 && own <= fmin(beside[0], beside[1]) &&
        fabs(t->answer->numbers[1] - own) <= number.allowed) {
        t->found.fault = CAUSE_LOCAL_MINIMUM;
        error_set(&t->remark, "the nearest point is at %.9g", nearest_double(t->truth.values));
    }
    number.what = "the distance";
    number.axes = 0;
    number.got = t->answer->numbers[1];
    number.expected = fabs(number.got - own) < fabs(number.got - least) ? own : least;
    trial_weigh(t, number);
    return KN_OK;
}
