/* `audit` on a function of the caller's. */
#include <knotary/audit.h>

#include "api/api.h"
#include "api/commands.h"
#include "audit/case_request.h"
#include "audit/report.h"
#include "number/memory.h"

/* It has one of the two functions. */
typedef struct {
    kn_evaluator *evaluate;
    kn_adapter *adapter;
    void *context;
    ambient saved; /* the caller's, in which the function runs */
} callback;

/* What a kn_task is the start of. */
typedef struct {
    case_view view;
    const audit_case *asked;
    const limits *bounds;
    reply *result;
    kn_spline **segments; /* that it has answered with so far */
    slong count, capacity;
} open_task;

const double *kn_task_argument(size_t *count, const kn_task *task, const char *name) {
    case_argument found = {0};
    for (int kind = 0; task != NULL && name != NULL && kind < ARGUMENT_KINDS; kind++) {
        if (strcmp(name, argument_types[kind].name) == 0) {
            found = ((const case_view *)task)->arguments[kind];
        }
    }
    if (count != NULL) {
        *count = (size_t)found.count;
    }
    return found.count > 0 ? found.numbers : NULL;
}

/* Whether the task can take this answer. If not, it has a bad reply. */
static bool accepts(open_task *self, bool is_sane, const char *complaint) {
    if (!is_sane) {
        self->result->kind = REPLY_RUBBISH;
        text_add(text_reset(&self->result->detail), complaint);
    }
    return self->result->kind <= REPLY_SKIP;
}

void kn_task_answer_numbers(kn_task *task, const double *numbers, size_t count) {
    open_task *self = (open_task *)task;
    if (task != NULL && accepts(self, self->result->kind == REPLY_SKIP, "It answered twice.") &&
        accepts(self,
                (numbers != NULL || count == 0) &&
                    count <= (size_t)limit_of(self->bounds, LIMIT_COUNT),
                "It answered with NULL, or an impossible count of numbers.")) {
        reply_take_numbers(self->result, self->asked, numbers, (slong)count);
    }
}

static bool is_sane(const kn_arrays *spline, const limits *bounds) {
    if (spline == NULL || spline->axes < 1 || spline->axes > MAX_AXES || spline->points == NULL) {
        return false;
    }
    double most = (double)limit_of(bounds, LIMIT_COUNT);
    double numbers = (double)spline->dimension;
    for (size_t a = 0; a < spline->axes; a++) {
        numbers *= (double)spline->point_count[a];
        if (spline->knots[a] == NULL || (double)spline->knot_count[a] > most) {
            return false;
        }
    }
    return numbers >= 1 && numbers <= most;
}

void kn_task_answer_spline(kn_task *task, const kn_arrays *spline) {
    open_task *self = (open_task *)task;
    ambient saved;
    if (task != NULL &&
        accepts(self, self->asked->what != NULL && self->result->given.numbers == NULL,
                "It answered with a spline, in place of numbers or after them.") &&
        accepts(self, is_sane(spline, self->bounds),
                "Its spline has NULL, or an impossible count.")) {
        ambient_enter(&saved);
        self->segments =
            reserve(self->segments, &self->capacity, self->count + 1, sizeof(kn_spline *));
        self->count += spline_of_arrays(self->segments + self->count, spline, self->bounds,
                                        &self->result->given.flaw) == KN_OK;
        self->result->kind = REPLY_VALUES;
        ambient_leave(&saved);
    }
}

void kn_task_answer_error(kn_task *task, const char *message) {
    if (task != NULL) {
        message = message != NULL ? message : "";
        reply_take_error(((open_task *)task)->result, message, strlen(message));
    }
}

/* As release 1's function takes it. */
static bool evaluate_task(const callback *self, double *values, const kn_arrays *spline,
                          const audit_case *c) {
    kn_request request = {.axes = spline->axes,
                          .points = c->points,
                          .point_count = {1, 1},
                          .dimension = spline->dimension,
                          .weights = c->weights,
                          .at = c->at,
                          .count = (size_t)c->count};
    for (int a = 0; a < c->axes; a++) {
        request.degree[a] = spline->degree[a];
        request.knots[a] = spline->knots[a];
        request.knot_count[a] = spline->knot_count[a];
        request.point_count[a] = spline->point_count[a];
        request.derivative[a] = (int)c->axis[a].derivative;
    }
    return self->evaluate(values, &request, self->context) != 0;
}

