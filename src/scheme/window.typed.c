#include "scheme/window.h"

#include "scheme/folds.h"

void TYPED(window_init)(window *w, const kn_spline *spline, window_content content,
                        bool homogeneous, int corrections, const arith *ar) {
    slong highest = 0;
    for (int a = 0; a < spline->axes; a++) {
        highest = FLINT_MAX(highest, spline->axis[a].degree);
    }
    *w = (window){.spline = spline,
                  .ar = ar,
                  .content = content,
                  .homogeneous = homogeneous,
                  .corrections = corrections,
                  .width = (window_width(spline, content) + homogeneous) * (corrections + 1),
                  .count = local_count(spline),
                  .spans = {NO_SPAN},
                  .scratch_size =
                      span_scratch_size(highest) + (corrections > 0 ? FOLDS_SCRATCH : 0)};
    w->coefficients = nums_new(w->count * w->width, ar);
    w->weights = nums_new(w->count, ar);
    w->scratch = nums_new(w->scratch_size, ar);
    for (int a = 0; a < spline->axes; a++) {
        w->knots[a] = nums_new(2 * spline->axis[a].degree + 2, ar);
        w->knot_ranks[a] = allocate(2 * spline->axis[a].degree + 2, sizeof(slong));
    }
}

void TYPED(window_clear)(window *w) {
    nums_free(w->coefficients, w->count * w->width);
    nums_free(w->weights, w->count);
    nums_free(w->scratch, w->scratch_size);
    for (int a = 0; a < w->spline->axes; a++) {
        nums_free(w->knots[a], 2 * w->spline->axis[a].degree + 2);
        flint_free(w->knot_ranks[a]);
    }
}

/* Number i of whichever array the spline has. */
static void load_number(num *result, const fmpq *exact, const double *doubles, slong i,
                        const arith *ar) {
    if (exact != NULL) {
        num_set_rational(result, exact + i, ar);
    } else if (doubles != NULL) {
        num_set_double(result, doubles[i], ar);
    }
}

static void load_knots(window *w, int along) {
    const axis *a = w->spline->axis + along;
    slong first = w->spans[along] - a->degree;
    for (slong i = 0; i < 2 * a->degree + 2; i++) {
        slong k = axis_knot_index(a, first + i);
        slong before = axis_knot_index(a, first + i - 1);
        bool repeated = i > 0 && (a->knots != NULL ? fmpq_equal(a->knots + k, a->knots + before)
                                                   : a->doubles[k] == a->doubles[before]);
        w->knot_ranks[along][i] = repeated ? w->knot_ranks[along][i - 1] : i;
        load_number(w->knots[along] + i, a->knots, a->doubles, k, w->ar);
    }
}

/* A weight of 0 makes its point a direction. */
static void weigh(num *coordinate, const num *weight, const window *w) {
    if (w->corrections == 0) {
        if (!num_is_zero(weight)) {
            num_mul(coordinate, weight, coordinate, w->ar);
        }
    } else if (num_is_zero(weight)) {
        num_set_si(coordinate + 1, 0, w->ar);
    } else {
        num_set(w->scratch, coordinate);
        num_two_product(coordinate, coordinate + 1, weight, w->scratch, w->ar);
    }
}

static void load_coefficient(window *w, slong local) {
    const kn_spline *spline = w->spline;
    slong indices[MAX_AXES];
    local_indices(indices, spline, local);
    slong point = alive_point(spline, w->spans, indices);
    slong parts = w->corrections + 1;
    slong width = w->width / parts - w->homogeneous;
    num *coefficient = w->coefficients + local * w->width;
    num *weight = w->weights + local;
    const double *points = spline->doubles != NULL ? spline->doubles->points : NULL;
    const double *weights = spline->doubles != NULL ? spline->doubles->weights : NULL;
    if (spline_has_weights(spline) && point >= 0) {
        load_number(weight, spline->weights, weights, point, w->ar);
    } else {
        num_set_si(weight, !spline_has_weights(spline), w->ar);
    }
    slong own_column = w->content == WINDOW_BASIS ? basis_column(spline, indices) : -1;
    for (slong c = 0; c < width; c++, coefficient += parts) {
        if (w->content == WINDOW_WEIGHTS) {
            num_set(coefficient, weight);
        } else if (w->content == WINDOW_POINTS && point >= 0) {
            load_number(coefficient, spline->points, points, point * width + c, w->ar);
        } else {
            num_set_si(coefficient, point >= 0 && c == own_column, w->ar);
        }
        if (w->homogeneous) {
            weigh(coefficient, weight, w);
        }
    }
    if (w->homogeneous) {
        num_set(coefficient, weight);
    }
}

void TYPED(window_load)(window *w, const slong spans[MAX_AXES]) {
    if (memcmp(w->spans, spans, sizeof w->spans) == 0) {
        return;
    }
    memcpy(w->spans, spans, sizeof w->spans);
    for (int a = 0; a < w->spline->axes; a++) {
        load_knots(w, a);
    }
    for (slong local = 0; local < w->count; local++) {
        load_coefficient(w, local);
    }
}
