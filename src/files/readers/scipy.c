#include "files/readers/scipy.h"

kn_status nested_array_of(nested_array *array, const json_value *root, kn_error *error) {
    TRY(json_expect(root, JSON_ARRAY, error));
    *array = (nested_array){.root = root};
    for (const json_value *item = root; item->kind == JSON_ARRAY; item = item->items) {
        if (item->count == 0 || array->dimensions == MOST_DIMENSIONS) {
            return JSON_FAIL(error, item, "the array of coefficients is %s",
                             item->count == 0 ? "empty" : "nested too deeply");
        }
        array->extent[array->dimensions++] = item->count;
    }
    return KN_OK;
}

kn_status read_axis_key(int *along, const json_value *object, int places, kn_error *error) {
    const json_value *given = json_optional(object, "axis");
    slong value = 0;
    /* An object keeps the axis of the data that it was made from, which had no fewer dimensions. */
    TRY(given != NULL ? json_integer(&value, given, -places, FLINT_MAX(places - 1, 1), error)
                      : KN_OK);
    *along = given == NULL ? -1 : (int)((value + places) % places);
    return KN_OK;
}

/* `spare` is the dimension that may be longer than the first item's, or shorter; or -1. */
static kn_status read_item(spline_draft *draft, const nested_array *array, const slong *index,
                           int spare, kn_error *error) {
    const json_value *item = array->root;
    for (int d = 0; d < array->dimensions; d++) {
        TRY(json_expect(item, JSON_ARRAY, error));
        if (d == spare ? item->count <= index[d] : item->count != array->extent[d]) {
            return JSON_FAIL(error, item, "this array has %ld items, but the first like it has %ld",
                             item->count, array->extent[d]);
        }
        item = item->items + index[d];
    }
    return json_append_number(&draft->points, item, draft->budget, error);
}

kn_status read_nested_points(spline_draft *draft, const nested_array *array, int first, int count,
                             const slong *needed, kn_error *error) {
    slong points = 1;
    draft->dimension = 1;
    for (int d = 0; d < array->dimensions; d++) {
        if (d < first || d >= first + count) {
            draft->dimension = saturating_product(draft->dimension, array->extent[d]);
        } else {
            points = saturating_product(points, needed[d - first]);
        }
    }
    for (slong n = 0; n < saturating_product(points, draft->dimension); n++) {
        slong index[MOST_DIMENSIONS];
        slong rest[] = {n % draft->dimension, n / draft->dimension};
        for (int d = array->dimensions - 1; d >= 0; d--) {
            bool of_points = d >= first && d < first + count;
            slong extent = of_points ? needed[d - first] : array->extent[d];
            index[d] = rest[of_points] % extent;
            rest[of_points] /= extent;
        }
        TRY(read_item(draft, array, index, count == 1 ? first : -1, error));
    }
    return KN_OK;
}

kn_status apply_extrapolate(spline_draft *draft, const json_value *object, kn_error *error) {
    const json_value *given = json_optional(object, "extrapolate");
    bool extends = false;
    if (given == NULL || json_boolean(&extends, given, NULL) == KN_OK) {
        return KN_OK;
    }
    if (!json_same_word(given->text, "periodic")) {
        return JSON_FAIL(error, given, "expected true, false or \"periodic\"");
    }
    if (draft->axes > 1) {
        text_add(&draft->entry->remarks,
                 "only SciPy's curves repeat, so \"periodic\" is not applied\n");
        return KN_OK;
    }
    text_add(&draft->entry->remarks,
             "it is periodic, so its points and basis functions are not numbered as in \"c\"\n");
    return draft_make_periodic(draft, error);
}
