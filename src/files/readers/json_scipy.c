/* SciPy's t, c and k: as keys, or as the lists that splrep, splprep and bisplrep return. */
#include "files/readers/json_forms.h"
#include "number/memory.h"

typedef struct {
    const json_value *knots[MAX_AXES];
    const json_value *degree[MAX_AXES];
    const json_value *coefficients;
    const json_value *axis; /* or NULL */
    bool is_list;
} scipy_parts;

static kn_status parts_of_list(scipy_parts *parts, int *axes, const json_value *list,
                               kn_error *error) {
    if (list->count == 2 && list->items[0].count == 3) {
        list = list->items; /* splprep returns (tck, u) */
    }
    if (list->kind != JSON_ARRAY || (list->count != 3 && list->count != 5)) {
        return JSON_FAIL(error, list,
                         "expected a spline: an object, SciPy's [t, c, k] or [tx, ty, c, kx, ky], "
                         "or an array of those");
    }
    *axes = list->count == 3 ? 1 : 2;
    parts->is_list = true;
    parts->coefficients = list->items + *axes;
    for (int a = 0; a < *axes; a++) {
        parts->knots[a] = list->items + a;
        parts->degree[a] = list->items + *axes + 1 + a;
    }
    return KN_OK;
}

static kn_status parts_of_object(scipy_parts *parts, int *axes, const json_value *object,
                                 kn_error *error) {
    static const char *const keys[] = {"t",  "c", "k",           "tx",   "ty",     "kx",
                                       "ky", "u", "extrapolate", "axis", "comment"};
    static const char *const knot_keys[] = {"t", "tx", "ty"};
    static const char *const degree_keys[] = {"k", "kx", "ky"};
    bool apart = json_member(object, "t") == NULL;
    *axes = apart ? 2 : 1;
    parts->axis = json_optional(object, "axis");
    kn_status status = json_check_keys(object, keys, LENGTH_OF(keys), error);
    if (status == KN_OK) {
        status = json_require(&parts->coefficients, object, "c", error);
    }
    for (int a = 0; status == KN_OK && a < *axes; a++) {
        status = json_require(parts->knots + a, object, knot_keys[apart + a], error);
        if (status == KN_OK) {
            status = json_require(parts->degree + a, object, degree_keys[apart + a], error);
        }
    }
    const json_value *t = parts->knots[0];
    const json_value *k = parts->degree[0];
    if (status == KN_OK && !apart && t->count >= 2 && t->count <= MAX_AXES &&
        t->items[0].kind == JSON_ARRAY) {
        *axes = (int)t->count; /* NdBSpline */
        for (int a = 0; a < *axes; a++) {
            parts->knots[a] = t->items + a;
            parts->degree[a] = k->count == t->count ? k->items + a : k;
        }
    }
    return status;
}

/* FITPACK pads the coefficients to the length of the knots, and SciPy ignores what is spare. */
static kn_status without_padding(json_value *cut, spline_draft *draft, const json_value *array,
                                 slong count, kn_error *error) {
    kn_status status = json_expect(array, JSON_ARRAY, error);
    if (status == KN_OK && array->count < count) {
        return JSON_FAIL(error, array,
                         "wrong count of coefficients: the knots and the degree need %ld, but "
                         "there are %ld",
                         count, array->count);
    }
    if (status == KN_OK && array->count > count && draft->points.count == 0) {
        text_printf(&draft->entry->remarks,
                    "the last %ld of the %ld coefficients are padding, as in SciPy\n",
                    array->count - count, array->count);
    }
    *cut = *array;
    cut->count = count;
    return status;
}

static kn_status read_by_coordinate(spline_draft *draft, const json_value *c, kn_error *error) {
    draft->dimension = c->count;
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < draft->size[0]; i++) {
        for (slong d = 0; status == KN_OK && d < c->count; d++) {
            json_value row;
            status = without_padding(&row, draft, c->items + d, draft->size[0], error);
            if (status == KN_OK) {
                status = json_append_number(&draft->points, row.items + i, draft->budget, error);
            }
        }
    }
    return status;
}

/* BSpline has a row for each point, and splprep a row for each coordinate. */
static kn_status choose_rows(bool *by_coordinate, spline_draft *draft, const scipy_parts *parts,
                             kn_error *error) {
    const json_value *c = parts->coefficients;
    slong inner = c->count > 0 ? c->items[0].count : 0;
    bool points_fit = c->count == draft->size[0] || c->count == draft->knots[0].count;
    *by_coordinate = inner == draft->size[0] || inner == draft->knots[0].count;
    if (!points_fit || !*by_coordinate || (c->count == 1 && inner == 1)) {
        return KN_OK;
    }
    if (parts->is_list) {
        return JSON_FAIL(
            error, c,
            "ambiguous: the rows of c may be points or coordinates; write {\"t\": ..., "
            "\"c\": ..., \"k\": ..., \"axis\": 0} for points, or \"axis\": 1");
    }
    slong along = 0;
    kn_status status = KN_OK;
    if (parts->axis != NULL) {
        status = json_integer(&along, parts->axis, -1, 1, error);
    } else {
        text_add(&draft->entry->remarks,
                 "the rows of \"c\" are taken as points, as in BSpline; if "
                 "they are coordinates, as from splprep, add \"axis\": 1\n");
    }
    *by_coordinate = along != 0;
    return status;
}

static kn_status read_coefficients(spline_draft *draft, const scipy_parts *parts, kn_error *error) {
    const json_value *c = parts->coefficients;
    bool by_coordinate = false;
    kn_status status = json_expect(c, JSON_ARRAY, error);
    if (status == KN_OK && draft->axes == 1) {
        status = choose_rows(&by_coordinate, draft, parts, error);
    }
    if (status != KN_OK || by_coordinate) {
        return status == KN_OK ? read_by_coordinate(draft, c, error) : status;
    }
    if (draft->axes > 1 && c->count > 0 && c->items[0].kind == JSON_ARRAY) {
        return read_point_grid(draft, c, error);
    }
    json_value cut;
    slong count = draft_point_count(draft);
    status = without_padding(&cut, draft, c, count, error);
    return status == KN_OK ? read_point_list(draft, &cut, error) : status;
}

kn_status read_scipy_form(spline_draft *draft, const json_value *value, kn_error *error) {
    scipy_parts parts = {0};
    int axes = 1;
    const json_value *list = json_member(value, "tck");
    kn_status status = value->kind == JSON_OBJECT && list == NULL
                           ? parts_of_object(&parts, &axes, value, error)
                           : parts_of_list(&parts, &axes, list != NULL ? list : value, error);
    draft->axes = axes;
    draft->may_be_homogeneous = true;
    for (int a = 0; status == KN_OK && a < axes; a++) {
        status = read_axis_of(draft, a, parts.degree[a], parts.knots[a], error);
        draft->size[a] = draft->knots[a].count - draft->degree[a] - 1;
        if (status == KN_OK && draft->size[a] <= draft->degree[a]) {
            return JSON_FAIL(error, parts.knots[a], "too few knots: degree %ld needs at least %ld",
                             draft->degree[a], 2 * draft->degree[a] + 2);
        }
    }
    const json_value *extrapolate = json_member(value, "extrapolate");
    if (extrapolate != NULL && strcmp(extrapolate->text, "periodic") == 0) {
        text_add(&draft->entry->remarks, "it is read on one period, and does not repeat\n");
    }
    return status == KN_OK ? read_coefficients(draft, &parts, error) : status;
}
