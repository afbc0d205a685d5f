#include "files/readers/draft.h"

#include "number/memory.h"
#include "tchebycheff/tchebycheff.h"

spline_draft draft_for(spline_catalogue *catalogue, catalogue_entry *entry) {
    return (spline_draft){
        .catalogue = catalogue, .entry = entry, .budget = &catalogue->budget, .axes = 1};
}

const char *draft_along(const spline_draft *draft, int a) {
    return draft->axes == 1 ? "" : a == 0 ? " along u" : " along v";
}

kn_status draft_repeat_knots(spline_draft *draft, int a, const number_list *multiplicities,
                             kn_error *error) {
    number_list distinct = draft->knots[a];
    if (multiplicities->count != distinct.count) {
        return FAIL(error, KN_INVALID, "there are %ld knots, but %ld multiplicities",
                    distinct.count, multiplicities->count);
    }
    draft->knots[a] = (number_list){0};
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < distinct.count; i++) {
        const fmpq *times = multiplicities->at + i;
        if (!fmpz_is_one(fmpq_denref(times)) || fmpq_sgn(times) <= 0) {
            status = FAIL(error, KN_INVALID, "the multiplicity %s is not a positive whole number",
                          excerpt_of_rational(times).text);
        } else {
            const fmpz *whole = fmpq_numref(times);
            slong copies = fmpz_fits_si(whole) ? fmpz_get_si(whole) : WORD_MAX;
            status =
                number_list_add(draft->knots + a, distinct.at + i, copies, draft->budget, error);
        }
    }
    number_list_free(&distinct);
    return status;
}

/* The two outer knots have no effect inside the domain, so each may repeat its neighbour. */
static kn_status add_outer_knots(spline_draft *draft, int a, kn_error *error) {
    number_list *knots = draft->knots + a;
    if (draft->periodic[a] || draft->degree[a] < 1 || draft->size[a] <= draft->degree[a] ||
        knots->count != draft->size[a] + draft->degree[a] - 1) {
        return KN_OK;
    }
    number_list full = {0};
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < knots->count; i++) {
        slong copies = 1 + (i == 0) + (i == knots->count - 1);
        status = number_list_add(&full, knots->at + i, copies, draft->budget, error);
    }
    text_printf(&draft->entry->remarks,
                "the %ld knots%s are taken as openNURBS writes them, without the two outer ones\n",
                knots->count, draft_along(draft, a));
    number_list_free(knots);
    *knots = full;
    return status;
}

static kn_status divide_by_weights(spline_draft *draft, slong count, kn_error *error) {
    if (draft->dimension < 2) {
        return FAIL(error, KN_INVALID, "a homogeneous point needs a coordinate and a weight");
    }
    slong dimension = --draft->dimension;
    fmpq *points = draft->points.at;
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < count; i++) {
        const fmpq *from = points + i * (dimension + 1);
        status = number_list_add(&draft->weights, from + dimension, 1, draft->budget, error);
        for (slong c = 0; status == KN_OK && c < dimension; c++) {
            fmpq *to = points + i * dimension + c;
            if (fmpq_is_zero(draft->weights.at + i)) {
                fmpq_set(to, from + c); /* a direction */
            } else {
                fmpq_div(to, from + c, draft->weights.at + i);
            }
            status = budget_spend(draft->budget, to, 1, error);
        }
    }
    number_list_truncate(&draft->points, count * dimension);
    return status;
}

/* Other formats multiply each point by its weight, even by 0. */
static void clear_weightless_points(spline_draft *draft) {
    for (slong i = 0; i < draft->weights.count; i++) {
        for (slong c = 0; fmpq_is_zero(draft->weights.at + i) && c < draft->dimension; c++) {
            fmpq_zero(draft->points.at + i * draft->dimension + c);
        }
    }
}

/* From u running fastest to v running fastest. */
static void transpose(number_list *list, const slong size[MAX_AXES], slong width) {
    if (list->count == 0) {
        return;
    }
    fmpq *moved = rationals_new(list->count);
    for (slong i = 0; i < size[0]; i++) {
        for (slong j = 0; j < size[1]; j++) {
            for (slong c = 0; c < width; c++) {
                fmpq_swap(moved + (i * size[1] + j) * width + c,
                          list->at + (j * size[0] + i) * width + c);
            }
        }
    }
    rationals_free(list->at, list->count);
    *list = (number_list){moved, list->count, list->count};
}

