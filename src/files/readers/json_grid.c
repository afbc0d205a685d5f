/* What the forms of JSON share: the check of keys, and nested arrays of points and weights. */
#include "files/readers/json_forms.h"

enum { MOST_KEYS = 64 };

static slong add_keys(const char **all, slong count, const char *const *keys) {
    while (keys != NULL && *keys != NULL && count < MOST_KEYS) {
        all[count++] = *keys++;
    }
    return count;
}

kn_status check_form_keys(const spline_draft *draft, const json_value *object,
                          const char *const *keys, const char *const *ignored, kn_error *error) {
    const char *all[MOST_KEYS];
    slong listed = add_keys(all, add_keys(all, 0, keys), draft->catalogue->further_keys);
    return json_check_listed_keys(object, all, add_keys(all, listed, ignored), listed, error);
}

static kn_status read_point(spline_draft *draft, const json_value *point, kn_error *error) {
    bool is_vector = point->kind == JSON_ARRAY;
    slong dimension = is_vector ? point->count : 1;
    if (dimension == 0) {
        return JSON_FAIL(error, point, "a point needs at least one coordinate");
    }
    if (draft->dimension > 0 && dimension != draft->dimension) {
        return JSON_FAIL(error, point,
                         "points differ in dimension: point %ld has %ld coordinate%s, but point 0 "
                         "has %ld",
                         draft->points.count / draft->dimension, dimension,
                         dimension == 1 ? "" : "s", draft->dimension);
    }
    draft->dimension = dimension;
    return is_vector ? json_append_numbers(&draft->points, point, draft->budget, error)
                     : json_append_number(&draft->points, point, draft->budget, error);
}

static kn_status read_weight(spline_draft *draft, const json_value *weight, kn_error *error) {
    return json_append_number(&draft->weights, weight, draft->budget, error);
}

/* Reads along axis `a` and those after it. */
static kn_status read_grid(spline_draft *draft, const json_value *grid, int a, json_form *read_item,
                           kn_error *error) {
    if (a >= FLINT_MIN(draft->axes, MAX_AXES)) {
        return read_item(draft, grid, error);
    }
    TRY(json_expect(grid, JSON_ARRAY, error));
    const char *items = read_item == read_point ? "points" : "weights";
    if (grid->count == 0) {
        return JSON_FAIL(error, grid, "the array of %s is empty", items);
    }
    if (draft->size[a] > 0 && grid->count != draft->size[a]) {
        return JSON_FAIL(error, grid, "wrong count of %s%s: expected %ld, but found %ld", items,
                         draft_along(draft, a), draft->size[a], grid->count);
    }
    draft->size[a] = grid->count;
    for (slong i = 0; i < grid->count; i++) {
        TRY(read_grid(draft, grid->items + i, a + 1, read_item, error));
    }
    return KN_OK;
}

kn_status read_point_grid(spline_draft *draft, const json_value *grid, kn_error *error) {
    return read_grid(draft, grid, 0, read_point, error);
}

kn_status read_weight_grid(spline_draft *draft, const json_value *grid, kn_error *error) {
    return read_grid(draft, grid, 0, read_weight, error);
}

kn_status read_point_list(spline_draft *draft, const json_value *list, kn_error *error) {
    TRY(json_expect(list, JSON_ARRAY, error));
    if (list->count == 0) {
        return JSON_FAIL(error, list, "the array of points is empty");
    }
    for (slong i = 0; i < list->count; i++) {
        TRY(read_point(draft, list->items + i, error));
    }
    return KN_OK;
}

kn_status count_axes(spline_draft *draft, const json_value *knots, kn_error *error) {
    slong axes = knots->count > 0 && knots->items->kind == JSON_ARRAY ? knots->count : 1;
    if (axes > MAX_AXES) {
        return JSON_FAIL(error, knots, "there are %ld arrays, but a spline has at most %d axes",
                         axes, MAX_AXES);
    }
    draft->axes = (int)axes;
    return KN_OK;
}

kn_status read_axis_of(spline_draft *draft, int a, const json_value *degree,
                       const json_value *knots, kn_error *error) {
    TRY(json_integer(draft->degree + a, degree, 0, DRAFT_MOST, error));
    return json_append_numbers(draft->knots + a, knots, draft->budget, error);
}
