#include "audit/replay.h"

#include "files/spline_file.h"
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

/* A parameter or a derivative is a number on a curve, and otherwise has one for each axis. */
static kn_status part_along(const json_value **part, const json_value *value, int axes, int a,
                            kn_error *error) {
    if (axes > 1 && (!json_is(value, JSON_ARRAY) || value->count != axes)) {
        return JSON_FAIL(error, value, "expected an array of %d, one for each axis", axes);
    }
    *part = axes > 1 ? value->items + a : value;
    return KN_OK;
}

static kn_status read_arguments(audit_case *c, fmpq_t number, const json_value *request,
                                number_format format, const limits *bounds, kn_error *error) {
    const json_value *orders = json_optional(request, "derivative");
    const json_value *at = NULL;
    const json_value *part = NULL;
    for (int a = 0; orders != NULL && a < c->axes; a++) {
        TRY(part_along(&part, orders, c->axes, a, error));
        TRY(json_integer(&c->axis[a].derivative, part, 0, limit_of(bounds, LIMIT_DEGREE), error));
    }
    TRY(json_require(&at, request, "at", error));
    TRY(json_expect(at, JSON_ARRAY, error));
    c->count = at->count;
    c->at = allocate(c->count * c->axes, sizeof(double));
    for (slong i = 0; i < c->count * c->axes; i++) {
        TRY(part_along(&part, at->items + i / c->axes, c->axes, (int)(i % c->axes), error));
        TRY(json_number(number, part, bounds, error));
        c->at[i] = round_binary(number, format) + 0.0;
    }
    return case_is_valid(c)
               ? KN_OK
               : JSON_FAIL(error, at, "a parameter lies outside the domain, or none is given");
}

kn_status json_request(audit_case *c, const json_value *request, number_format format,
                       const limits *bounds, kn_error *error) {
    static const char *const of_vectors[] = {"index", "family", "flags", "values", NULL};
    kn_spline *written = NULL;
    *c = (audit_case){0};
    TRY(json_spline(&written, NULL, request, of_vectors, &(read_options){.bounds = bounds}, error));
    kn_status status = json_placed(case_from_spline(c, written, format, error), request, error);
    spline_free(written);
    TRY(status);
    fmpq_t number;
    fmpq_init(number);
    status = read_arguments(c, number, request, format, bounds, error);
    fmpq_clear(number);
    return status;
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
