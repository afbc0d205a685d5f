/* SciPy's t, c and k: as keys, or as the lists that splrep, splprep and bisplrep return. */
#include "files/readers/scipy.h"

typedef struct {
    const json_value *object; /* NULL for a list */
    const json_value *knots[MAX_AXES];
    const json_value *degree[MAX_AXES];
    const json_value *coefficients;
} scipy_parts;

static kn_status parts_of_list(scipy_parts *parts, spline_draft *draft, const json_value *list,
                               kn_error *error) {
    if (list->count == 2 && list->items[0].count == 3) {
        list = list->items; /* splprep returns (tck, u) */
    }
    if (list->kind != JSON_ARRAY || (list->count != 3 && list->count != 5) ||
        list->items->kind != JSON_ARRAY) {
        return JSON_FAIL(
            error, list,
            "expected a spline: an object, SciPy's [t, c, k] or [tx, ty, c, kx, ky], "
            "or an array of those; for the knots of one B-spline, write {\"t\": [...]}");
    }
    int axes = draft->axes = list->count == 3 ? 1 : 2;
    parts->coefficients = list->items + axes;
    for (int a = 0; a < axes; a++) {
        parts->knots[a] = list->items + a;
        parts->degree[a] = list->items + axes + 1 + a;
    }
    return KN_OK;
}

static kn_status parts_of_object(scipy_parts *parts, spline_draft *draft, const json_value *object,
                                 kn_error *error) {
    parts->object = object;
    TRY(json_require(&parts->coefficients, object, "c", error));
    const json_value *t = json_member(object, "t");
    if (t == NULL) {
        draft->axes = 2;
        TRY(json_require(parts->knots, object, "tx", error));
        TRY(json_require(parts->knots + 1, object, "ty", error));
        TRY(json_require(parts->degree, object, "kx", error));
        return json_require(parts->degree + 1, object, "ky", error);
    }
    const json_value *k = NULL;
    TRY(json_require(&k, object, "k", error));
    TRY(count_axes(draft, t, error));
    bool nested = t->count > 0 && t->items->kind == JSON_ARRAY; /* NdBSpline */
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        parts->knots[a] = nested ? t->items + a : t;
        parts->degree[a] = nested && k->count == t->count ? k->items + a : k;
    }
    return KN_OK;
}

/* As BSpline.basis_element has it: on its whole support, among others whose coefficients are 0. */
static kn_status read_lone_bspline(spline_draft *draft, const json_value *c, kn_error *error) {
    slong p = draft->degree[0] = draft->knots->count - 2;
    TRY(limit_check(draft->budget->bounds, LIMIT_DEGREE, p, "the degree", error));
    TRY(draft_repeat_ends(draft, 0, p, error));
    for (slong i = 0; i < p; i++) { /* the added knots lie 1 beyond the ends */
        fmpq *last = draft->knots->at + draft->knots->count - 1 - i;
        fmpq_sub_si(draft->knots->at + i, draft->knots->at + i, 1);
        fmpq_add_si(last, last, 1);
    }
    TRY(c != NULL ? read_point_list(draft, c, error)
                  : number_list_add_integer(&draft->points, 1, 1, draft->budget, error));
    slong width = draft->dimension = draft->points.count;
    TRY(number_list_add_integer(&draft->points, 0, 2 * p * width, draft->budget, error));
    for (slong i = 0; i < width; i++) {
        fmpq_swap(draft->points.at + i, draft->points.at + p * width + i);
    }
    draft->size[0] = 2 * p + 1;
    text_printf(&draft->entry->remarks, "the %ld knots are those of one B-spline of degree %ld\n",
                p + 2, p);
    return KN_OK;
}

/* get_knots() gives each end once, so get_coeffs() has k - 1 items more. The same counts make a
 * BSpline with 2k spare coefficients, which for k = 1 are FITPACK's padding of zeros. */
static kn_status complete_get_knots(spline_draft *draft, const scipy_parts *parts,
                                    const nested_array *c, kn_error *error) {
    const fmpq *t = draft->knots->at;
    slong count = draft->knots->count;
    slong k = draft->degree[0];
    if (c->dimensions > 1 || k == 0 || count < 2 || c->extent[0] != count + k - 1 ||
        fmpq_equal(t, t + 1) || fmpq_equal(t + count - 2, t + count - 1)) {
        return KN_OK;
    }
    TRY(json_append_numbers(&draft->spare, c->root, draft->budget, error));
    bool is_bspline = json_member(parts->object, "extrapolate") != NULL ||
                      json_member(parts->object, "axis") != NULL;
    bool padded = count >= 2 * k + 2;
    for (slong i = count - k - 1; padded && !is_bspline && i < c->extent[0]; i++) {
        padded = fmpq_is_zero(draft->spare.at + i);
    }
    if (padded && !is_bspline && k > 1) {
        return JSON_FAIL(error, c->root,
                         "ambiguous: the last %ld zeros may be spare, or t may be from "
                         "get_knots(); remove them, or write each end of t %ld times",
                         2 * k, k + 1);
    }
    if (padded) {
        text_printf(
            &draft->entry->remarks,
            "t is taken as all the knots; if it is from get_knots(), write each end %ld times\n",
            k + 1);
        return KN_OK;
    }
    text_add(&draft->entry->remarks,
             "t is taken as get_knots() gives it, with each end only once\n");
    return draft_repeat_ends(draft, 0, k, error);
}

/* The dimension of c along which the points lie. BSpline's argument has them along `axis`, but its
 * attribute along 0, whatever its `axis` says; splprep has them along 1. */
