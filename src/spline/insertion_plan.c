#include "spline/insertion_plan.h"

#include "spline/greville.h"
#include "number/memory.h"
#include "spline/locate.h"

static slong floor_quotient(slong a, slong b) {
    return a / b - (a % b < 0);
}

/* x moved by whole periods. */
static void shift(fmpq_t result, const fmpq_t x, slong periods, const axis *a) {
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_sub(distance, axis_end(a), axis_start(a));
    fmpq_mul_si(distance, distance, periods);
    fmpq_add(result, x, distance);
    fmpq_clear(distance);
}

/* With `margin` more functions on each side, which only a periodic axis has. */
static void unroll(insertion_plan *plan, const axis *a, slong margin) {
    slong functions = a->functions + 2 * margin;
    plan->open = (axis){.degree = a->degree, .functions = functions, .points = functions};
    plan->open.knots = rationals_new(axis_knot_count(&plan->open));
    plan->source = allocate(functions, sizeof(slong));
    for (slong i = 0; i < axis_knot_count(&plan->open); i++) {
        slong periods = a->periodic ? floor_quotient(i - margin, a->points) : 0;
        slong own = i - margin - periods * a->points;
        shift(plan->open.knots + i, a->knots + own, periods, a);
        if (i < functions) {
            plan->source[i] = axis_point_of(a, own);
        }
    }
}

/* Moves knots into the period, or checks that they are in the domain; then sorts them. */
static kn_status place_knots(fmpq *knots, slong count, const axis *a, kn_error *error) {
    for (slong place = 0; place < count; place++) {
        fmpq *x = knots + place;
        slong span = 0;
        if (axis_locate(&span, x, a, SIDE_RIGHT, OUTSIDE_ERROR, error) != KN_OK) {
            return FAIL(error, KN_INVALID, "the knot %s is outside the domain [%s, %s]",
                        excerpt_of_rational(x).text, excerpt_of_rational(axis_start(a)).text,
                        excerpt_of_rational(axis_end(a)).text);
        }
    }
    rationals_sort(knots, count);
    return KN_OK;
}

/* The three ways to choose the added knots each run twice: to count, and then to write. */
typedef void knot_choice(insertion_plan *plan, const axis *a, const fmpq *knots, slong count);

static void add(insertion_plan *plan, const fmpq_t x, slong copies) {
    for (slong i = 0; plan->added != NULL && i < copies; i++) {
        fmpq_set(plan->added + plan->added_count + i, x);
    }
    plan->added_count += copies;
}

static void add_given(insertion_plan *plan, const axis *a, const fmpq *knots, slong count) {
    (void)a;
    for (slong i = 0; i < count; i++) {
        add(plan, knots + i, 1);
    }
}

/* The knots in every period, as far as the unrolled domain reaches. */
static void add_images(insertion_plan *plan, const axis *a, const fmpq *knots, slong count) {
    slong reach = (plan->open.functions - a->functions) / 2 / a->points + 2;
    fmpq_t image;
    fmpq_init(image);
    for (slong periods = -reach; periods <= reach; periods++) {
        for (slong i = 0; i < count; i++) {
            shift(image, knots + i, periods, a);
            add(plan, image,
                fmpq_cmp(axis_start(&plan->open), image) <= 0 &&
                    fmpq_cmp(image, axis_end(&plan->open)) <= 0);
        }
    }
    fmpq_clear(image);
}

/* Each distinct knot of the domain, old or given, as often as a Bezier segment lacks it. */
static void add_for_bezier(insertion_plan *plan, const axis *a, const fmpq *knots, slong count) {
    slong next = 0;
    for (const fmpq *x = axis_start(a); x != NULL;) {
        slong after = axis_knots_below(a, x, true);
        slong present = after - axis_knots_below(a, x, false);
        slong given = 0;
        for (; next < count && fmpq_equal(knots + next, x); next++) {
            given++;
        }
        bool last = fmpq_equal(x, axis_end(a));
        slong needed = a->degree + (last || x == axis_start(a));
        add(plan, x, FLINT_MAX(given, needed - present));
        if (last) {
            x = NULL;
        } else {
            bool old = next == count || fmpq_cmp(a->knots + after, knots + next) < 0;
            x = old ? a->knots + after : knots + next;
        }
    }
}

static slong merged_count(const insertion_plan *plan) {
    return axis_knot_count(&plan->open) + plan->added_count;
}

