#include "check/compare_knots.h"

#include "number/memory.h"

static void append(number_list *list, const fmpq_t x) {
    list->at = reserve(list->at, &list->capacity, list->count + 1, sizeof(fmpq));
    fmpq_init(list->at + list->count);
    fmpq_set(list->at + list->count++, x);
}

kn_status knots_between(number_list *list, const axis *a, const fmpq_t from, const fmpq_t to,
                        const limits *bounds, kn_error *error) {
    fmpq *shift = rationals_new(2);
    fmpq *knot = shift + 1;
    slong span = 0;
    fmpq_set(knot, from);
    (void)axis_locate(&span, knot, a, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
    fmpq_sub(shift, from, knot);
    kn_status status = KN_OK;
    for (slong i = span + 1; status == KN_OK && i <= a->functions; i++) {
        fmpq_add(knot, a->knots + i, shift);
        if (fmpq_cmp(knot, to) >= 0) {
            break;
        }
        append(list, knot);
        status = limit_check(bounds, LIMIT_COUNT, list->count, "the count of pieces", error);
        if (a->periodic && i == a->functions) {
            fmpq_sub(shift, knot, axis_start(a));
            i = a->degree;
        }
    }
    rationals_free(shift, 2);
    return status;
}

static int ascending(const void *a, const void *b) {
    return fmpq_cmp(a, b);
}

void sort_distinct(number_list *list) {
    qsort(list->at, (size_t)list->count, sizeof(fmpq), ascending);
    slong kept = 1;
    for (slong i = 1; i < list->count; i++) {
        if (!fmpq_equal(list->at + i, list->at + kept - 1)) {
            fmpq_swap(list->at + kept++, list->at + i);
        }
    }
    number_list_truncate(list, kept);
}

kn_status common_breaks(number_list *list, const axis *a, const axis *b, const fmpq_t from,
                        const fmpq_t to, const limits *bounds, kn_error *error) {
    append(list, from);
    TRY(knots_between(list, a, from, to, bounds, error));
    TRY(knots_between(list, b, from, to, bounds, error));
    append(list, to);
    sort_distinct(list);
    return KN_OK;
}

void map_from_domain(fmpq *numbers, slong count, const axis *a, const fmpq_t from,
                     const fmpq_t to) {
    if (fmpq_equal(from, axis_start(a)) && fmpq_equal(to, axis_end(a))) {
        return;
    }
    fmpq *slope = rationals_new(2);
    fmpq_sub(slope, to, from);
    fmpq_sub(slope + 1, axis_end(a), axis_start(a));
    fmpq_div(slope, slope, slope + 1);
    for (slong i = 0; i < count; i++) {
        fmpq_sub(numbers + i, numbers + i, axis_start(a));
        fmpq_mul(numbers + i, numbers + i, slope);
        fmpq_add(numbers + i, numbers + i, from);
    }
    rationals_free(slope, 2);
}

kn_status spline_on_knots(kn_spline **result, const kn_spline *spline, fmpq *const knots[MAX_AXES],
                          kn_error *error) {
    spline_data data = spline_data_of(spline);
    for (int a = 0; a < spline->axes; a++) {
        if (knots[a] != NULL) {
            data.axis[a].knots = knots[a] + (data.axis[a].knots - spline->axis[a].knots);
        }
    }
    return spline_new(result, &data, &no_limits, error);
}

kn_status spline_on_domain(kn_spline **result, const kn_spline *spline, const fmpq *ends,
                           kn_error *error) {
    fmpq *knots[MAX_AXES] = {NULL};
    for (slong a = 0; a < spline->axes; a++) {
        const axis *along = spline->axis + a;
        knots[a] = rationals_copy(along->knots, axis_knot_count(along));
        map_from_domain(knots[a], axis_knot_count(along), along, ends + 2 * a, ends + 2 * a + 1);
    }
    kn_status status = spline_on_knots(result, spline, knots, error);
    for (int a = 0; a < spline->axes; a++) {
        rationals_free(knots[a], axis_knot_count(spline->axis + a));
    }
    return status;
}