static kn_status choose_axis(int *along, spline_draft *draft, const scipy_parts *parts,
                             const nested_array *c, kn_error *error) {
    slong n = draft->size[0];
    slong padded = draft->knots->count;
    bool rows_fit = c->extent[0] == n || c->extent[0] == padded;
    text *remarks = &draft->entry->remarks;
    TRY(read_axis_key(along, parts->object, c->dimensions, error));
    if (*along > 0 && c->extent[0] >= n) {
        bool is_attribute = *c->root->key == '_' || c->extent[*along] < n ||
                            (rows_fit && c->extent[*along] > padded);
        text_add(remarks, is_attribute ? "\"c\" is taken as BSpline's attribute, whose rows are "
                                         "points whatever \"axis\" says\n"
                                       : "\"c\" is taken as BSpline's argument; if it is the "
                                         "attribute, whose rows are points, write \"axis\": 0\n");
        *along = is_attribute ? 0 : *along;
    }
    if (*along > 0 || (*along == 0 && c->extent[0] >= n)) {
        return KN_OK;
    }
    bool columns_fit = c->dimensions == 2 && (c->extent[1] == n || c->extent[1] == padded);
    *along = columns_fit && !rows_fit;
    if (!columns_fit || c->extent[0] < n || (c->extent[0] == 1 && c->extent[1] == 1)) {
        return KN_OK;
    }
    if (!rows_fit) {
        text_add(remarks, "the rows of c are taken as coordinates, as from splprep; if they are "
                          "points, as in BSpline, give \"axis\": 0\n");
    } else if (parts->object != NULL) {
        text_add(remarks, "the rows of \"c\" are taken as points, as in BSpline; if they are "
                          "coordinates, as from splprep, add \"axis\": 1\n");
    } else {
        return JSON_FAIL(
            error, c->root,
            "ambiguous: the rows of c may be points or coordinates; write {\"t\": ..., "
            "\"c\": ..., \"k\": ..., \"axis\": 0} for points, or \"axis\": 1");
    }
    return KN_OK;
}

static kn_status read_coefficients(spline_draft *draft, const scipy_parts *parts,
                                   const nested_array *c, kn_error *error) {
    bool is_grid = draft->axes > 1 && c->dimensions > 1;
    int count = is_grid ? FLINT_MIN(draft->axes, MAX_AXES) : 1;
    slong all = draft_point_count(draft);
    const slong *needed = is_grid ? draft->size : &all;
    int along = 0;
    TRY(draft->axes == 1 ? choose_axis(&along, draft, parts, c, error) : KN_OK);
    for (int a = 0; a < count; a++) {
        slong found = c->extent[along + a];
        if (found < needed[a] || (is_grid && found > needed[a])) {
            return JSON_FAIL(error, c->root,
                             "wrong count of coefficients%s: the knots and the degree need %ld, "
                             "but there are %ld",
                             is_grid ? draft_along(draft, a) : "", needed[a], found);
        }
        /* FITPACK pads the coefficients to the length of the knots; SciPy ignores what is spare. */
        if (found > needed[a]) {
            text_printf(&draft->entry->remarks,
                        "the last %ld of the %ld coefficients are padding, as in SciPy\n",
                        found - needed[a], found);
        }
    }
    return read_nested_points(draft, c, along, count, needed, error);
}

static kn_status read_parts(spline_draft *draft, const scipy_parts *parts, kn_error *error) {
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        TRY(read_axis_of(draft, a, parts->degree[a], parts->knots[a], error));
    }
    nested_array c;
    TRY(nested_array_of(&c, parts->coefficients, error));
    if (draft->axes == 1 && draft->degree[0] > 0 && draft->knots->count == draft->degree[0] + 2 &&
        c.extent[0] == 1) {
        return read_lone_bspline(draft, c.root, error);
    }
    TRY(draft->axes == 1 ? complete_get_knots(draft, parts, &c, error) : KN_OK);
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        draft->size[a] = draft->knots[a].count - draft->degree[a] - 1;
        if (draft->size[a] <= draft->degree[a]) {
            return JSON_FAIL(error, parts->knots[a], "too few knots: degree %ld needs at least %ld",
                             draft->degree[a], 2 * draft->degree[a] + 2);
        }
    }
    return read_coefficients(draft, parts, &c, error);
}

/* "t" alone, or with the degree that it implies. */
static bool is_bare_knots(const json_value *object) {
    const json_value *t = json_member(object, "t");
    const json_value *k = json_member(object, "k");
    slong degree = 0;
    return json_is(t, JSON_ARRAY) && t->count >= 2 && json_member(object, "c") == NULL &&
           (k == NULL || json_integer(&degree, k, t->count - 2, t->count - 2, NULL) == KN_OK);
}

kn_status read_scipy_form(spline_draft *draft, const json_value *value, kn_error *error) {
    static const char *const keys[] = {"t", "c",           "k",    "tx",    "ty",      "kx", "ky",
                                       "u", "extrapolate", "axis", "class", "comment", NULL};
    const json_value *list = value->kind == JSON_OBJECT ? json_member(value, "tck") : value;
    scipy_parts parts = {0};
    draft->may_be_homogeneous = true;
    TRY(list == NULL ? check_form_keys(draft, value, keys, NULL, error) : KN_OK);
    if (list == NULL && is_bare_knots(value)) {
        TRY(json_append_numbers(draft->knots, json_member(value, "t"), draft->budget, error));
        TRY(read_lone_bspline(draft, NULL, error));
    } else {
        TRY(list == NULL ? parts_of_object(&parts, draft, value, error)
                         : parts_of_list(&parts, draft, list, error));
        TRY(read_parts(draft, &parts, error));
    }
    return apply_extrapolate(draft, value, error);
}
