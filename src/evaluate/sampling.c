#include "evaluate/sampling.h"

#include "evaluate/sample_report.h"

typedef struct {
    sample_report output;
    const char *file;
} sampling;

static kn_status add_parameter(void *context, const fmpq *at, kn_error *error) {
    const sampling *self = context;
    kn_status status = sample_report_add(&self->output, at, error);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", self->file);
}

kn_status call_sample(invocation *call, bool basis, kn_error *error) {
    number_format inputs = settings_inputs(&call->settings, FORMAT_WRITTEN);
    kn_spline *spline = NULL;
    kn_status status = call_load_spline(&spline, call, call->operands[0], inputs, error);
    if (status != KN_OK) {
        return status;
    }
    sampling self = {
        {.spline = spline, .basis = basis, .with_tableau = call_value(call, "tableau") != NULL},
        source_name_of(call->operands[0])};
    status = sampler_new(&self.output.values, spline, &call->settings, basis,
                         self.output.with_tableau, error);
    if (status == KN_OK) {
        query ask = call->settings.ask;
        ask.basis = basis;
        self.output.r = report_begin(call->out, call->settings.format);
        sample_report_begin(&self.output, &ask);
        status = call_each_parameter(add_parameter, &self, call, spline, inputs, error);
        sample_report_end(&self.output);
        report_end(self.output.r);
    } else {
        error_prefix(error, "%s", self.file);
    }
    sampler_free(self.output.values);
    spline_free(spline);
    return status;
}
