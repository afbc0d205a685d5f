/* Knotary's own spline file. */
#include "files/readers/json_forms.h"
#include "files/weight_functions_json.h"
#include "number/memory.h"

enum { FILE_VERSION = 1 };

static const char *const keys[] = {"degree",           "order",   "knots",    "multiplicities",
                                   "points",           "weights", "periodic", "shape_parameters",
                                   "weight_functions", "version", "comment",  NULL};

/* A request is a spline file too. Whoever serves it names its arguments as further keys. */
static const char *const *ignored_keys(const spline_draft *draft, const json_value *object) {
    static const char *const of_evaluation[] = {"at", "derivative", "unwrapped", NULL};
    static const char *const of_operations[] = {
        "operation", "at",    "derivative", "along", "knot",      "times", "by",
        "interval",  "value", "level",      "point", "unwrapped", NULL};
    if (json_member(object, "operation") == NULL) {
        return of_evaluation;
    }
    return draft->catalogue->further_keys == NULL ? of_operations : NULL;
}

static kn_status check_version(const json_value *given, kn_error *error) {
    slong version = FILE_VERSION;
    TRY(given != NULL ? json_integer(&version, given, 1, WORD_MAX, error) : KN_OK);
    if (version > FILE_VERSION) {
        return JSON_FAIL(error, given,
                         "this Knotary reads version %d of the spline file; version %ld needs a "
                         "later one",
                         FILE_VERSION, version);
    }
    return KN_OK;
}

/* The part of a member that concerns the axis, or NULL. A single number or truth value serves all
 * axes. A member that `is_list` has a list for each axis, which on a curve stands alone. */
static kn_status along(const json_value **part, const spline_draft *draft, const json_value *object,
                       const char *key, bool is_list, int a, kn_error *error) {
    static const char *const expected[1 + MAX_AXES] = {
        NULL, "one value, since \"knots\" is that of a curve", "a pair, for u and v",
        "three, for u, v and w"};
    const json_value *value = *part = json_optional(object, key);
    if (!json_is(value, JSON_ARRAY) || (is_list && draft->axes == 1)) {
        return KN_OK;
    }
    if (value->count != draft->axes) {
        return JSON_FAIL(error, value, "expected %s, but found an array of %ld",
                         expected[draft->axes], value->count);
    }
    *part = value->items + a;
    return KN_OK;
}

static kn_status read_degree(spline_draft *draft, const json_value *object, int a,
                             kn_error *error) {
    static const char *const names[] = {"degree", "order"};
    const json_value *value = NULL;
    draft->degree[a] = -1;
    for (slong extra = 0; extra < LENGTH_OF(names); extra++) {
        TRY(along(&value, draft, object, names[extra], false, a, error));
        if (value == NULL || value->kind == JSON_NULL) {
            continue;
        }
        slong given = 0;
        TRY(json_integer(&given, value, extra, DRAFT_MOST, error));
        if (draft->degree[a] >= 0 && given - extra != draft->degree[a]) {
            return JSON_FAIL(error, value, "it is %ld, but must be the degree, %ld, plus 1", given,
                             draft->degree[a]);
        }
        draft->degree[a] = given - extra;
    }
    TRY(along(&value, draft, object, "weight_functions", true, a, error));
    if (value != NULL && draft->axes > 1 && value == json_member(object, "weight_functions")) {
        return JSON_FAIL(error, value, "a %s needs an array, with an item for each axis",
                         spline_kinds[draft->axes]);
    }
    if (value != NULL && value->kind != JSON_NULL) {
        TRY(json_weight_functions(draft->functions + a, draft->degree + a, value,
                                  draft->budget->bounds, error));
    }
    if (draft->degree[a] < 0) {
        return JSON_FAIL(error, object, "the key \"degree\" (or \"order\") is missing");
    }
    return KN_OK;
}

static kn_status read_axis(spline_draft *draft, const json_value *object, int a, kn_error *error) {
    const json_value *part = NULL;
    TRY(read_degree(draft, object, a, error));
    TRY(along(&part, draft, object, "knots", true, a, error));
    TRY(json_append_numbers(draft->knots + a, part, draft->budget, error));
    TRY(along(&part, draft, object, "multiplicities", true, a, error));
    if (part != NULL) {
        TRY(json_append_numbers(&draft->multiplicities, part, draft->budget, error));
        TRY(json_placed(draft_repeat_knots(draft, a, error), part, error));
    }
    TRY(along(&part, draft, object, "periodic", false, a, error));
    return part != NULL ? json_boolean(draft->periodic + a, part, error) : KN_OK;
}

/* Casciola, section 4: p_i = w_i / w_{i+1}, which with w_0 = 1 gives the weights. */
static kn_status read_shape_parameters(spline_draft *draft, const json_value *value,
                                       kn_error *error) {
    if (draft->axes > 1 || draft->periodic[0] || draft->weights.count > 0) {
        return JSON_FAIL(error, value,
                         "they stand in place of \"weights\", on a curve that is not periodic");
    }
    if (draft->size[0] == 0) {
        draft->size[0] = draft->knots[0].count - draft->degree[0] - 1;
    }
    TRY(number_list_add_integer(&draft->weights, 1, 1, draft->budget, error));
    TRY(json_append_numbers(&draft->weights, value, draft->budget, error));
    if (draft->weights.count != draft->size[0]) {
        return JSON_FAIL(error, value, "%ld points need %ld of them, but there are %ld",
                         draft->size[0], draft->size[0] - 1, value->count);
    }
    for (slong i = 0; i < value->count; i++) {
        fmpq *next = draft->weights.at + i + 1;
        if (fmpq_is_zero(next)) {
            return JSON_FAIL(error, value->items + i, "a ratio of two weights cannot be 0");
        }
        fmpq_div(next, next - 1, next);
        TRY(budget_spend(draft->budget, next, 1, error));
    }
    return KN_OK;
}

kn_status read_own_form(spline_draft *draft, const json_value *value, kn_error *error) {
    const json_value *knots = NULL;
    TRY(check_version(json_optional(value, "version"), error));
    TRY(check_form_keys(draft, value, keys, ignored_keys(draft, value), error));
    TRY(json_require(&knots, value, "knots", error));
    TRY(knots->kind == JSON_NULL ? json_expect(knots, JSON_ARRAY, error) : KN_OK);
    TRY(count_axes(draft, knots, error));
    if (draft->axes == 1 && knots->count == 1 && knots->items->kind == JSON_ARRAY) {
        return JSON_FAIL(error, knots, "a curve has one array of numbers, not an array of arrays");
    }
    draft->may_be_homogeneous = draft->may_lack_outer_knots = draft->has_directions = true;
    for (int a = 0; a < FLINT_MIN(draft->axes, MAX_AXES); a++) {
        TRY(read_axis(draft, value, a, error));
    }
    const json_value *points = json_optional(value, "points");
    const json_value *weights = json_optional(value, "weights");
    const json_value *ratios = json_optional(value, "shape_parameters");
    TRY(points != NULL ? read_point_grid(draft, points, error) : KN_OK);
    TRY(weights != NULL ? read_weight_grid(draft, weights, error) : KN_OK);
    return ratios != NULL ? read_shape_parameters(draft, ratios, error) : KN_OK;
}
