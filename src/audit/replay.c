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

/* The numbers of a rectangular array of any depth up to 3, and its lengths. */
typedef struct {
    double *numbers;
    slong count, capacity;
    slong lengths[3];
    int depth;
} block;

static kn_status read_level(block *into, const json_value *value, int level,
                            const request_reader *self, kn_error *error) {
    if (level < into->depth) {
        if (!json_is(value, JSON_ARRAY) || value->count != into->lengths[level]) {
            return JSON_FAIL(error, value, "expected an array of %ld, like the first",
                             into->lengths[level]);
        }
        kn_status status = KN_OK;
        for (slong i = 0; status == KN_OK && i < value->count; i++) {
            status = read_level(into, value->items + i, level + 1, self, error);
        }
        return status;
    }
    fmpq_t exact;
    fmpq_init(exact);
    kn_status status = json_number(exact, value, self->bounds, error);
    double x = round_binary(exact, self->format);
    fmpq_clear(exact);
    into->numbers = reserve(into->numbers, &into->capacity, into->count + 1, sizeof(double));
    into->numbers[into->count++] = x + 0.0;
    if (status == KN_OK && !isfinite(x)) {
        return JSON_FAIL(error, value, "the number overflows");
    }
    return status;
}

/* Free the numbers either way. */
static kn_status read_block(block *into, const json_value *value, int least_depth, int most_depth,
                            const request_reader *self, kn_error *error) {
    *into = (block){0};
    for (const json_value *first = value;
         json_is(first, JSON_ARRAY) && first->count > 0 && into->depth < most_depth;
         first = first->items) {
        into->lengths[into->depth++] = first->count;
    }
    if (into->depth < least_depth) {
        return JSON_FAIL(error, value, "expected an array of %s",
                         least_depth == 1 ? "numbers" : "arrays");
    }
    return read_level(into, value, 0, self, error);
}

/* On a surface the member is a pair. */
static kn_status member_along(const json_value **part, const json_value *request, const char *key,
                              int axes, int a, kn_error *error) {
    kn_status status = json_require(part, request, key, error);
    if (status != KN_OK || axes == 1) {
        return status;
    }
    if (!json_is(*part, JSON_ARRAY) || (*part)->count != 2) {
        return JSON_FAIL(error, *part, "expected a pair, for u and v");
    }
    *part = (*part)->items + a;
    return KN_OK;
}

static kn_status read_order(slong *order, const json_value *request, const char *key, int axes,
                            int a, const request_reader *self, kn_error *error) {
    const json_value *value = NULL;
    kn_status status = member_along(&value, request, key, axes, a, error);
    status = status == KN_OK ? json_integer(order, value, 0, INT32_MAX, error) : status;
    if (status == KN_OK) {
        status = limit_check(self->bounds, LIMIT_DEGREE, *order, "it", error);
        if (status != KN_OK) {
            json_place(error, value);
        }
    }
    return status;
}

static kn_status read_axis(audit_case *c, int a, const json_value *request,
                           const request_reader *self, kn_error *error) {
    case_axis *along = c->axis + a;
    const json_value *value = NULL;
    block knots = {0};
    kn_status status = read_order(&along->degree, request, "degree", c->axes, a, self, error);
    if (status == KN_OK && json_optional(request, "derivative") != NULL) {
        status = read_order(&along->derivative, request, "derivative", c->axes, a, self, error);
    }
    status = status == KN_OK ? member_along(&value, request, "knots", c->axes, a, error) : status;
    status = status == KN_OK ? read_block(&knots, value, 1, 1, self, error) : status;
    along->knots = knots.numbers;
    if (status == KN_OK && knots.count != case_knot_count(along)) {
        return JSON_FAIL(error, value, "%ld points of degree %ld need %ld knots, but there are %ld",
                         along->points, along->degree, case_knot_count(along), knots.count);
    }
    return status;
}

