#include "evaluate/sampling.h"

#include "evaluate/sample_report.h"
#include "number/memory.h"

typedef struct {
    const invocation *call;
    sample_report output;
    text *texts; /* MAX_AXES of the parameter, then the value */
} sampling;

static kn_status add_row(const sampling *self, const fmpq *at, tableau *record, kn_error *error) {
    const sample_report *output = &self->output;
    slong spans[MAX_AXES];
    results out = {.texts = self->texts + MAX_AXES,
                   .round = output->round,
                   .or_ball = !rounding_is_set(self->call->settings.round),
                   .spans = spans,
                   .record = output->with_tableau ? record : NULL};
    TRY(evaluate(&out, output->source, (parameters){1, .exact = at}, error));
    for (int a = 0; a < output->spline->axes; a++) {
        print_parameter(text_reset(self->texts + a), output, at + a);
    }
    return sample_report_add(output, &(sample_row){self->texts, out.texts, spans, record}, error);
}

static kn_status add_parameter(void *context, const fmpq *at, kn_error *error) {
    const sampling *self = context;
    tableau record = {0};
    kn_status status = add_row(self, at, &record, error);
    tableau_free(&record);
    TRY_AT(status, error, "%s", source_name_of(self->call->operands[0]));
    return KN_OK;
}

static kn_status sample_spline(const invocation *call, const kn_spline *spline, bool basis,
                               kn_error *error) {
    const settings *given = &call->settings;
    sampling self = {call,
                     {.spline = spline,
                      .ask = given->ask,
                      .inputs = settings_inputs(given, FORMAT_WRITTEN),
                      .round = rounding_as_set(spline, given),
                      .with_tableau = call_value(call, "tableau") != NULL},
                     NULL};
    sample_report *output = &self.output;
    output->ask.basis = basis;
    TRY_AT(evaluator_as_set(&output->source, spline, given, basis, output->with_tableau, error),
           error, "%s", source_name_of(call->operands[0]));
    slong count = MAX_AXES + query_width(spline, &output->ask);
    self.texts = allocate(count, sizeof(text));
    output->r = report_begin(call->out, given->format);
    sample_report_begin(output);
    kn_status status =
        call_each_parameter(add_parameter, &self, call, spline, output->inputs, error);
    sample_report_end(output);
    report_end(output->r);
    texts_free(self.texts, count);
    evaluator_free(output->source);
    return status;
}

kn_status call_sample(invocation *call, bool basis, kn_error *error) {
    kn_spline *spline = NULL;
    TRY(call_load_spline(&spline, call, call->operands[0],
                         settings_inputs(&call->settings, FORMAT_WRITTEN), error));
    kn_status status = sample_spline(call, spline, basis, error);
    spline_free(spline);
    return status;
}
