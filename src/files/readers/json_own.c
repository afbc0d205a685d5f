/* Knotary's own spline file. */
#include "files/readers/json_forms.h"
#include "files/weight_functions_json.h"
#include "number/memory.h"

enum { FILE_VERSION = 1 };

/* The last two make an audit's request a spline file too. */
static const char *const keys[] = {"degree",           "order",   "knots",    "multiplicities",
                                   "points",           "weights", "periodic", "shape_parameters",
                                   "weight_functions", "version", "comment",  "at",
                                   "derivative"};

static kn_status check_version(const json_value *object, kn_error *error) {
    const json_value *given = json_optional(object, "version");
    slong version = FILE_VERSION;
    kn_status status = given != NULL ? json_integer(&version, given, 1, WORD_MAX, error) : KN_OK;
    if (status == KN_OK && version > FILE_VERSION) {
        return JSON_FAIL(error, given,
                         "this Knotary reads version %d of the spline file; version %ld needs a "
                         "later one",
                         FILE_VERSION, version);
    }
    return status;
}

/* On a surface, a value is a pair, or a single number or truth value for both axes. */
static kn_status along(const json_value **part, const json_value *value, int axes, int a,
                       kn_error *error) {
    *part = value;
    if (!json_is(value, JSON_ARRAY)) {
        return KN_OK;
    }
    if (value->count != axes) {
        return JSON_FAIL(error, value, "expected %s, but found an array of %ld",
                         axes == 2 ? "a pair, for u and v"
                                   : "one value, since \"knots\" is that of a curve",
                         value->count);
    }
    *part = value->items + a;
    return KN_OK;
}

static kn_status read_degree(spline_draft *draft, const json_value *object, int a,
                             kn_error *error) {
    static const char *const names[] = {"degree", "order"};
    draft->degree[a] = -1;
    for (slong extra = 0; extra < LENGTH_OF(names); extra++) {
        const json_value *value = json_optional(object, names[extra]);
        if (value == NULL) {
            continue;
        }
        slong given = 0;
        kn_status status = along(&value, value, draft->axes, a, error);
        if (status == KN_OK && value->kind == JSON_NULL) {
            continue; /* an axis with weight functions */
        }
        if (status == KN_OK) {
            status = json_integer(&given, value, extra, DRAFT_MOST, error);
        }
        if (status != KN_OK) {
            return status;
        }
        if (draft->degree[a] >= 0 && given - extra != draft->degree[a]) {
            return JSON_FAIL(error, value, "it is %ld, but must be the degree, %ld, plus 1", given,
                             draft->degree[a]);
        }
        draft->degree[a] = given - extra;
    }
    const json_value *functions = json_optional(object, "weight_functions");
    kn_status status = KN_OK;
    if (functions != NULL) {
        status = json_weight_functions(draft->functions + a, draft->degree + a, functions,
                                       draft->axes, a, draft->budget->bounds, error);
    }
    if (status == KN_OK && draft->degree[a] < 0) {
        return JSON_FAIL(error, object, "the key \"degree\" (or \"order\") is missing");
    }
    return status;
}

static kn_status read_multiplicities(spline_draft *draft, const json_value *value, int a,
                                     kn_error *error) {
    number_list times = {0};
    kn_status status = draft->axes == 2 ? along(&value, value, 2, a, error) : KN_OK;
    if (status == KN_OK) {
        status = json_append_numbers(&times, value, draft->budget, error);
    }
    if (status == KN_OK) {
        status = draft_repeat_knots(draft, a, &times, error);
        if (status != KN_OK) {
            json_place(error, value);
        }
    }
    number_list_free(&times);
    return status;
}

static kn_status read_axis(spline_draft *draft, const json_value *object, const json_value *knots,
                           int a, kn_error *error) {
    const json_value *multiplicities = json_optional(object, "multiplicities");
    const json_value *periodic = json_optional(object, "periodic");
    kn_status status = read_degree(draft, object, a, error);
    if (status == KN_OK && draft->axes == 2) {
        status = along(&knots, knots, 2, a, error);
    }
    if (status == KN_OK) {
        status = json_append_numbers(draft->knots + a, knots, draft->budget, error);
    }
    if (status == KN_OK && multiplicities != NULL) {
        status = read_multiplicities(draft, multiplicities, a, error);
    }
    if (status == KN_OK && periodic != NULL) {
        status = along(&periodic, periodic, draft->axes, a, error);
        if (status == KN_OK) {
            status = json_boolean(draft->periodic + a, periodic, error);
        }
    }
    return status;
}

/* Casciola, section 4: p_i = w_i / w_{i+1}, which with w_0 = 1 gives the weights. */
static kn_status read_shape_parameters(spline_draft *draft, const json_value *value,
                                       kn_error *error) {
    if (draft->axes > 1 || draft->periodic[0] || draft->weights.count > 0) {
        return JSON_FAIL(error, value,
                         "they stand in place of \"weights\", on a curve that is not periodic");
    }
    slong points =
        draft->size[0] > 0 ? draft->size[0] : draft->knots[0].count - draft->degree[0] - 1;
    number_list ratios = {0};
    kn_status status = json_append_numbers(&ratios, value, draft->budget, error);
    if (status == KN_OK && ratios.count != points - 1) {
        status = JSON_FAIL(error, value, "%ld points need %ld of them, but there are %ld", points,
                           points - 1, ratios.count);
    }
    fmpq_t weight;
    fmpq_init(weight);
    fmpq_one(weight);
    for (slong i = 0; status == KN_OK && i < points; i++) {
        status = number_list_add(&draft->weights, weight, 1, draft->budget, error);
        if (i < ratios.count && fmpq_is_zero(ratios.at + i)) {
            status = JSON_FAIL(error, value->items + i, "a ratio of two weights cannot be 0");
        } else if (i < ratios.count) {
            fmpq_div(weight, weight, ratios.at + i);
        }
    }
    fmpq_clear(weight);
    number_list_free(&ratios);
    draft->size[0] = points;
    return status;
}

kn_status read_own_form(spline_draft *draft, const json_value *value, kn_error *error) {
    const json_value *knots = NULL;
    kn_status status = check_version(value, error);
    if (status == KN_OK) {
        status = json_check_keys(value, keys, LENGTH_OF(keys), error);
    }
    if (status == KN_OK) {
        status = json_require(&knots, value, "knots", error);
    }
    if (status != KN_OK) {
        return status;
    }
    int axes = knots->count > 0 && knots->items[0].kind == JSON_ARRAY ? 2 : 1;
    draft->axes = axes;
    draft->may_be_homogeneous = draft->may_lack_outer_knots = draft->has_directions = true;
    for (int a = 0; status == KN_OK && a < axes; a++) {
        status = read_axis(draft, value, knots, a, error);
    }
    if (status == KN_OK && json_optional(value, "points") != NULL) {
        status = read_point_grid(draft, json_member(value, "points"), axes, error);
    }
    if (status == KN_OK && json_optional(value, "weights") != NULL) {
        status = read_weight_grid(draft, json_member(value, "weights"), axes, error);
    }
    if (status == KN_OK && json_optional(value, "shape_parameters") != NULL) {
        status = read_shape_parameters(draft, json_member(value, "shape_parameters"), error);
    }
    return status;
}
