/* Tells the forms of JSON apart by their keys. */
#include "files/readers/json_forms.h"
#include "files/readers/readers.h"
#include "number/memory.h"

typedef struct {
    const char *key;
    const char *format;
    json_form *read;
} form_sign;

static form_sign form_of(const json_value *value) {
    /* The first key that the object has decides. */
    static const form_sign signs[] = {
        {"points", "Knotary JSON", read_own_form},
        {"knotvector", "geomdl JSON", read_geomdl_form},
        {"knotvector_u", "geomdl JSON", read_geomdl_form},
        {"controlPoints", "verb JSON", read_verb_form},
        {"knots", "Knotary JSON", read_own_form},
        {"t", "SciPy JSON", read_scipy_form},
        {"tx", "SciPy JSON", read_scipy_form},
        {"tck", "SciPy JSON", read_scipy_form},
    };
    if (value->kind == JSON_ARRAY) {
        return signs[LENGTH_OF(signs) - 1];
    }
    if (json_member(value, "knots") == NULL &&
        (json_member(value, "denominator") != NULL || json_member(value, "numerators") != NULL)) {
        return (form_sign){NULL, "Knotary JSON", read_rational_form};
    }
    if (json_member(value, "x") != NULL && json_member(value, "c") != NULL &&
        json_member(value, "t") == NULL) {
        return (form_sign){NULL, "SciPy JSON", read_ppoly_form};
    }
    if (json_member(value, "dimension") != NULL && json_member(value, "control_points") != NULL &&
        json_member(value, "knots") != NULL) {
        return (form_sign){NULL, "tinyspline JSON", read_tinyspline_form};
    }
    for (slong i = 0; i < LENGTH_OF(signs); i++) {
        if (json_member(value, signs[i].key) != NULL) {
            return signs[i];
        }
    }
    return signs[0];
}

/* The result of `split` has its spline under one key, and verb's objects under another. */
static const json_value *unwrapped(const json_value *value) {
    const json_value *inner = json_member(value, "spline");
    inner = inner != NULL ? inner : json_member(value, "_data");
    return json_is(inner, JSON_OBJECT) && json_member(value, "knots") == NULL ? inner : value;
}

static kn_status read_one(spline_catalogue *catalogue, const json_value *value, slong id,
                          kn_error *error) {
    value = unwrapped(value);
    form_sign form = form_of(value);
    catalogue->format = form.format;
    spline_draft draft = draft_for(catalogue, catalogue_add(catalogue, id));
    kn_status status = form.read(&draft, value, error);
    return catalogue->has_ids ? draft_settle(&draft, status, NULL, 0, error)
                              : draft_finish(&draft, status, error);
}

/* SciPy's lists begin with an array of numbers, and splprep's result has one second. */
static bool is_list_of_splines(const json_value *root) {
    if (root->kind != JSON_ARRAY) {
        return false;
    }
    for (slong i = 0; i < root->count; i++) {
        const json_value *item = root->items + i;
        if (item->kind != JSON_OBJECT && (item->count == 0 || item->items[0].kind != JSON_ARRAY)) {
            return false;
        }
    }
    return true;
}

kn_status read_json_value(spline_catalogue *catalogue, const json_value *root, kn_error *error) {
    const json_value *shape = json_member(root, "shape");
    const json_value *list = is_list_of_splines(root) ? root : NULL;
    if (json_is(shape, JSON_OBJECT)) {
        catalogue->format = "geomdl JSON";
        TRY(json_require(&list, shape, "data", error));
        TRY(json_expect(list, JSON_ARRAY, error));
    }
    catalogue->has_ids = list != NULL;
    if (list == NULL) {
        return read_one(catalogue, root, 1, error);
    }
    for (slong i = 0; i < list->count; i++) {
        const json_value *type = json_member(list->items + i, "type");
        if (json_member(list->items + i, "degree_w") != NULL) {
            catalogue_skip(catalogue, "volume");
        } else if (shape != NULL && type != NULL && strcmp(type->text, "spline") != 0) {
            catalogue_skip(catalogue, type->text);
        } else {
            TRY(read_one(catalogue, list->items + i, i + 1, error));
        }
    }
    return KN_OK;
}

static kn_status read_json(spline_catalogue *catalogue, char *content, size_t length,
                           kn_error *error) {
    json_value *root = NULL;
    TRY(json_parse_decoded(&root, content, length, catalogue->budget.bounds, error));
    kn_status status = read_json_value(catalogue, root, error);
    json_free(root);
    return status;
}

static bool is_tck(const json_value *list) {
    return (list->count == 3 || list->count == 5) && list->items[0].count > 1 &&
           list->items[1].kind == JSON_ARRAY && list->items[list->count - 1].kind != JSON_ARRAY;
}

bool json_is_table(const char *content, size_t length) {
    json_value *root = NULL;
    if (strchr(content, '{') != NULL) {
        return false;
    }
    bool is_spline = json_parse_decoded(&root, content, length, NULL, NULL) == KN_OK &&
                     root->count > 0 && (is_tck(root) || is_tck(root->items));
    json_free(root);
    return !is_spline;
}

/* A comment may come first. */
static bool recognises_json(const char *content) {
    content += strspn(content, " \t\n");
    while (*content == '#' || strncmp(content, "//", 2) == 0 || strncmp(content, "```", 3) == 0) {
        content = content + length_until(content, '\n');
        content += strspn(content, " \t\n");
    }
    return *content == '{' || *content == '[' || strncmp(content, "/*", 2) == 0;
}

const spline_reader json_reader = {"JSON", recognises_json, read_json, NULL};
