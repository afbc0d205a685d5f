/* A curve that is to repeat outside its domain, as a periodic spline. */
#include "files/readers/draft.h"
#include "number/num.h"

static void reverse_rows(fmpq *rows, slong count, slong width) {
    for (slong i = 0; i < count / 2; i++) {
        for (slong c = 0; c < width; c++) {
            fmpq_swap(rows + i * width + c, rows + (count - 1 - i) * width + c);
        }
    }
}

static void drop_first(number_list *list, slong count) {
    for (slong i = count; i < list->count; i++) {
        fmpq_swap(list->at + i - count, list->at + i);
    }
    number_list_truncate(list, list->count - count);
}

void draft_reverse(spline_draft *draft) {
    reverse_rows(draft->knots->at, draft->knots->count, 1);
    reverse_rows(draft->points.at, draft->size[0], draft->dimension);
}

/* Whether the points, and the gaps between the knots that matter, recur after `period` of them. */
static bool is_unrolled(const spline_draft *draft, slong period) {
    const fmpq *t = draft->knots->at;
    fmpq *gaps = rationals_new(2);
    bool recurs = true;
    for (slong i = 1; recurs && i < 2 * draft->degree[0] - 1; i++) {
        fmpq_sub(gaps, t + i + 1, t + i);
        fmpq_sub(gaps + 1, t + period + i + 1, t + period + i);
        recurs = fmpq_equal(gaps, gaps + 1);
    }
    for (slong i = period * draft->dimension; recurs && i < draft->points.count; i++) {
        recurs = fmpq_equal(draft->points.at + i, draft->points.at + i - period * draft->dimension);
    }
    rationals_free(gaps, 2);
    return recurs;
}

/* Gives the domain's start a the multiplicity p + 1, and drops what lies before it. After de Boor's
 * algorithm at a, point i is the blossom at (a, ..., a, t_{p+1}, ..., t_{p+i}). The knots may also
 * descend. */
static void clamp_start(spline_draft *draft, const arith *ar) {
    slong p = draft->degree[0];
    slong width = draft->dimension;
    fmpq *t = draft->knots->at;
    slong dead = 0;
    while (fmpq_equal(t + p + dead + 1, t + p)) {
        dead++;
    }
    drop_first(draft->knots, dead);
    drop_first(&draft->points, dead * width);
    draft->size[0] -= dead;
    fmpq *ratio = rationals_new(2);
    fmpq *step = ratio + 1;
    for (slong stage = 1; stage <= p; stage++) {
        for (slong i = 0; i + stage < p && !fmpq_equal(t + p, t + i + stage); i++) {
            fmpq_sub(ratio, t + p, t + i + stage);
            fmpq_sub(step, t + i + p + 1, t + i + stage);
            num_div(ratio, ratio, step, ar);
            for (fmpq *c = draft->points.at + i * width; c < draft->points.at + (i + 1) * width;
                 c++) {
                num_sub(step, c + width, c, ar);
                num_mul(step, step, ratio, ar);
                num_add(c, c, step, ar);
            }
        }
    }
    for (slong i = 0; i < p; i++) {
        fmpq_set(t + i, t + p);
    }
    rationals_free(ratio, 2);
}

kn_status draft_make_periodic(spline_draft *draft, kn_error *error) {
    slong p = draft->degree[0];
    slong width = draft->dimension;
    TRY(draft_round(draft, error));
    kn_spline *valid = NULL;
    spline_data basis = {.axes = 1,
                         .axis = {{p, draft->knots->at, draft->knots->count, 0, false, NULL}}};
    TRY(spline_new(&valid, &basis, draft->budget->bounds, error));
    spline_free(valid);
    /* Function j starts at knot j, and point i's at knot i - floor((p + 1)/2) of the period. */
    slong shift = -((p + 1) / 2);
    if (is_unrolled(draft, draft->size[0] - p)) {
        draft->size[0] -= p;
        drop_first(draft->knots, p);
        number_list_truncate(&draft->points, draft->size[0] * width);
        shift += p;
    } else {
        /* The two ends meet in a knot of multiplicity p + 1. */
        arith_meter meter = {.work_limit = limit_of(draft->budget->bounds, LIMIT_WORK)};
        for (int end = 0; end < 2; end++) {
            clamp_start(draft, &(arith){.kind = ARITH_EXACT, .meter = &meter});
            draft_reverse(draft);
        }
        TRY(check_change_of_basis(&meter, draft->budget->bounds, error));
    }
    slong count = draft->size[0];
    shift = (shift % count + count) % count;
    reverse_rows(draft->points.at, shift, width);
    reverse_rows(draft->points.at + shift * width, count - shift, width);
    reverse_rows(draft->points.at, count, width);
    number_list_truncate(draft->knots, count + 1);
    draft->periodic[0] = true;
    return KN_OK;
}