static kn_status answer(reply *result, void *context, question ask, kn_error *error) {
    (void)error;
    const audit_case *c = ask.asked;
    callback *self = context;
    open_task task = {case_view_of(c), c, &ask.grading->bounds, result, NULL, 0, 0};
    result->kind = REPLY_SKIP;
    ambient_leave(&self->saved);
    if (self->adapter != NULL) {
        self->adapter(&task.view.task, self->context);
    } else if (evaluate_task(self, result->values, &task.view.task.spline, c)) {
        result->kind = REPLY_VALUES;
    }
    ambient_enter(&self->saved);
    if (task.count > 0 && result->given.flaw.message[0] == '\0') {
        program_answer_join(&result->given, task.segments, task.count, task.bounds);
        task.count = 0;
    }
    while (task.count > 0) {
        spline_free(task.segments[--task.count]);
    }
    flint_free(task.segments);
    flint_free(task.view.owned);
    for (slong i = 0; c->what == NULL && i < c->count * c->dimension; i++) {
        double x = result->values[i];
        result->beyond_single |= isfinite(x) && round_double(x, FORMAT_F32) != x;
    }
    return KN_OK;
}

static kn_status audit_callback(kn_report **made, callback *self, const invocation *call,
                                kn_error *error) {
    if (self->evaluate == NULL && self->adapter == NULL) {
        return FAIL(error, KN_INVALID, "there is no function to audit");
    }
    audit_result result;
    kn_status status = audit_run(&result, call, &(subject){answer, NULL, self}, error);
    const char **causes = allocate(result.failures.count, sizeof *causes);
    slong count = 0;
    for (; status == KN_OK && count < result.failures.count && !result.failures.at[count].apart &&
           !result.failures.at[count].known;
         count++) {
        causes[count] = cause_names[result.failures.at[count].fault];
    }
    if (status == KN_OK) {
        status =
            report_of_result(made, report_audit, &result, audit_outcome(&result),
                             grade_names[family_grade(&result.deciding)], causes, count, error);
    }
    flint_free(causes);
    audit_result_clear(&result);
    return status;
}

kn_status kn_audit(kn_report **result, kn_evaluator *evaluate, void *context, unsigned flags,
                   const kn_options *options, kn_error *error) {
    TRY(require_pointer(result, "the place for the report", error));
    *result = NULL;
    if (flags > (KN_AUDIT_SURFACES | KN_AUDIT_STRICT)) {
        return FAIL(error, KN_INVALID, "unknown flags");
    }
    static const command_option of_flags[] = {{.name = "surfaces"}, {.name = "strict"}, {0}};
    invocation call = {.what = &(command){.options = of_flags},
                       .settings = settings_of(options),
                       .values = {(flags & KN_AUDIT_SURFACES) != 0 ? "" : NULL,
                                  (flags & KN_AUDIT_STRICT) != 0 ? "" : NULL}};
    callback self = {.evaluate = evaluate, .context = context};
    return GUARDED(&self.saved, audit_callback(result, &self, &call, error));
}

static kn_status audit_words(kn_report **made, callback *self, invocation *call, char **operands,
                             const char *const *words, slong count, kn_error *error) {
    bool wants_help = false;
    TRY(command_named(&call->what, "audit", error));
    TRY(parse_arguments(call, &wants_help, operands, words, count, error));
    if (wants_help || call->operand_count > 0 || call->output_path != NULL) {
        return FAIL(error, KN_INVALID,
                    "the words are options only, and neither --help nor --output");
    }
    return audit_callback(made, self, call, error);
}

kn_status kn_audit_adapter(kn_report **result, kn_adapter *adapter, void *context,
                           const char *const *words, size_t count, kn_error *error) {
    TRY(require_pointer(result, "the place for the report", error));
    *result = NULL;
    if (count > 0 && (words == NULL || count > INT32_MAX)) {
        return FAIL(error, KN_INVALID, "the words are NULL, or their count is impossible");
    }
    for (size_t i = 0; i < count; i++) {
        TRY_AT(require_pointer(words[i], "it", error), error, "words[%zu]", i);
    }
    invocation call = {.settings = settings_default()};
    callback self = {.adapter = adapter, .context = context};
    char **operands = allocate((slong)count + 1, sizeof *operands);
    kn_status status = GUARDED(
        &self.saved, audit_words(result, &self, &call, operands, words, (slong)count, error));
    flint_free(operands);
    settings_clear(&call.settings);
    for (int i = 0; i < MOST_OPTIONS; i++) {
        flint_free(call.values[i]);
    }
    return status;
}
