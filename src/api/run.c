/* The one way into the commands, for C programs, Python and the command line alike. */
#include <knotary/run.h>

#include "api/api.h"
#include "api/commands.h"
#include "api/help.h"
#include "number/memory.h"

typedef struct {
    kn_host host;
    invocation call;
    char **operands;
    output_buffer output;
    output_buffer json;
} running;

static kn_status check_host(const kn_host *host, kn_error *error) {
    if (host == NULL) {
        return KN_OK;
    }
    if (host->size < offsetof(kn_host, answer) + sizeof host->answer) {
        return FAIL(error, KN_INVALID, "the host's size must be sizeof(kn_host)");
    }
    if (host->input_count > INT32_MAX || (host->input_count > 0 && host->inputs == NULL)) {
        return FAIL(error, KN_INVALID, "the host's inputs are NULL, or their count is impossible");
    }
    for (size_t i = 0; i < host->input_count; i++) {
        const kn_input *input = host->inputs + i;
        if (input->name == NULL || (input->content == NULL) == (input->spline == NULL) ||
            input->length > WORD_MAX) {
            return FAIL(error, KN_INVALID, "inputs[%zu] needs a name, and content or a spline", i);
        }
    }
    return KN_OK;
}

static kn_status dispatch(running *self, const char *const *words, slong count, kn_error *error) {
    invocation *call = &self->call;
    if (strcmp(words[0], "--version") == 0) {
        (void)fprintf(call->out, "knotary %s (FLINT %s, MPFR %s, GMP %s)\n", KNOTARY_VERSION,
                      FLINT_VERSION, mpfr_get_version(), gmp_version);
        return KN_OK;
    }
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0) {
        write_overview(call->out);
        return KN_OK;
    }
    bool wants_help = false;
    self->operands = allocate(count, sizeof(char *));
    TRY(command_named(&call->what, words[0], error));
    TRY(parse_arguments(call, &wants_help, self->operands, words + 1, count - 1, error));
    if (wants_help) {
        call->output_path = NULL;
        write_command_help(call->out, call->what);
        return KN_OK;
    }
    if (call->output_path != NULL && strcmp(call->output_path, "-") == 0) {
        call->output_path = NULL;
    }
    bool is_kept = self->host.write == NULL;
    call->output = is_kept && call->output_path == NULL ? NULL : &self->output;
    if (is_kept) {
        TRY(output_open(&self->json, error));
        call->json = self->json.stream;
    }
    return call->what->run(call, error);
}

static kn_status run(kn_report **made, running *self, const char *const *words, size_t count,
                     kn_error *error) {
    if (words == NULL || count == 0 || count > INT32_MAX) {
        return FAIL(error, KN_INVALID, "a command needs its name, and a possible count of words");
    }
    for (size_t i = 0; i < count; i++) {
        TRY_AT(require_pointer(words[i], "it", error), error, "words[%zu]", i);
    }
    TRY(output_open(&self->output, error));
    invocation *call = &self->call;
    call->out = self->output.stream;
    call->settings.bounds.host = &self->host;
    TRY(dispatch(self, words, (slong)count, error));
    TRY(output_settle(&self->output, error));
    const char *shown = "";
    if (call->output_path != NULL) {
        TRY(output_deliver(&self->output, call->output_path, error));
    } else if (self->host.write != NULL) {
        TRY(output_hand_over(&self->output, self->host.write, self->host.context, error));
    } else {
        shown = self->output.bytes;
    }
    const char *json = call->settings.format == OUTPUT_JSON ? shown : "";
    if (call->json != NULL) {
        TRY(output_settle(&self->json, error));
        json = self->json.length > 0 ? self->json.bytes : json;
    }
    *made = report_of_text(call->outcome, shown, json);
    return KN_OK;
}

kn_status kn_run(kn_report **outcome, const char *const *words, size_t count, const kn_host *host,
                 kn_error *error) {
    TRY(require_pointer(outcome, "the place for the report", error));
    *outcome = NULL;
    running self = {.call.settings = settings_default()};
    TRY(check_host(host, error));
    if (host != NULL) {
        memcpy(&self.host, host, FLINT_MIN(host->size, sizeof self.host));
    }
    kn_error unread;
    ambient saved;
    kn_status status =
        GUARDED(&saved, run(outcome, &self, words, count, error != NULL ? error : &unread));
    output_free(&self.output);
    output_free(&self.json);
    flint_free(self.operands);
    settings_clear(&self.call.settings);
    for (int i = 0; i < MOST_OPTIONS; i++) {
        flint_free(self.call.values[i]);
    }
    return status;
}

kn_status kn_options_watch(kn_options *options, const kn_host *host, kn_error *error) {
    TRY(require_pointer(options, "`options`", error));
    TRY(check_host(host, error));
    options->bounds.host = host;
    return KN_OK;
}
