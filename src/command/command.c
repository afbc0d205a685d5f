#include "command/command.h"

#include <stdarg.h>

#include "files/spline_file.h"
#include "number/memory.h"
#include "number/parse.h"
#include "spline/doubles.h"

const char *call_value(const invocation *call, const char *name) {
    const command_option *options = call->what->options;
    for (int i = 0; options != NULL && options[i].name != NULL; i++) {
        if (strcmp(options[i].name, name) == 0) {
            return call->values[i];
        }
    }
    return NULL;
}

kn_status call_integer(slong *value, const invocation *call, const char *name, slong least,
                       slong most, kn_error *error) {
    const char *written = call_value(call, name);
    if (written == NULL) {
        return KN_OK;
    }
    TRY_AT(parse_integer(value, written, strlen(written), least, most, error), error, "--%s", name);
    return KN_OK;
}

kn_status call_numbers(fmpq **numbers, slong *count, const invocation *call, const char *name,
                       number_format inputs, kn_error *error) {
    const char *written = call_value(call, name);
    *count = written != NULL;
    for (const char *at = written; at != NULL && *at != '\0'; at++) {
        *count += *at == ',';
    }
    *numbers = rationals_new(*count);
    for (slong i = 0; written != NULL && i < *count; i++) {
        size_t length = strcspn(written, ",");
        kn_status status =
            parse_input(*numbers + i, written, length, inputs, &call->settings.bounds, error);
        if (status != KN_OK) {
            rationals_free(*numbers, *count);
            *numbers = NULL;
            *count = 0;
            return FAIL_AT(error, status, "--%s, number %ld", name, i + 1);
        }
        written += length + 1;
    }
    return KN_OK;
}

kn_status call_load_spline(kn_spline **spline, const invocation *call, const char *path,
                           number_format inputs, kn_error *error) {
    const kn_input *lent = lent_input(&call->settings.bounds, path);
    if (lent != NULL && lent->spline != NULL) {
        TRY_AT(spline_file_read_as(spline, lent->spline, inputs, error), error, "%s", path);
        return KN_OK;
    }
    text notes = {0};
    read_options options = settings_read_options(&call->settings);
    kn_status status = spline_file_load_as(spline, NULL, &notes, path, inputs, &options, error);
    call_note(call, "%s", text_string(&notes));
    text_free(&notes);
    return status;
}

void call_note(const invocation *call, const char *format, ...) {
    const kn_host *host = call->settings.bounds.host;
    text lines = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&lines, format, arguments);
    va_end(arguments);
    for (char *rest = lines.length > 0 ? lines.data : NULL; rest != NULL;) {
        const char *line = cut_at(&rest, '\n');
        if (line[0] != '\0' && host != NULL && host->note != NULL) {
            host->note(host->context, line);
        }
    }
    text_free(&lines);
}

void call_report(invocation *call, report_writer *write, const void *result) {
    FILE *const streams[] = {call->out, call->json};
    for (int i = 0; i < 2 && streams[i] != NULL; i++) {
        report *r = report_begin(streams[i], i == 0 ? call->settings.format : OUTPUT_JSON);
        write(r, result);
        report_end(r);
    }
}
