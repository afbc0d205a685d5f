/* What the forms of JSON share: nested arrays of points and weights. */
#include "files/readers/json_forms.h"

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
static kn_status read_grid(spline_draft *draft, const json_value *grid, int a, int depth,
                           json_form *read_item, kn_error *error) {
    kn_status status = json_expect(grid, JSON_ARRAY, error);
    if (status != KN_OK) {
        return status;
    }
    const char *items = read_item == read_point ? "points" : "weights";
    if (grid->count == 0) {
        return JSON_FAIL(error, grid, "the array of %s is empty", items);
    }
    if (draft->size[a] > 0 && grid->count != draft->size[a]) {
        return JSON_FAIL(error, grid, "wrong count of %s%s: expected %ld, but found %ld", items,
                         depth == 1 ? ""
                         : a == 0   ? " along u"
                                    : " in a row",
                         draft->size[a], grid->count);
    }
    draft->size[a] = grid->count;
    for (slong i = 0; status == KN_OK && i < grid->count; i++) {
        status = a == 0 && depth == 2 ? read_grid(draft, grid->items + i, 1, 2, read_item, error)
                                      : read_item(draft, grid->items + i, error);
    }
    return status;
}

kn_status read_point_grid(spline_draft *draft, const json_value *grid, int depth, kn_error *error) {
    return read_grid(draft, grid, 0, depth, read_point, error);
}

kn_status read_weight_grid(spline_draft *draft, const json_value *grid, int depth,
                           kn_error *error) {
    return read_grid(draft, grid, 0, depth, read_weight, error);
}

kn_status read_point_list(spline_draft *draft, const json_value *list, kn_error *error) {
    kn_status status = json_expect(list, JSON_ARRAY, error);
    if (status == KN_OK && list->count == 0) {
        return JSON_FAIL(error, list, "the array of points is empty");
    }
    for (slong i = 0; status == KN_OK && i < list->count; i++) {
        status = read_point(draft, list->items + i, error);
    }
    return status;
}

kn_status read_axis_of(spline_draft *draft, int a, const json_value *degree,
                       const json_value *knots, kn_error *error) {
    kn_status status = json_integer(draft->degree + a, degree, 0, DRAFT_MOST, error);
    return status == KN_OK ? json_append_numbers(draft->knots + a, knots, draft->budget, error)
                           : status;
}
