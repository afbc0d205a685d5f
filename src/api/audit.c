/* `audit` on a callback. */
#include <knotary/audit.h>

#include "api/api.h"
#include "audit/report.h"
#include "number/memory.h"

typedef struct {
    kn_evaluator *evaluate;
    void *context;
    ambient saved; /* the caller's, in which the callback runs */
} callback;

static kn_status answer(reply *result, void *context, const audit_case *c, patience wait,
                        kn_error *error) {
    (void)wait;
    (void)error;
    callback *self = context;
    kn_request request = {.axes = (size_t)c->axes,
                          .points = c->points,
                          .point_count = {1, 1},
                          .dimension = (size_t)c->dimension,
                          .weights = c->weights,
                          .at = c->at,
                          .count = (size_t)c->count};
    for (int a = 0; a < c->axes; a++) {
        request.degree[a] = (int)c->axis[a].degree;
        request.knots[a] = c->axis[a].knots;
        request.knot_count[a] = (size_t)case_knot_count(c->axis + a);
        request.point_count[a] = (size_t)c->axis[a].points;
        request.derivative[a] = (int)c->axis[a].derivative;
    }
    ambient_leave(&self->saved);
    bool answered = self->evaluate(result->values, &request, self->context) != 0;
    ambient_enter(&self->saved);
    result->kind = answered ? REPLY_VALUES : REPLY_SKIP;
    for (slong i = 0; answered && i < c->count * c->dimension; i++) {
        double x = result->values[i];
        result->beyond_single |= isfinite(x) && in_format(x, FORMAT_F32) != x;
    }
    return KN_OK;
}

static kn_status conclude(kn_report **made, const audit_result *result, kn_error *error) {
    const failure_list *failures = &result->failures;
    const char **causes = allocate(failures->count, sizeof *causes);
    slong count = 0;
    for (; count < failures->count && !failures->at[count].apart; count++) {
        causes[count] = cause_names[failures->at[count].fault];
    }
    kn_status status =
        report_of_result(made, report_audit, result, audit_outcome(result),
                         grade_names[family_grade(&result->deciding)], causes, count, error);
    flint_free(causes);
    return status;
}

static kn_status audit_callback(kn_report **made, callback *self, unsigned flags,
                                const kn_options *options, kn_error *error) {
    TRY(require_pointer(made, "the place for the report", error));
    *made = NULL;
    if (self->evaluate == NULL || flags > (KN_AUDIT_SURFACES | KN_AUDIT_STRICT)) {
        return FAIL(error, KN_INVALID,
                    self->evaluate == NULL ? "there is no function to audit" : "unknown flags");
    }
    static const command_option of_flags[] = {{.name = "surfaces"}, {.name = "strict"}, {0}};
    invocation call = {.what = &(command){.options = of_flags},
                       .settings = settings_of(options),
                       .values = {(flags & KN_AUDIT_SURFACES) != 0 ? "" : NULL,
                                  (flags & KN_AUDIT_STRICT) != 0 ? "" : NULL}};
    audit_result result;
    kn_status status = audit_run(&result, &call, &(subject){answer, NULL, self}, error);
    status = status == KN_OK ? conclude(made, &result, error) : status;
    audit_result_clear(&result);
    return status;
}

kn_status kn_audit(kn_report **result, kn_evaluator *evaluate, void *context, unsigned flags,
                   const kn_options *options, kn_error *error) {
    callback self = {.evaluate = evaluate, .context = context};
    return GUARDED(&self.saved, audit_callback(result, &self, flags, options, error));
}