static void merge(insertion_plan *plan) {
    plan->merged = rationals_new(merged_count(plan));
    const fmpq *old = plan->open.knots;
    const fmpq *old_end = old + axis_knot_count(&plan->open);
    slong taken = 0;
    for (slong i = 0; i < merged_count(plan); i++) {
        bool is_old = taken == plan->added_count ||
                      (old < old_end && fmpq_cmp(old, plan->added + taken) <= 0);
        fmpq_set(plan->merged + i, is_old ? old++ : plan->added + taken++);
    }
}

/* The functions from `first` on, with the knots from `first_knot` on. */
static void keep_run(insertion_plan *plan, slong first, slong first_knot, slong points,
                     bool periodic) {
    slong degree = plan->open.degree;
    slong knot_count = points + (periodic ? 1 : degree + 1);
    plan->result = (axis_data){.degree = degree,
                               .knots = rationals_copy(plan->merged + first_knot, knot_count),
                               .knot_count = knot_count,
                               .points = points,
                               .periodic = periodic};
    plan->kept = allocate(points, sizeof(slong));
    for (slong i = 0; i < points; i++) {
        plan->kept[i] = first + i;
    }
}

static void keep_period(insertion_plan *plan, const axis *a, slong margin, slong count) {
    slong origin = margin + a->degree;
    for (slong i = 0; i < plan->added_count; i++) {
        origin += fmpq_cmp(plan->added + i, axis_start(a)) < 0;
    }
    keep_run(plan, origin - (a->degree + 1) / 2, origin, a->points + count, true);
}

/* The functions that do not vanish on the domain. */
static void keep_alive(insertion_plan *plan, const axis *a) {
    slong order = a->degree + 1;
    slong points = 0;
    plan->kept = allocate(merged_count(plan), sizeof(slong));
    for (slong i = 0; i + order < merged_count(plan); i++) {
        const fmpq *support = plan->merged + i;
        if (fmpq_cmp(axis_start(a), support) <= 0 && fmpq_cmp(support + order, axis_end(a)) <= 0 &&
            !fmpq_equal(support, support + order)) {
            plan->kept[points++] = i;
        }
    }
    fmpq *knots = rationals_new(points + order);
    for (slong i = 0; i < points + order; i++) {
        fmpq_set(knots + i, i < points ? plan->merged + plan->kept[i] : axis_end(a));
    }
    plan->result = (axis_data){
        .degree = a->degree, .knots = knots, .knot_count = points + order, .points = points};
}

static kn_status make_plan(insertion_plan *plan, const axis *a, fmpq *knots, slong count,
                           bool bezier, const limits *bounds, kn_error *error) {
    bool periodic = a->periodic && !bezier;
    slong margin = periodic ? a->degree + 1 : 0;
    knot_choice *choose = bezier ? add_for_bezier : periodic ? add_images : add_given;
    unroll(plan, a, margin);
    TRY(place_knots(knots, count, a, error));
    choose(plan, a, knots, count);
    TRY(limit_check(bounds, LIMIT_COUNT, merged_count(plan), "the count of knots", error));
    plan->added = rationals_new(plan->added_count);
    plan->added_count = 0;
    choose(plan, a, knots, count);
    merge(plan);
    if (bezier) {
        keep_alive(plan, a);
    } else if (periodic) {
        keep_period(plan, a, margin, count);
    } else {
        keep_run(plan, 0, 0, a->points + count, false);
    }
    return KN_OK;
}

kn_status insertion_plan_init(insertion_plan *plan, const axis *a, const refinement *wanted,
                              const limits *bounds, kn_error *error) {
    *plan = (insertion_plan){0};
    slong count = wanted->count;
    fmpq *knots = count > 0 ? rationals_copy(wanted->knots, count) : rationals_new(0);
    kn_status status = make_plan(plan, a, knots, count, wanted->bezier, bounds, error);
    rationals_free(knots, count);
    return status;
}

void insertion_plan_clear(insertion_plan *plan) {
    rationals_free(plan->open.knots, axis_knot_count(&plan->open));
    rationals_free(plan->added, plan->added_count);
    rationals_free(plan->merged, merged_count(plan));
    rationals_free((fmpq *)plan->result.knots, plan->result.knot_count);
    flint_free(plan->source);
    flint_free(plan->kept);
}

kn_status insertion_check_size(const kn_spline *spline, const insertion_plan plans[MAX_AXES],
                               const limits *bounds, kn_error *error) {
    slong numbers = spline->dimension + (spline->weights != NULL);
    for (int a = 0; a < spline->axes; a++) {
        numbers = saturating_product(numbers, plans[a].open.functions + plans[a].added_count);
    }
    return limit_check(bounds, LIMIT_COUNT, numbers, "the count of numbers in the result", error);
}
