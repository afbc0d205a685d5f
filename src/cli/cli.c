#include "cli/cli.h"

#include <stdarg.h>
#include <unistd.h>

#include "format/escape.h"
#include "format/spline_file.h"
#include "number/memory.h"
#include "number/parse.h"

const char *cli_value(const invocation *call, const char *name) {
    const cli_option *options = call->what->options;
    for (int i = 0; options != NULL && options[i].name != NULL; i++) {
        if (strcmp(options[i].name, name) == 0) {
            return call->values[i];
        }
    }
    return NULL;
}

kn_status cli_integer(slong *value, const invocation *call, const char *name, slong least,
                      slong most, kn_error *error) {
    const char *written = cli_value(call, name);
    if (written == NULL) {
        return KN_OK;
    }
    kn_status status = parse_integer(value, written, strlen(written), least, most, error);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "--%s", name);
}

kn_status cli_numbers(fmpq **numbers, slong *count, const invocation *call, const char *name,
                      number_format inputs, kn_error *error) {
    const char *written = cli_value(call, name);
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

kn_status cli_load_spline(kn_spline **spline, const invocation *call, const char *path,
                          number_format inputs, kn_error *error) {
    text notes = {0};
    read_options options = settings_read_options(&call->settings);
    *spline = NULL;
    kn_status status = spline_file_load(spline, &notes, path, &options, error);
    cli_note("%s", text_string(&notes));
    text_free(&notes);
    if (status != KN_OK || inputs == FORMAT_WRITTEN) {
        return status;
    }
    kn_spline *written = *spline;
    status = spline_read_as(spline, written, inputs, error);
    spline_free(written);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", cli_file_name(path));
}

void cli_note(const char *format, ...) {
    text lines = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&lines, format, arguments);
    va_end(arguments);
    char *rest = lines.length > 0 ? lines.data : NULL;
    for (const char *line = strsep(&rest, "\n"); line != NULL; line = strsep(&rest, "\n")) {
        if (line[0] != '\0') {
            (void)fputs("knotary: ", stderr);
            write_terminal_text(stderr, line);
            (void)fputc('\n', stderr);
        }
    }
    text_free(&lines);
}

void cli_progress(void *label, slong done, slong total) {
    static int shown_percent = -1;
    int percent = done >= total ? -1 : (int)(100 * (double)done / (double)total);
    if (percent == shown_percent) {
        return;
    }
    shown_percent = percent;
    if (isatty(STDERR_FILENO)) {
        (void)fputs("\r\033[K", stderr);
        if (percent >= 0) {
            (void)fprintf(stderr, "%s: %d%% (%ld of %ld)", (const char *)label, percent, done,
                          total);
        }
        (void)fflush(stderr);
    }
}
