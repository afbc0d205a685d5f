#include "audit/replay.h"

#include "audit/case_request.h"
#include "text/json/documents.h"
#include "number/memory.h"

typedef struct {
    case_list *list;
    const case_plan *plan;
    const limits *bounds;
} request_reader;

void case_list_clear(case_list *list) {
    for (slong i = 0; i < list->count; i++) {
        case_clear(list->cases + i);
    }
    flint_free(list->cases);
    *list = (case_list){0};
}

static kn_status take_request(audit_case *c, operation_request both[2], const json_value *object,
                              const case_plan *plan, const limits *bounds, kn_error *error) {
    TRY(request_from_json(both, object, &(read_options){.bounds = bounds}, error));
    TRY(json_placed(request_read_as(both + 1, both, plan->format, error), object, error));
    TRY(json_placed(case_from_request(c, both + 1, error), object, error));
    bool fits = true;
    for (slong i = 0; i < c->count * c->axes; i++) {
        const case_axis *own = c->axis + i % c->axes;
        bool inside = c->at[i] >= case_start(own) && c->at[i] <= case_end(own);
        c->outside |= !inside;
        fits &= inside || own->periodic || (plan->outside && c->what == NULL);
    }
    if (!fits || !case_is_valid(c)) {
        return JSON_FAIL(error, object, "a parameter lies outside the domain%s",
                         c->what == NULL ? ", which takes --outside extend" : "");
    }
    return KN_OK;
}

kn_status json_request(audit_case *c, const json_value *request, const case_plan *plan,
                       const limits *bounds, kn_error *error) {
    /* The "values" of an evaluation are those that `vectors` adds. */
    const json_value *added =
        json_member(request, "operation") == NULL ? json_member(request, "values") : NULL;
    json_value *kept = allocate(request->count, sizeof *kept);
    json_value bare = *request;
    bare.items = kept;
    bare.count = 0;
    for (slong i = 0; i < request->count; i++) {
        kept[bare.count] = request->items[i];
        bare.count += request->items + i != added;
    }
    operation_request both[2] = {{0}}; /* as it is written, and rounded */
    *c = (audit_case){0};
    kn_status status = take_request(c, both, &bare, plan, bounds, error);
    request_clear(both);
    request_clear(both + 1);
    flint_free(kept);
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
        TRY(json_request(list->cases + list->count++, request, self->plan, self->bounds, error));
    }
    return KN_OK;
}

static kn_status read_and_free(void *self, json_value *root, kn_error *error) {
    kn_status status = read_document(self, root, error);
    json_free(root);
    return status;
}

kn_status read_requests(case_list *list, text_source *input, const case_plan *plan,
                        const limits *bounds, kn_error *error) {
    request_reader self = {list, plan, bounds};
    char *bytes = NULL;
    size_t length = 0;
    TRY(source_whole(&bytes, &length, input, error));
    TRY_AT(json_each_document(bytes, length, bounds, read_and_free, &self, error), error, "%s",
           source_name(input));
    return list->count > 0 ? KN_OK
                           : FAIL(error, KN_INVALID, "%s: it holds no request", source_name(input));
}
