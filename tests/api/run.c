/* Commands from the library, and what a host lends them. */
#include "support/unit.h"

#include <errno.h>

#include <knotary/flint.h>
#include <knotary/run.h>

static const char line[] = "{\"degree\": 1, \"knots\": [0, 0, 3, 3], \"points\": [0, 1]}";

typedef struct {
    text notes;
    text output;
    int refusal;
    size_t progress_calls;
} witness;

static void take_note(void *context, const char *note) {
    text_printf(&((witness *)context)->notes, "%s\n", note);
}

static int take_bytes(void *context, const char *bytes, size_t length) {
    text_add_bytes(&((witness *)context)->output, bytes, length);
    return ((witness *)context)->refusal;
}

static int stop(void *context, const char *label, size_t done, size_t total) {
    cr_assert(label[0] != '\0' && done <= total);
    return ++((witness *)context)->progress_calls > 0;
}

#define WORDS(...) \
    (const char *[]){__VA_ARGS__}, sizeof(const char *[]){__VA_ARGS__} / sizeof(char *)

Test(run, reads_lent_content_and_splines) {
    kn_spline *spline = NULL;
    ASSERT_OK(kn_spline_parse(&spline, line, NULL, &error));
    const kn_input inputs[] = {{"text", line, sizeof line - 1, NULL}, {"made", NULL, 0, spline}};
    kn_host host = {.size = sizeof host, .inputs = inputs, .input_count = 2};
    for (int i = 0; i < 2; i++) {
        kn_report *found = NULL;
        ASSERT_OK(kn_run(&found, WORDS("eval", "--at=1", inputs[i].name, "--format", "csv"), &host,
                         &error));
        cr_assert_not_null(strstr(kn_report_text(found), "\n1,1/3\n"));
        cr_assert_eq(kn_report_status(found), 0);
        kn_report_free(found);
    }
    kn_spline_free(spline);
}

Test(run, gives_the_verdict_the_notes_and_both_forms_of_a_report) {
    static const char *const tables[] = {"Run A\nx,y\n1.5,0.5\n",
                                         "Run A\nx,y\n1.5,0.7123456789012345\n"};
    for (int wrong = 0; wrong < 2; wrong++) {
        witness seen = {0};
        const kn_input inputs[] = {{"line", line, sizeof line - 1, NULL},
                                   {"rows", tables[wrong], strlen(tables[wrong]), NULL}};
        kn_host host = {.size = sizeof host,
                        .context = &seen,
                        .inputs = inputs,
                        .input_count = 2,
                        .note = take_note};
        kn_report *found = NULL;
        ASSERT_OK(kn_run(&found, WORDS("check", "line", "rows"), &host, &error));
        cr_assert(kn_report_status(found) == wrong && kn_report_passed(found) == !wrong);
        cr_assert_not_null(strstr(kn_report_text(found), wrong ? "FAIL" : "PASS"));
        cr_assert_not_null(
            strstr(kn_report_json(found), wrong ? "\"pass\": false" : "\"pass\": true"));
        cr_assert_not_null(strstr(text_string(&seen.notes), "rows: "));
        kn_report_free(found);
        text_free(&seen.notes);
    }
}

Test(run, a_host_takes_the_output_or_stops_the_work) {
    witness seen = {0};
    kn_host host = {.size = sizeof host,
                    .context = &seen,
                    .inputs = &(kn_input){"line", line, sizeof line - 1, NULL},
                    .input_count = 1,
                    .write = take_bytes};
    kn_report *found = NULL;
    ASSERT_FAILS(kn_run(&found, WORDS("eval", "line", "--at", "1,4"), &host, &error), KN_UNDEFINED,
                 "outside");
    cr_assert(found == NULL && seen.output.length == 0);
    ASSERT_OK(kn_run(&found, WORDS("eval", "line", "--at", "1"), &host, &error));
    cr_assert(kn_report_text(found)[0] == '\0' && strstr(text_string(&seen.output), "1/3") != NULL);
    kn_report_free(found);
    seen.refusal = ENOSPC;
    ASSERT_FAILS(kn_run(&found, WORDS("eval", "line", "--at", "1"), &host, &error), KN_IO, "space");
    host.progress = stop;
    ASSERT_FAILS(kn_run(&found, WORDS("eval", "line", "--grid", "100000"), &host, &error),
                 KN_STOPPED, "stopped");
    cr_assert_eq(seen.progress_calls, 1);
    text_free(&seen.output);
}

Test(run, refuses_what_is_null_or_impossible) {
    kn_report *found = NULL;
    ASSERT_FAILS(kn_run(NULL, WORDS("help"), NULL, &error), KN_INVALID, "NULL");
    ASSERT_FAILS(kn_run(&found, NULL, 1, NULL, &error), KN_INVALID, "name");
    ASSERT_FAILS(kn_run(&found, (const char *[]){"help"}, 0, NULL, &error), KN_INVALID, "count");
    ASSERT_FAILS(kn_run(&found, (const char *[]){"help"}, SIZE_MAX, NULL, &error), KN_INVALID,
                 "count");
    ASSERT_FAILS(kn_run(&found, WORDS("help", NULL), NULL, &error), KN_INVALID, "words[1]");
    ASSERT_FAILS(kn_run(&found, WORDS("help"), &(kn_host){0}, &error), KN_INVALID, "size");
    kn_host host = {.size = sizeof host, .input_count = 1};
    ASSERT_FAILS(kn_run(&found, WORDS("help"), &host, &error), KN_INVALID, "inputs");
    host.inputs = &(kn_input){.name = "empty"};
    ASSERT_FAILS(kn_run(&found, WORDS("help"), &host, &error), KN_INVALID, "inputs[0]");
    cr_assert_eq(kn_run(&found, WORDS("evl"), NULL, NULL), KN_INVALID);
    ASSERT_FAILS(kn_options_set(NULL, "side", "left", &error), KN_INVALID, "NULL");
}

Test(ambient, the_callers_mpfr_neither_matters_nor_changes) {
    cr_assert(mpfr_set_emin(-20) == 0 && mpfr_set_emax(20) == 0);
    mpfr_set_default_prec(2);
    mpfr_set_default_rounding_mode(MPFR_RNDU);
    mpfr_clear_flags();
    kn_spline *spline = NULL;
    ASSERT_OK(kn_spline_parse(&spline, "{degree: 0, knots: [0, 1], points: [[1e-30, 1e30]]}", NULL,
                              &error));
    double got[2];
    cr_assert(kn_spline_points(got, spline) == 2 && got[0] == 1e-30 && got[1] == 1e30);
    ASSERT_OK(kn_eval(got, spline, (double[]){0.5}, 1, NULL, &error));
    cr_assert(got[0] == 1e-30 && got[1] == 1e30);
    kn_options *options = kn_options_new();
    char *shown = NULL;
    ASSERT_OK(kn_options_set(options, "arith", "mpfr:53", &error));
    ASSERT_OK(kn_eval_text(&shown, spline, "0.5", options, &error));
    cr_assert_eq(strtod(shown, NULL), 1e-30);
    cr_assert(mpfr_get_emin() == -20 && mpfr_get_emax() == 20 && mpfr_flags_save() == 0);
    kn_text_free(shown);
    kn_options_free(options);
    kn_spline_free(spline);
}
