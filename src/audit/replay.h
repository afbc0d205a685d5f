/* Requests from a file: one a line, as `audit --save` writes them; or one spread over many lines;
 * or the failures of an audit's JSON report; or the cases of `vectors`. */
#ifndef AUDIT_REPLAY_H
#define AUDIT_REPLAY_H

#include "text/json/json.h"
#include "audit/families.h"

/* `case_list l = {0};` is empty. */
typedef struct {
    audit_case *cases;
    slong count;
    slong capacity;
} case_list;

/* Of the plan, only `format` and `outside` matter. A file without a request is KN_INVALID. Clear
 * the list either way. */
kn_status read_requests(case_list *list, text_source *input, const case_plan *plan,
                        const limits *bounds, kn_error *error);

void case_list_clear(case_list *list);

/* One request. Clear the case either way. */
kn_status json_request(audit_case *c, const json_value *request, const case_plan *plan,
                       const limits *bounds, kn_error *error);

#endif
