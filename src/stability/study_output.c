#include "stability/study_output.h"

#include <errno.h>
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#include "text/output_file.h"
#include "stability/picture.h"
#include "stability/report.h"
#include "number/memory.h"

const char *study_output_asked(const invocation *call) {
    static const char *const names[] = {"svg", "html", "worst"};
    for (slong i = 0; i < LENGTH_OF(names); i++) {
        if (call_value(call, names[i]) != NULL) {
            return names[i];
        }
    }
    return NULL;
}

kn_status make_folder(const char *path, kn_error *error) {
    struct stat existing;
    int cause = mkdir(path, 0777) == 0 ? 0 : errno;
    if (stat(path, &existing) == 0) {
        cause = !S_ISDIR(existing.st_mode) ? ENOTDIR : access(path, W_OK) != 0 ? errno : 0;
    }
    return cause == 0 ? KN_OK
                      : FAIL(error, KN_IO, "cannot write to the folder %s: %s", path,
                             system_message(cause).text);
}

kn_status check_study_outputs(const invocation *call, kn_error *error) {
    const char *const paths[] = {call_value(call, "svg"), call_value(call, "html"),
                                 call->output_path};
    for (slong i = 0; i < LENGTH_OF(paths); i++) {
        if (paths[i] == NULL || strcmp(paths[i], "-") == 0 || access(paths[i], W_OK) == 0) {
            continue;
        }
        char *copy = string_copy(paths[i]);
        int cause = access(dirname(copy), W_OK) == 0 ? 0 : errno;
        flint_free(copy);
        if (cause != 0) {
            return FAIL(error, KN_IO, "cannot write to %s: %s", paths[i],
                        system_message(cause).text);
        }
    }
    const char *folder = call_value(call, "worst");
    return folder != NULL ? make_folder(folder, error) : KN_OK;
}

static kn_status write_witness(const char *folder, const study_row *row, int kind,
                               kn_error *error) {
    output_buffer buffer;
    TRY(output_open(&buffer, error));
    text path = {0};
    text_printf(&path, "%s/", folder);
    print_witness_file_name(&path, row, kind);
    write_witness_file(buffer.stream, row, kind);
    kn_status status = output_deliver(&buffer, text_string(&path), error);
    output_free(&buffer);
    text_free(&path);
    return status;
}

static kn_status write_summary(invocation *call, const study_summary *summary, kn_error *error) {
    const char *folder = call_value(call, "worst");
    for (slong r = 0; folder != NULL && r < summary->count; r++) {
        for (int kind = 0; kind < WITNESSES; kind++) {
            if (summary->rows[r].witnesses[kind].exists) {
                TRY(write_witness(folder, summary->rows + r, kind, error));
            }
        }
    }
    call_report(call, report_stability, summary);
    if (summary->whole->plan.adapter.command != NULL &&
        summary_count(summary, true, SAMPLE_MEASURED) == 0) {
        call->outcome = OUTCOME_UNDECIDED;
    }
    return save_study_pictures(summary, call_value(call, "svg"), call_value(call, "html"), error);
}

kn_status write_study(invocation *call, const study *whole, kn_error *error) {
    study_summary summary;
    kn_status status = summary_init(&summary, whole, error);
    status = status == KN_OK ? write_summary(call, &summary, error) : status;
    summary_clear(&summary);
    return status;
}
