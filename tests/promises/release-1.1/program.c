/* Calls every function that release 1.1 added. The spline is the hat through (0, 0), (1, 4) and
 * (3, 2), so each expected value is on a straight line or is the area of a trapezium. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <knotary/audit.h>
#include <knotary/construct.h>
#include <knotary/run.h>

static kn_error error;

#define HOLDS(condition) holds(condition, #condition)
#define OK(call) HOLDS((call) == KN_OK)

static void holds(int condition, const char *what) {
    if (!condition) {
        printf("not kept: %s (%s)\n", what, error.message);
        exit(1);
    }
}

static void samples(const kn_spline *hat) {
    double got[2];
    size_t which[2];
    kn_sampler *sampler = NULL;
    OK(kn_sampler_new(&sampler, hat, NULL, &error));
    OK(kn_sampler_eval(got, sampler, (double[]){0.25, 2}, 2, &error));
    HOLDS(got[0] == 1 && got[1] == 3);
    OK(kn_sampler_basis(got, which, sampler, (double[]){2.5}, 1, &error));
    HOLDS(which[0] == 1 && which[1] == 2 && got[0] == 0.25 && got[1] == 0.75);
    kn_sampler_free(sampler);
}

static void commands(const kn_spline *hat) {
    kn_input lent = {"hat", NULL, 0, hat};
    kn_host host = {.size = sizeof host, .inputs = &lent, .input_count = 1};
    kn_options *options = kn_options_new();
    OK(kn_options_watch(options, &host, &error));
    double area = 0;
    size_t count = 1;
    kn_argument interval = {"interval", (double[]){0, 3}, 2, NULL};
    OK(kn_apply(NULL, &area, &count, "integrate", hat, &interval, 1, options, &error));
    HOLDS(count == 1 && area == 8);
    kn_options_free(options);

    kn_report *report = NULL;
    const char *words[] = {"eval", "hat", "--at", "1/3", "--format", "csv"};
    OK(kn_run(&report, words, 6, &host, &error));
    HOLDS(kn_report_status(report) == 0 && strstr(kn_report_text(report), "1/3,4/3") != NULL);
    kn_report_free(report);
}

/* Three faults: the spline unchanged, an integral that is its interval's end, and an error. */
static void adapter(kn_task *task, void *context) {
    (void)context;
    if (strcmp(task->operation, "reverse") == 0) {
        kn_task_answer_spline(task, &task->spline);
    } else if (strcmp(task->operation, "integrate") != 0) {
        kn_task_answer_error(task, "refused");
    } else if (task->spline.dimension == 1) {
        kn_task_answer_numbers(task, kn_task_argument(NULL, task, "interval"), 1);
    }
}

static void audits(void) {
    const char *operations[] = {"reverse", "integrate", "bezier"};
    for (int i = 0; i < 3; i++) {
        kn_report *report = NULL;
        const char *words[] = {"--operations", operations[i], "--cases", "8"};
        OK(kn_audit_adapter(&report, adapter, NULL, words, 4, &error));
        HOLDS(kn_report_status(report) == 1);
        HOLDS((strstr(kn_report_json(report), "\"raised\"") != NULL) == (i == 2));
        kn_report_free(report);
    }
}

int main(void) {
    kn_spline *hat = NULL;
    kn_axis along = {1, 0, (double[]){0, 0, 1, 3, 3}, 5, 3};
    OK(kn_spline_new(&hat, &along, 1, (double[]){0, 4, 2}, 1, NULL, NULL, &error));
    samples(hat);
    commands(hat);
    audits();
    kn_spline_free(hat);
    kn_thread_end();
    puts("kept");
    return 0;
}
