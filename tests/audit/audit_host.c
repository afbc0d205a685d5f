/* The audit inside another program: the host's function as the adapter, and the host's signals. */
#include "support/unit.h"

#include <signal.h>

#include <knotary/run.h>

typedef struct {
    const char *reply;
    int answers_left;
    int progress_left;
} script;

static const char *recite(void *context, const char *request) {
    script *self = context;
    cr_assert_not_null(strstr(request, "\"knots\": ["));
    return self->answers_left-- != 0 ? self->reply : NULL;
}

static int watch(void *context, const char *label, size_t done, size_t total) {
    cr_assert(strcmp(label, "audit") == 0 && done <= total);
    return ((script *)context)->progress_left-- == 0;
}

static kn_status replay_line(kn_report **made, script lines, kn_error *error) {
    static const char line[] =
        "{\"degree\": 1, \"knots\": [0, 0, 1, 1], \"points\": [2, 6], \"at\": [0.25, 1]}";
    kn_host host = {.size = sizeof host,
                    .context = &lines,
                    .inputs = &(kn_input){"line", line, sizeof line - 1, NULL},
                    .input_count = 1,
                    .progress = watch,
                    .answer = recite};
    return kn_run(made, (const char *[]){"audit", "--replay", "line", "--shrink"}, 4, &host, error);
}

Test(audit_host, its_function_stands_in_for_a_command) {
    static const struct {
        const char *reply, *words;
        int status;
    } rows[] = {{"3 6\n", "PASS", 0}, {"3 0", "zero-at-right-end", 1}, {"three", "bad-reply", 1}};
    for (slong i = 0; i < LENGTH_OF(rows); i++) {
        kn_report *made = NULL;
        ASSERT_OK(replay_line(&made, (script){rows[i].reply, -1, -1}, &error));
        cr_assert_eq(kn_report_status(made), rows[i].status);
        cr_assert_not_null(strstr(kn_report_text(made), rows[i].words), "%s", kn_report_text(made));
        cr_assert_not_null(strstr(kn_report_json(made), "\"failures\""));
        kn_report_free(made);
    }
}

Test(audit_host, it_can_stop_the_audit_or_the_shrinking) {
    for (int turn = 0; turn < 3; turn++) {
        kn_report *made = NULL;
        cr_assert_eq(replay_line(&made, (script){"3 0", turn, -1}, NULL), KN_STOPPED);
        cr_assert_eq(replay_line(&made, (script){"3 0", -1, turn}, NULL), KN_STOPPED);
        cr_assert_null(made);
    }
}

/* The adapter closes its input and answers, so the next request goes to a pipe without a reader. */
Test(audit_host, its_signals_are_left_alone_and_none_is_raised) {
    const char *words[] = {"audit", "--cases", "2",  "--no-shrink",
                           "--",    "sh",      "-c", "read x; exec <&-; echo skip; sleep 0.1"};
    (void)signal(SIGPIPE, SIG_DFL);
    (void)signal(SIGCHLD, SIG_IGN);
    kn_report *made = NULL;
    ASSERT_OK(kn_run(&made, words, (size_t)LENGTH_OF(words), NULL, &error));
    cr_assert_not_null(strstr(kn_report_text(made), "It ended"), "%s", kn_report_text(made));
    cr_assert(signal(SIGCHLD, SIG_DFL) == SIG_IGN && signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    kn_report_free(made);
}
