/* The JSON of geomdl, tinyspline and verb. */
#include "files/readers/json_forms.h"
#include "number/memory.h"

/* The keys of a curve's axis, then those of a surface's two. */
typedef const char *const axis_keys[3];

/* A surface is told by its key for the degree along u. */
static kn_status read_axes(spline_draft *draft, const json_value *object, axis_keys degree_keys,
                           axis_keys knot_keys, kn_error *error) {
    int axes = json_member(object, degree_keys[1]) != NULL ? 2 : 1;
    draft->axes = axes;
    for (int a = 0; a < axes; a++) {
        const json_value *degree = NULL;
        const json_value *knots = NULL;
        TRY(json_require(&degree, object, degree_keys[axes - 1 + a], error));
        TRY(json_require(&knots, object, knot_keys[axes - 1 + a], error));
        TRY(read_axis_of(draft, a, degree, knots, error));
    }
    return KN_OK;
}

static kn_status read_count(slong *count, const json_value *object, const char *key,
                            kn_error *error) {
    const json_value *value = NULL;
    TRY(json_require(&value, object, key, error));
    return json_integer(count, value, 1, DRAFT_MOST, error);
}

static kn_status read_geomdl_net(spline_draft *draft, const json_value *net, kn_error *error) {
    static const char *const keys[] = {"points", "weights"};
    const json_value *points = NULL;
    TRY(json_check_keys(net, keys, LENGTH_OF(keys), error));
    TRY(json_require(&points, net, "points", error));
    TRY(read_point_list(draft, points, error));
    if (draft->axes == 1) {
        draft->size[0] = points->count;
    }
    const json_value *weights = json_optional(net, "weights");
    return weights != NULL ? json_append_numbers(&draft->weights, weights, draft->budget, error)
                           : KN_OK;
}

kn_status read_geomdl_form(spline_draft *draft, const json_value *value, kn_error *error) {
    if (json_member(value, "degree_w") != NULL) {
        return JSON_FAIL(
            error, value,
            "geomdl's volumes are not read; those of g2, of SciPy and of the spline file are");
    }
    TRY(read_axes(draft, value, (axis_keys){"degree", "degree_u", "degree_v"},
                  (axis_keys){"knotvector", "knotvector_u", "knotvector_v"}, error));
    if (draft->axes > 1) {
        TRY(read_count(draft->size, value, "size_u", error));
        TRY(read_count(draft->size + 1, value, "size_v", error));
    }
    const json_value *net = NULL;
    TRY(json_require(&net, value, "control_points", error));
    if (json_member(value, "weights") != NULL) {
        return JSON_FAIL(error, json_member(value, "weights"),
                         "in geomdl's files it belongs inside \"control_points\"");
    }
    const json_value *name = json_member(value, "name");
    if (name != NULL) {
        entry_set_name(draft->entry, name->text, strlen(name->text));
    }
    if (json_optional(value, "trims") != NULL) {
        const json_value *trims = json_member(json_member(value, "trims"), "data");
        for (slong i = 0; trims != NULL && i < trims->count; i++) {
            catalogue_skip(draft->catalogue, "trimming curve");
        }
        text_add(&draft->entry->remarks, "the file trims it, but it is read whole\n");
    }
    return read_geomdl_net(draft, net, error);
}

kn_status read_tinyspline_form(spline_draft *draft, const json_value *value, kn_error *error) {
    static const char *const keys[] = {"degree", "dimension", "control_points",
                                       "knots",  "comment",   NULL};
    const json_value *degree = NULL;
    TRY(check_form_keys(draft, value, keys, NULL, error));
    TRY(json_require(&degree, value, "degree", error));
    TRY(read_axis_of(draft, 0, degree, json_member(value, "knots"), error));
    TRY(read_count(&draft->dimension, value, "dimension", error));
    TRY(json_append_numbers(&draft->points, json_member(value, "control_points"), draft->budget,
                            error));
    draft->size[0] = draft->points.count / draft->dimension;
    draft->may_be_homogeneous = true;
    if (draft->dimension > 1 && !draft->catalogue->options.homogeneous) {
        text_add(&draft->entry->remarks, "tinyspline does not mark a rational spline; if the last "
                                         "coordinate is a weight, give --homogeneous\n");
    }
    return KN_OK;
}

/* verb's data multiplies points by weights. A weight that is not positive suggests that another
 * program wrote the file, with plain points under the same key. */
static kn_status take_as_homogeneous(spline_draft *draft, const json_value *points,
                                     kn_error *error) {
    draft->homogeneous = true;
    if (draft->catalogue->options.homogeneous) {
        return KN_OK;
    }
    for (slong i = draft->dimension - 1; i < draft->points.count; i += draft->dimension) {
        if (fmpq_sgn(draft->points.at + i) <= 0) {
            return JSON_FAIL(error, points,
                             "ambiguous: in verb the last coordinate is a weight, but here one is "
                             "%s; give --homogeneous, or rename the key \"points\"",
                             excerpt_of_rational(draft->points.at + i).text);
        }
    }
    text_add(&draft->entry->remarks, "the last coordinate of \"controlPoints\" is taken as a "
                                     "weight that multiplies the others, as in verb\n");
    return KN_OK;
}

kn_status read_verb_form(spline_draft *draft, const json_value *value, kn_error *error) {
    static const char *const keys[] = {"degree", "degreeU", "degreeV",       "knots",   "knotsU",
                                       "knotsV", "weights", "controlPoints", "comment", NULL};
    const json_value *points = NULL;
    const json_value *weights = json_optional(value, "weights");
    TRY(check_form_keys(draft, value, keys, NULL, error));
    TRY(read_axes(draft, value, (axis_keys){"degree", "degreeU", "degreeV"},
                  (axis_keys){"knots", "knotsU", "knotsV"}, error));
    TRY(json_require(&points, value, "controlPoints", error));
    TRY(read_point_grid(draft, points, error));
    draft->may_be_homogeneous = draft->may_lack_outer_knots = true;
    if (weights != NULL) {
        return read_weight_grid(draft, weights, error);
    }
    /* Spelt control_points, the key is not verb's. */
    return strpbrk(points->key, "_- ") != NULL ? KN_OK : take_as_homogeneous(draft, points, error);
}
