/* What the public functions share. Each is a thin wrapper: return GUARDED(&saved, inner(...)). */
#ifndef API_API_H
#define API_API_H

#include <knotary/knotary.h>

#include "text/output_file.h"
#include "command/command.h"
#include "number/ambient.h"

static inline kn_status leave_with(ambient *saved, kn_status status) {
    ambient_leave(saved);
    return status;
}

/* Makes the call between ambient_enter and ambient_leave, with a local `ambient`. */
#define GUARDED(saved, call) (ambient_enter(saved), leave_with(saved, call))

/* A copy that borrows from the options, or the defaults for NULL. */
static inline settings settings_of(const kn_options *options) {
    return options != NULL ? *options : settings_default();
}

static inline kn_status require_pointer(const void *pointer, const char *what, kn_error *error) {
    return pointer != NULL ? KN_OK : FAIL(error, KN_INVALID, "%s is NULL", what);
}

/* A count from the caller, checked against the limit. */
kn_status count_from(slong *result, size_t count, const char *what, const settings *given,
                     kn_error *error);

/* Exact copies of doubles, which must be finite; NULL for NULL. Release with rationals_free, either
 * way. */
kn_status rationals_from(fmpq **result, const double *numbers, slong count, const char *what,
                         kn_error *error);

/* The spline under a reading of its inputs: itself, or a copy that the caller frees as *owned. */
kn_status spline_under(const kn_spline **result, kn_spline **owned, const kn_spline *spline,
                       number_format inputs, kn_error *error);

/* The buffer's content, for kn_text_free, unless the status is a failure. Frees the buffer. */
kn_status take_output(char **content, output_buffer *buffer, kn_status status, kn_error *error);

/* A public report of any result. The grade and the causes are strings that never go away. */
kn_status report_of_result(kn_report **made, report_writer *write, const void *result,
                           command_outcome verdict, const char *grade_name,
                           const char *const *causes, slong cause_count, kn_error *error);

/* Copies the strings. */
kn_report *report_of_text(command_outcome verdict, const char *for_people,
                          const char *for_programs);

#endif
