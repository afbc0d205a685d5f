#include "files/readers/draft.h"

#include "number/memory.h"

spline_draft draft_for(spline_catalogue *catalogue, catalogue_entry *entry) {
    return (spline_draft){
        .catalogue = catalogue, .entry = entry, .budget = &catalogue->budget, .axes = 1};
}

const char *draft_along(const spline_draft *draft, int a) {
    static const char *const phrases[MAX_AXES] = {" along u", " along v", " along w"};
    return draft->axes == 1 ? "" : phrases[a];
}

slong draft_point_count(const spline_draft *draft) {
    slong count = 1;
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        count = saturating_product(count, draft->size[a]);
    }
    return count;
}

const number_list *draft_set_aside(spline_draft *draft, number_list *list) {
    number_list_free(&draft->spare);
    draft->spare = *list;
    *list = (number_list){0};
    return &draft->spare;
}

kn_status draft_repeat_knots(spline_draft *draft, int a, kn_error *error) {
    const number_list *distinct = draft_set_aside(draft, draft->knots + a);
    if (draft->multiplicities.count != distinct->count) {
        return FAIL(error, KN_INVALID, "there are %ld knots, but %ld multiplicities",
                    distinct->count, draft->multiplicities.count);
    }
    for (slong i = 0; i < distinct->count; i++) {
        const fmpq *times = draft->multiplicities.at + i;
        if (!fmpz_is_one(fmpq_denref(times)) || fmpq_sgn(times) <= 0) {
            return FAIL(error, KN_INVALID, "the multiplicity %s is not a positive whole number",
                        excerpt_of_rational(times).text);
        }
        const fmpz *whole = fmpq_numref(times);
        slong copies = fmpz_fits_si(whole) ? fmpz_get_si(whole) : WORD_MAX;
        TRY(number_list_add(draft->knots + a, distinct->at + i, copies, draft->budget, error));
    }
    number_list_free(&draft->multiplicities);
    return KN_OK;
}

kn_status draft_repeat_ends(spline_draft *draft, int a, slong more, kn_error *error) {
    const number_list *inner = draft_set_aside(draft, draft->knots + a);
    for (slong i = 0; i < inner->count; i++) {
        slong copies = 1 + more * ((i == 0) + (i == inner->count - 1));
        TRY(number_list_add(draft->knots + a, inner->at + i, copies, draft->budget, error));
    }
    return KN_OK;
}

static kn_status round_list(number_list *list, number_format inputs, kn_error *error) {
    for (fmpq *x = list->at; x < list->at + list->count; x++) {
        if (!round_rational(x, inputs)) {
            return FAIL(error, KN_INVALID, "rounded to %s: the number %s overflows",
                        number_format_names[inputs], excerpt_of_rational(x).text);
        }
    }
    return KN_OK;
}

kn_status draft_round(spline_draft *draft, kn_error *error) {
    number_format inputs = draft->entry->is_rounded ? FORMAT_WRITTEN : draft->catalogue->inputs;
    draft->entry->is_rounded = true;
    TRY(round_list(draft->knots, inputs, error));
    return round_list(&draft->points, inputs, error);
}

/* The two outer knots have no effect inside the domain, so each may repeat its neighbour. */
static kn_status add_outer_knots(spline_draft *draft, int a, kn_error *error) {
    if (!draft->may_lack_outer_knots || draft->periodic[a] || draft->degree[a] < 1 ||
        draft->size[a] <= draft->degree[a] ||
        draft->knots[a].count != draft->size[a] + draft->degree[a] - 1) {
        return KN_OK;
    }
    text_printf(&draft->entry->remarks,
                "the %ld knots%s are taken as openNURBS writes them, without the two outer ones\n",
                draft->knots[a].count, draft_along(draft, a));
    return draft_repeat_ends(draft, a, 1, error);
}

static kn_status divide_by_weights(spline_draft *draft, slong count, kn_error *error) {
    if (draft->dimension < 2) {
        return FAIL(error, KN_INVALID, "a homogeneous point needs a coordinate and a weight");
    }
    slong dimension = --draft->dimension;
    for (slong i = 0; i < count; i++) {
        const fmpq *from = draft->points.at + i * (dimension + 1);
        TRY(number_list_add(&draft->weights, from + dimension, 1, draft->budget, error));
        for (slong c = 0; c < dimension; c++) {
            fmpq *to = draft->points.at + i * dimension + c;
            if (fmpq_is_zero(draft->weights.at + i)) {
                fmpq_set(to, from + c); /* a direction */
            } else {
                fmpq_div(to, from + c, draft->weights.at + i);
            }
            TRY(budget_spend(draft->budget, to, 1, error));
        }
    }
    number_list_truncate(&draft->points, count * dimension);
    return KN_OK;
}