static kn_status read_net(audit_case *c, const json_value *request, const request_reader *self,
                          kn_error *error) {
    const json_value *value = NULL;
    block points = {0};
    kn_status status = json_require(&value, request, "points", error);
    status =
        status == KN_OK ? read_block(&points, value, c->axes, c->axes + 1, self, error) : status;
    c->points = points.numbers;
    c->axis[0].points = points.lengths[0];
    c->axis[1].points = c->axes == 2 ? points.lengths[1] : 1;
    c->dimension = points.depth > c->axes ? points.lengths[c->axes] : 1;
    value = json_optional(request, "weights");
    if (status != KN_OK || value == NULL) {
        return status;
    }
    block weights;
    status = read_block(&weights, value, c->axes, c->axes, self, error);
    c->weights = weights.numbers;
    if (status == KN_OK &&
        (weights.lengths[0] != points.lengths[0] || weights.count != case_point_count(c))) {
        return JSON_FAIL(error, value, "there must be one weight for each point");
    }
    return status;
}

static kn_status read_parameters(audit_case *c, const json_value *request,
                                 const request_reader *self, kn_error *error) {
    const json_value *value = NULL;
    block at = {0};
    kn_status status = json_require(&value, request, "at", error);
    status = status == KN_OK ? read_block(&at, value, c->axes, c->axes, self, error) : status;
    c->at = at.numbers;
    c->count = at.lengths[0];
    if (status == KN_OK && at.count != c->count * c->axes) {
        return JSON_FAIL(error, value, "a parameter of a surface is a pair");
    }
    if (status == KN_OK && !case_is_valid(c)) {
        return JSON_FAIL(error, value, "a parameter lies outside the domain");
    }
    return status;
}

kn_status json_request(audit_case *c, const json_value *request, number_format format,
                       const limits *bounds, kn_error *error) {
    const request_reader *self = &(request_reader){NULL, format, bounds};
    /* The last four are what `vectors` adds. */
    static const char *const keys[] = {"degree", "knots",      "points",  "weights",
                                       "at",     "derivative", "comment", "index",
                                       "family", "flags",      "values"};
    *c = (audit_case){.axes = json_is(json_member(request, "degree"), JSON_ARRAY) ? 2 : 1};
    kn_status status = json_check_keys(request, keys, LENGTH_OF(keys), error);
    status = status == KN_OK ? read_net(c, request, self, error) : status;
    for (int a = 0; status == KN_OK && a < c->axes; a++) {
        status = read_axis(c, a, request, self, error);
    }
    if (status == KN_OK) {
        kn_spline *spline = NULL;
        status = case_spline(&spline, c, error);
        spline_free(spline);
        if (status != KN_OK) {
            json_place(error, request);
        }
    }
    return status == KN_OK ? read_parameters(c, request, self, error) : status;
}

static kn_status read_request(const request_reader *self, const json_value *request,
                              kn_error *error) {
    case_list *list = self->list;
    list->cases = reserve(list->cases, &list->capacity, ++list->count, sizeof(audit_case));
    audit_case *c = list->cases + list->count - 1;
    return json_request(c, request, self->format, self->bounds, error);
}

static kn_status read_document(const request_reader *self, const json_value *root,
                               kn_error *error) {
    const json_value *failures = json_member(root, "failures");
    const json_value *all = failures != NULL ? failures : json_member(root, "cases");
    all = json_is(root, JSON_ARRAY) ? root : all;
    if (all == NULL) {
        return read_request(self, root, error);
    }
    kn_status status = json_expect(all, JSON_ARRAY, error);
    for (slong i = 0; status == KN_OK && i < all->count; i++) {
        const json_value *request = all->items + i;
        status = failures != NULL ? json_require(&request, all->items + i, "case", error) : KN_OK;
        status = status == KN_OK ? read_request(self, request, error) : status;
    }
    return status;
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
    kn_status status = source_whole(&bytes, &length, input, error);
    if (status != KN_OK) {
        return status;
    }
    status = json_each_document(bytes, length, bounds, read_and_free, &self, error);
    if (status == KN_OK && list->count == 0) {
        status = FAIL(error, KN_INVALID, "it holds no request");
    }
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", source_name(input));
}