static kn_status check_sizes(const spline_draft *draft, slong count, kn_error *error) {
    if (draft->dimension > 0 && count == 0) {
        return FAIL(error, KN_INVALID, "there are no control points");
    }
    if (draft->points.count != saturating_product(count, draft->dimension)) {
        return FAIL(error, KN_INVALID, "there are %ld coordinates for %ld points of dimension %ld",
                    draft->points.count, count, draft->dimension);
    }
    if (draft->weights.count > 0 && draft->weights.count != count) {
        return FAIL(error, KN_INVALID, "wrong count of weights: there are %ld for %ld points",
                    draft->weights.count, count);
    }
    return KN_OK;
}

static kn_status make_spline(spline_draft *draft, kn_error *error) {
    slong count = saturating_product(draft->size[0], draft->axes == 2 ? draft->size[1] : 1);
    kn_status status = check_sizes(draft, count, error);
    if (draft->catalogue->options.homogeneous && !draft->homogeneous) {
        draft->homogeneous = draft->may_be_homogeneous && draft->weights.count == 0;
        if (!draft->homogeneous) {
            text_add(&draft->entry->remarks,
                     "the file says what the weights are, so --homogeneous is not used\n");
        }
    }
    if (status == KN_OK && draft->homogeneous) {
        status = divide_by_weights(draft, count, error);
    } else if (status == KN_OK && !draft->has_directions) {
        clear_weightless_points(draft);
    }
    if (status == KN_OK && draft->u_runs_fastest && draft->axes == 2) {
        transpose(&draft->points, draft->size, draft->dimension);
        transpose(&draft->weights, draft->size, 1);
    }
    spline_data data = {.axes = draft->axes,
                        .dimension = draft->dimension,
                        .points = draft->points.count > 0 ? draft->points.at : NULL,
                        .weights = draft->weights.count > 0 ? draft->weights.at : NULL};
    for (int a = 0; status == KN_OK && a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        status = draft->may_lack_outer_knots ? add_outer_knots(draft, a, error) : KN_OK;
        data.axis[a] = (axis_data){.degree = draft->degree[a],
                                   .knots = draft->knots[a].at,
                                   .knot_count = draft->knots[a].count,
                                   .points = draft->size[a],
                                   .periodic = draft->periodic[a],
                                   .weight_functions = draft->functions[a]};
    }
    if (status != KN_OK) {
        return status;
    }
    kn_spline *spline = NULL;
    status = spline_new(&spline, &data, draft->budget->bounds, error);
    status = status == KN_OK ? tchebycheff_certify(spline, draft->budget->bounds, error) : status;
    if (status == KN_OK) {
        draft->entry->spline = spline;
    } else {
        spline_free(spline);
    }
    return status;
}

/* A spline may hold more than was read: a period is unrolled, and a rational function converted. */
static kn_status pay_for_the_rest(spline_draft *draft, const kn_spline *spline, kn_error *error) {
    kn_status status = KN_OK;
    for (int a = 0; a < FLINT_MIN(spline->axes, MAX_AXES); a++) {
        const axis *x = spline->axis + a;
        for (slong i = draft->knots[a].count; status == KN_OK && i < axis_knot_count(x); i++) {
            status = budget_spend(draft->budget, x->knots + i, 1, error);
        }
    }
    slong coordinates = spline_point_count(spline) * spline->dimension;
    for (slong i = draft->points.count; status == KN_OK && i < coordinates; i++) {
        status = budget_spend(draft->budget, spline->points + i, 1, error);
    }
    return status;
}

kn_status draft_finish(spline_draft *draft, kn_status status, kn_error *error) {
    if (status == KN_OK && draft->entry->spline == NULL) {
        status = make_spline(draft, error);
    }
    if (status == KN_OK) {
        status = pay_for_the_rest(draft, draft->entry->spline, error);
    }
    for (int a = 0; a < MAX_AXES; a++) {
        number_list_free(draft->knots + a);
        weight_functions_free(draft->functions[a]);
    }
    number_list_free(&draft->points);
    number_list_free(&draft->weights);
    return status;
}

kn_status draft_settle(spline_draft *draft, kn_status status, slong line, kn_error *error) {
    status = draft_finish(draft, status, error);
    if (status != KN_OK && line > 0) {
        error_prefix(error, "line %ld", line);
    }
    if (status != KN_INVALID) {
        return status;
    }
    text_add(text_reset(&draft->entry->remarks), error->message);
    return KN_OK;
}