/* Other formats multiply each point by its weight, even by 0. */
static void clear_weightless_points(spline_draft *draft) {
    for (slong i = 0; i < draft->weights.count; i++) {
        for (slong c = 0; fmpq_is_zero(draft->weights.at + i) && c < draft->dimension; c++) {
            fmpq_zero(draft->points.at + i * draft->dimension + c);
        }
    }
}

/* From the first axis running fastest to the last. */
static void transpose(number_list *list, const spline_draft *draft, slong width) {
    fmpq *moved = rationals_new(list->count);
    for (slong from = 0; from < list->count; from++) {
        slong to = 0;
        slong rest = from / width;
        for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); rest /= draft->size[a++]) {
            to = to * draft->size[a] + rest % draft->size[a];
        }
        fmpq_swap(moved + to * width + from % width, list->at + from);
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
    slong count = draft_point_count(draft);
    TRY(check_sizes(draft, count, error));
    if (draft->catalogue->options.homogeneous && !draft->homogeneous) {
        draft->homogeneous = draft->may_be_homogeneous && draft->weights.count == 0;
        if (!draft->homogeneous) {
            text_add(&draft->entry->remarks,
                     "the file says what the weights are, so --homogeneous is not used\n");
        }
    }
    if (draft->homogeneous) {
        TRY(divide_by_weights(draft, count, error));
    } else if (!draft->has_directions) {
        clear_weightless_points(draft);
    }
    if (draft->u_runs_fastest) {
        transpose(&draft->points, draft, draft->dimension);
        transpose(&draft->weights, draft, 1);
    }
    spline_data data = {.axes = draft->axes,
                        .dimension = draft->dimension,
                        .points = draft->points.count > 0 ? draft->points.at : NULL,
                        .weights = draft->weights.count > 0 ? draft->weights.at : NULL};
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        TRY(add_outer_knots(draft, a, error));
        data.axis[a] = (axis_data){.degree = draft->degree[a],
                                   .knots = draft->knots[a].at,
                                   .knot_count = draft->knots[a].count,
                                   .points = draft->size[a],
                                   .periodic = draft->periodic[a],
                                   .weight_functions = draft->functions[a]};
    }
    return spline_new(&draft->entry->spline, &data, draft->budget->bounds, error);
}

/* A spline may hold more than was read: a period is unrolled, and a rational function converted. */
static kn_status complete(spline_draft *draft, kn_error *error) {
    if (draft->entry->spline == NULL) {
        TRY(make_spline(draft, error));
    }
    const kn_spline *spline = draft->entry->spline;
    for (int a = 0; a < FLINT_MIN(spline->axes, MAX_AXES); a++) {
        for (slong i = draft->knots[a].count; i < axis_knot_count(spline->axis + a); i++) {
            TRY(budget_spend(draft->budget, spline->axis[a].knots + i, 1, error));
        }
    }
    for (slong i = draft->points.count; i < spline_point_count(spline) * spline->dimension; i++) {
        TRY(budget_spend(draft->budget, spline->points + i, 1, error));
    }
    const read_options *options = &draft->catalogue->options;
    return options->certify != NULL ? options->certify(spline, options->bounds, error) : KN_OK;
}

kn_status draft_finish(spline_draft *draft, kn_status status, kn_error *error) {
    status = status == KN_OK ? complete(draft, error) : status;
    if (status != KN_OK) {
        spline_free(draft->entry->spline);
        draft->entry->spline = NULL;
    }
    for (int a = 0; a < MAX_AXES; a++) {
        number_list_free(draft->knots + a);
        weight_functions_free(draft->functions[a]);
    }
    number_list_free(&draft->points);
    number_list_free(&draft->weights);
    number_list_free(&draft->multiplicities);
    number_list_free(&draft->spare);
    return status;
}

kn_status draft_settle(spline_draft *draft, kn_status status, const char *unit, slong place,
                       kn_error *error) {
    status = draft_finish(draft, status, error);
    if (status != KN_OK && place > 0) {
        error_prefix(error, "%s %ld", unit, place);
    }
    if (status != KN_INVALID) {
        return status;
    }
    text_add(text_reset(&draft->entry->remarks), error->message);
    return KN_OK;
}
