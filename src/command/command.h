/* What a command is, and what it gets to work with. A file NAME_command.c defines
 * `const command NAME_command`; parsing, --help, the manual page and completion follow from that.
 */
#ifndef COMMAND_COMMAND_H
#define COMMAND_COMMAND_H

#include "command/settings.h"
#include "text/output_file.h"
#include "text/source.h"

/* An option that is not one of the shared settings. */
typedef struct {
    const char *name;
    const char *argument; /* as in `setting`; FILE completes to file names */
    const char *help;
    bool list; /* if given again, the values are joined by commas */
} command_option;

typedef struct invocation invocation;

typedef struct {
    const char *name;
    int rank;             /* the order in --help */
    const char *operands; /* as the usage line shows them */
    const char *summary;  /* one short line */
    const char *details;  /* lines of at most 100 characters */
    const char *examples; /* a command a line, to run from the project's folder; a test runs them */
    int least_operands;
    int most_operands;             /* negative for any count */
    const command_option *options; /* its own, up to one with a NULL name; may be NULL */
    /* Names of shared settings, separated by blanks. Every command also takes --limit and --output.
     * An option of its own hides a shared one of the same name. */
    const char *shared;
    kn_status (*run)(invocation *call, kn_error *error);
} command;

enum { MOST_OPTIONS = 64 };

/* What a verification says; the values are exit statuses. */
typedef enum { OUTCOME_YES = 0, OUTCOME_NO = 1, OUTCOME_UNDECIDED = 3 } command_outcome;

struct invocation {
    const command *what;
    settings settings;
    char *const *operands; /* NULL follows the last */
    int operand_count;
    int operands_after_dashes;  /* how many of them followed `--` */
    char *values[MOST_OPTIONS]; /* of the command's own options */
    const char *output_path;
    FILE *out;               /* delivered, whole, only if the command returns KN_OK */
    FILE *json;              /* for a caller that also wants the result as JSON; or NULL */
    output_buffer *output;   /* behind `out`; NULL if the caller wants it all in memory */
    command_outcome outcome; /* set by the command */
};

/* The value of one of the command's own options: NULL if it was not given, and "" for a flag. */
const char *call_value(const invocation *call, const char *name);

/* Leaves *value alone if the option was not given. */
kn_status call_integer(slong *value, const invocation *call, const char *name, slong least,
                       slong most, kn_error *error);

/* A list of numbers separated by commas, under the reading `inputs`; none if the option was not
 * given. Release with rationals_free. */
kn_status call_numbers(fmpq **numbers, slong *count, const invocation *call, const char *name,
                       number_format inputs, kn_error *error);

/* Reads a spline from a file of any format, under the reading `inputs`, and shows the reader's
 * notes. */
kn_status call_load_spline(kn_spline **spline, const invocation *call, const char *path,
                           number_format inputs, kn_error *error);

/* Lines for standard error, or for the host's `note`. */
void call_note(const invocation *call, const char *format, ...) PRINTF_LIKE(2);

/* Writes the result to call->out in the format asked for, and to call->json if that is wanted. */
void call_report(invocation *call, report_writer *write, const void *result);

/* Keeps memory flat, if a command whose output is long calls it now and then. */
static inline kn_status call_spill(const invocation *call, kn_error *error) {
    return call->output != NULL ? output_spill(call->output, error) : KN_OK;
}

#endif
