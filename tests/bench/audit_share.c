/* The two sides of the audit's benchmark. With the argument "adapter" it is a compiled adapter that
 * answers every request, and at its end adds its own processor time to the file named next.
 * Without, it times de Boor's algorithm in MPFR-128 on every value of the default audit that is
 * graded. With "operations" it times an audit of them all, less the time of the answers. */
#include "audit/audit.h"
#include "audit/case_request.h"

#include "../../examples/adapters/request.h"
#include "bench/clock.h"
#include "number/memory.h"
#include "evaluate/evaluator.h"
#include "support/evaluators.c" // NOLINT(bugprone-suspicious-include): one file makes a benchmark

static int serve(const char *log_path) {
    static request r;
    static double values[MOST_NUMBERS];
    textbook how = {.form = FORM_BASIS};
    while (read_request(&r)) {
        kn_request asked = {.axes = 1,
                            .degree = {r.degree},
                            .knots = {r.knots},
                            .knot_count = {(size_t)r.knot_count},
                            .points = r.points,
                            .point_count = {(size_t)r.point_count, 1},
                            .dimension = (size_t)r.dimension,
                            .weights = r.weight_count > 0 ? r.weights : NULL,
                            .derivative = {r.derivative},
                            .at = r.at,
                            .count = (size_t)r.count};
        (void)textbook_evaluate(values, &asked, &how);
        for (int i = 0; i < r.count * r.dimension; i++) {
            printf("%.17g ", values[i]);
        }
        puts("");
    }
    FILE *log = fopen(log_path, "a");
    return log == NULL || fprintf(log, "%.6f\n", processor_seconds()) < 0 || fclose(log) != 0;
}

/* Drawing the case and making its spline are not timed. */
static double seconds_in_mpfr(const audit_case *c) {
    kn_spline *spline = NULL;
    evaluator *de_boor = NULL;
    query ask = case_query(c, SIDE_RIGHT);
    fmpq *at = rationals_new(c->count);
    for (slong i = 0; i < c->count; i++) {
        rational_from_double(at + i, c->at[i]);
    }
    if (case_spline(&spline, c, NULL) != KN_OK ||
        evaluator_new(&de_boor, spline, &ask, scheme_named("de-boor"),
                      &(arith){.kind = ARITH_MPFR, .bits = 128}, NULL, NULL) != KN_OK) {
        exit(1);
    }
    double start = processor_seconds();
    for (slong i = 0; i < c->count; i++) {
        evaluation value;
        (void)evaluator_at(&value, de_boor, at + i, NULL, NULL);
    }
    double seconds = processor_seconds() - start;
    evaluator_free(de_boor);
    spline_free(spline);
    rationals_free(at, c->count);
    return seconds;
}

typedef struct {
    text line;
    double seconds;
} oracle;

/* Answers with the true result, rounded. */
static const char *answer_truly(void *context, const char *line) {
    oracle *self = context;
    double start = processor_seconds();
    case_list asked = {0};
    operation_answer answer = {0};
    text_source *input = source_of_bytes(line, strlen(line), "request", NULL);
    if (read_requests(&asked, input, &(case_plan){.format = FORMAT_F64}, NULL, NULL) != KN_OK ||
        case_answer(&answer, asked.cases, case_operation(asked.cases),
                    (rounding){.format = FORMAT_F64}, NULL) != KN_OK) {
        exit(1);
    }
    print_true_answer(text_reset(&self->line), &answer, FORMAT_F64);
    answer_clear(&answer);
    case_list_clear(&asked);
    source_close(input);
    self->seconds += processor_seconds() - start;
    return text_string(&self->line);
}

static int audit_operations(void) {
    const char *words[] = {"audit",      "--operations", "all", "--periodic",
                           "--surfaces", "--time",       "1000"};
    oracle own = {0};
    kn_report *made = NULL;
    kn_host host = {.size = sizeof host, .context = &own, .answer = answer_truly};
    bool passed = kn_run(&made, words, (size_t)LENGTH_OF(words), &host, NULL) == KN_OK &&
                  kn_report_passed(made);
    printf("share %.6f\n", processor_seconds() - own.seconds);
    kn_report_free(made);
    text_free(&own.line);
    return !passed;
}

int main(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "adapter") == 0) {
        return serve(argv[2]);
    }
    if (argc == 2 && strcmp(argv[1], "operations") == 0) {
        return audit_operations();
    }
    case_plan plan = {
        .families = default_families(&(case_plan){0}), .seed = 1, .format = FORMAT_F64};
    double seconds = 0;
    for (slong i = 0; i < plan_rounds(plan.families, DEFAULT_ROUNDS); i++) {
        audit_case c = plan_case(&plan, i);
        seconds += seconds_in_mpfr(&c);
        case_clear(&c);
    }
    printf("mpfr %.6f\n", seconds);
    return 0;
}
