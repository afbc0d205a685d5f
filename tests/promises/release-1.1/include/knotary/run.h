/* Every command of `knotary`, as a function. The rules at the top of knotary.h hold here too. */
#ifndef KNOTARY_RUN_H
#define KNOTARY_RUN_H

#include <knotary/knotary.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Stands in for the file of this name: `length` bytes of content, or else a spline. */
typedef struct {
    const char *name;
    const void *content;
    size_t length;
    const kn_spline *spline;
} kn_input;

/* What the caller lends to a command. Set `size` to sizeof(kn_host), since later versions may add
 * members at the end; any other member may be 0. The functions get `context`, and run one at a
 * time, in the C locale; `progress` may run on any thread of the command. */
typedef struct {
    size_t size;
    void *context;
    const kn_input *inputs;
    size_t input_count;
    /* A line that the command would write to standard error, without its end. */
    void (*note)(void *context, const char *line);
    /* How far long work has come. Returning anything but 0 ends the command with KN_STOPPED. */
    int (*progress)(void *context, const char *label, size_t done, size_t total);
    /* Gets the output, in parts, once the command has succeeded; the report then holds none of it.
     * Returns 0, or an errno to fail with KN_IO. */
    int (*write)(void *context, const char *bytes, size_t length);
    /* An adapter in place of a COMMAND: gets one request, and returns the reply, which must last
     * until the next call; or NULL, to end the command with KN_STOPPED. */
    const char *(*answer)(void *context, const char *request);
} kn_host;

/* Runs the command that these words spell, such as {"info", "part.step", "--format", "json"}; no
 * shell sees them. `host` may be NULL. KN_OK means that it ran: kn_report_text is then its output,
 * unless --output or the host took that. kn_report_json is the same report in JSON, or "" if the
 * output is no report but a file or a list of values. It has no grade or causes of its own. */
KN_PUBLIC KN_CHECKED kn_status kn_run(kn_report **outcome, const char *const *words, size_t count,
                                      const kn_host *host, kn_error *error);

/* Lets the host watch, and stop, the long work of functions that are given these options. It must
 * outlive their use; NULL ends the watch. */
KN_PUBLIC KN_CHECKED kn_status kn_options_watch(kn_options *options, const kn_host *host,
                                                kn_error *error);

/* Of any report, the exit status that the command would have: 0 if it passed, 1 if the verification
 * says no, and 3 if it could verify nothing. 2 for NULL. */
KN_PUBLIC int kn_report_status(const kn_report *outcome);

#ifdef __cplusplus
}
#endif

#endif
