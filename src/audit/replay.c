#include "audit/replay.h"

#include "text/json/documents.h"
#include "number/memory.h"

typedef struct {
    case_list *list;
    number_format format;
    const limits *bounds;
} request_reader;

void case_list_clear(case_list *list) {
    for (slong i = 0; i < list->count; i++) {
        case_clear(list->cases + i);
    }
    flint_free(list->cases);
    *list = (case_list){0};
}

/* The lengths of an array and of its first items, down to `most` levels. Returns its depth. */
static int shape_of(slong *lengths, const json_value *value, int most) {
    int depth = 0;
    for (; json_is(value, JSON_ARRAY) && value->count > 0 && depth < most; value = value->items) {
        lengths[depth++] = value->count;
    }
    return depth;
}

static kn_status read_level(number_list *numbers, const json_value *value, const slong *lengths,
                            int depth, number_budget *budget, kn_error *error) {
    if (depth == 0) {
        return json_append_number(numbers, value, budget, error);
    }
    if (!json_is(value, JSON_ARRAY) || value->count != lengths[0]) {
        return JSON_FAIL(error, value, "expected an array of %ld, like the first", lengths[0]);
    }
    for (slong i = 0; i < value->count; i++) {
        TRY(read_level(numbers, value->items + i, lengths + 1, depth - 1, budget, error));
    }
    return KN_OK;
}

/* A rectangular array of `depth` levels, or up to `most`. Lengths past its depth are left alone. */
static kn_status read_block(double **block, slong *lengths, const json_value *value, int depth,
                            int most, const request_reader *self, kn_error *error) {
    int found = shape_of(lengths, value, most);
    if (found < depth) {
        return JSON_FAIL(error, value, "expected an array of %s",
                         depth == 1 ? "numbers" : "arrays");
    }
    number_list numbers = {0};
    kn_status status = read_level(&numbers, value, lengths, found,
                                  &(number_budget){.bounds = self->bounds}, error);
    *block = allocate(numbers.count, sizeof(double));
    for (slong i = 0; i < numbers.count; i++) {
        (*block)[i] = round_binary(numbers.at + i, self->format) + 0.0;
        if (!isfinite((*block)[i])) {
            status = JSON_FAIL(error, value, "a number overflows");
        }
    }
    number_list_free(&numbers);
    return status;
}

static kn_status member_along(const json_value **part, const json_value *request, const char *key,
                              int axes, int a, kn_error *error) {
    TRY(json_require(part, request, key, error));
    if (axes > 1 && (!json_is(*part, JSON_ARRAY) || (*part)->count != axes)) {
        return JSON_FAIL(error, *part, "expected an array of %d, one for each axis", axes);
    }
    *part = axes > 1 ? (*part)->items + a : *part;
    return KN_OK;
}

static kn_status read_axis(audit_case *c, int a, const json_value *request,
                           const request_reader *self, kn_error *error) {
    case_axis *along = c->axis + a;
    const json_value *value = NULL;
    slong most = limit_of(self->bounds, LIMIT_DEGREE);
    slong count = 0;
    TRY(member_along(&value, request, "degree", c->axes, a, error));
    TRY(json_integer(&along->degree, value, 0, most, error));
    if (json_optional(request, "derivative") != NULL) {
        TRY(member_along(&value, request, "derivative", c->axes, a, error));
        TRY(json_integer(&along->derivative, value, 0, most, error));
    }
    TRY(member_along(&value, request, "knots", c->axes, a, error));
    TRY(read_block(&along->knots, &count, value, 1, 1, self, error));
    if (count != case_knot_count(along)) {
        return JSON_FAIL(error, value, "%ld points of degree %ld need %ld knots, but there are %ld",
                         along->points, along->degree, case_knot_count(along), count);
    }
    return KN_OK;
}

static kn_status read_spline(audit_case *c, const json_value *request, const request_reader *self,
                             kn_error *error) {
    const json_value *value = NULL;
    slong grid[MAX_AXES + 1] = {1, 1, 1, 1};
    slong of_weights[MAX_AXES] = {0};
    TRY(json_require(&value, request, "points", error));
    TRY(read_block(&c->points, grid, value, c->axes, c->axes + 1, self, error));
    c->dimension = grid[c->axes];
    for (int a = 0; a < c->axes; a++) {
        c->axis[a].points = grid[a];
        TRY(read_axis(c, a, request, self, error));
    }
    value = json_optional(request, "weights");
    if (value != NULL) {
        TRY(read_block(&c->weights, of_weights, value, c->axes, c->axes, self, error));
        if (memcmp(grid, of_weights, (size_t)c->axes * sizeof(slong)) != 0) {
            return JSON_FAIL(error, value, "there must be one weight for each point");
        }
    }
    kn_spline *spline = NULL;
    kn_status status = case_spline(&spline, c, error);
    spline_free(spline);
    return status == KN_OK ? KN_OK : (json_place(error, request), status);
}

kn_status json_request(audit_case *c, const json_value *request, number_format format,
                       const limits *bounds, kn_error *error) {
    const request_reader *self = &(request_reader){NULL, format, bounds};
    /* The last four are what `vectors` adds. */
    static const char *const keys[] = {"degree", "knots",      "points",  "weights",
                                       "at",     "derivative", "comment", "index",
                                       "family", "flags",      "values"};
    const json_value *value = json_member(request, "degree");
    *c = (audit_case){.axes = json_is(value, JSON_ARRAY) ? 2 : 1};
    slong shape[2] = {0, 1};
    int depth = 1 + (c->axes > 1);
    TRY(json_check_keys(request, keys, LENGTH_OF(keys), error));
    TRY(read_spline(c, request, self, error));
    TRY(json_require(&value, request, "at", error));
    TRY(read_block(&c->at, shape, value, depth, depth, self, error));
    if (shape[1] != c->axes) {
        return JSON_FAIL(error, value, "a parameter has one number for each axis");
    }
    c->count = shape[0];
    return case_is_valid(c) ? KN_OK
                            : JSON_FAIL(error, value, "a parameter lies outside the domain");
}

static kn_status read_document(const request_reader *self, const json_value *root,
                               kn_error *error) {
    case_list *list = self->list;
    const json_value *failures = json_member(root, "failures");
    const json_value *all = failures != NULL ? failures : json_member(root, "cases");
    all = json_is(root, JSON_ARRAY) ? root : all;
    TRY(all != NULL ? json_expect(all, JSON_ARRAY, error) : KN_OK);
    for (slong i = 0; i < (all != NULL ? all->count : 1); i++) {
        const json_value *request = all != NULL ? all->items + i : root;
        TRY(failures != NULL ? json_require(&request, request, "case", error) : KN_OK);
        list->cases = reserve(list->cases, &list->capacity, list->count + 1, sizeof(audit_case));
        TRY(json_request(list->cases + list->count++, request, self->format, self->bounds, error));
    }
    return KN_OK;
}

static kn_status read_and_free(void *self, json_value *root, kn_error *error) {
    kn_status status = read_document(self, root, error);
    json_free(root);
    return status;
}

kn_status read_requests(case_list *list, text_source *input, number_format format,
                        const limits *bounds, kn_error *error) {
    request_reader self = {list, format, bounds};
    char *bytes = NULL;
    size_t length = 0;
    TRY(source_whole(&bytes, &length, input, error));
    TRY_AT(json_each_document(bytes, length, bounds, read_and_free, &self, error), error, "%s",
           source_name(input));
    return list->count > 0 ? KN_OK
                           : FAIL(error, KN_INVALID, "%s: it holds no request", source_name(input));
}
