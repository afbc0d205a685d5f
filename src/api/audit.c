/* `audit` on a callback. */
#include <knotary/audit.h>

#include "api/api.h"
#include "audit/report.h"
#include "audit/settings.h"
#include "number/memory.h"

typedef struct {
    kn_evaluator *evaluate;
    void *context;
    ambient saved; /* the caller's, in which the callback runs */
} callback;

static kn_request request_of(const audit_case *c) {
    kn_request request = {.axes = (size_t)c->axes,
                          .points = c->points,
                          .dimension = (size_t)c->dimension,
                          .weights = c->weights,
                          .at = c->at,
                          .count = (size_t)c->count};
    for (int a = 0; a < 2; a++) {
        request.degree[a] = (int)c->axis[a].degree;
        request.knots[a] = c->axis[a].knots;
        request.knot_count[a] = a < c->axes ? (size_t)case_knot_count(c->axis + a) : 0;
        request.point_count[a] = (size_t)c->axis[a].points;
        request.derivative[a] = (int)c->axis[a].derivative;
    }
    return request;
}

static kn_status answer(reply *result, void *context, const audit_case *c, double patience,
                        kn_error *error) {
    (void)patience;
    (void)error;
    callback *self = context;
    kn_request request = request_of(c);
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

static void write_audit(report *r, const void *result) {
    report_audit(r, result);
}

static kn_status conclude(kn_report **made, const audit_result *result, kn_error *error) {
    const char **causes = allocate(result->failure_count, sizeof *causes);
    slong count = 0;
    for (; count < result->failure_count && !result->failures[count].apart; count++) {
        causes[count] = cause_names[result->failures[count].fault];
    }
    kn_status status =
        public_report_new(made, write_audit, result, result->passes,
                          grade_names[family_grade(&result->deciding)], causes, count, error);
    flint_free(causes);
    return status;
}

static kn_status audit_callback(kn_report **made, callback *self, unsigned flags,
                                const kn_options *options, kn_error *error) {
    *made = NULL;
    if (self->evaluate == NULL || flags > (KN_AUDIT_SURFACES | KN_AUDIT_STRICT)) {
        return FAIL(error, KN_INVALID,
                    self->evaluate == NULL ? "there is no function to audit" : "unknown flags");
    }
    settings given = settings_of(options);
    audit_options chosen;
    kn_status status = audit_options_from(
        &chosen, &given, default_families((flags & KN_AUDIT_SURFACES) != 0), error);
    if (status != KN_OK) {
        return status;
    }
    chosen.strict = (flags & KN_AUDIT_STRICT) != 0;
    audit_result result;
    status = audit_run(&result, &(subject){answer, NULL, self}, &chosen, error);
    status = status == KN_OK ? conclude(made, &result, error) : status;
    audit_result_clear(&result);
    return status;
}

kn_status kn_audit(kn_report **result, kn_evaluator *evaluate, void *context, unsigned flags,
                   const kn_options *options, kn_error *error) {
    callback self = {.evaluate = evaluate, .context = context};
    return GUARDED(&self.saved, audit_callback(result, &self, flags, options, error));
}
