/* Runs the Criterion tests, each in a fork. Criterion's own runner executes the program anew for
 * each test, which under qemu-user needs the kernel's help; these definitions take its place. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include <criterion/criterion.h>
#include <criterion/internal/ordered-set.h>

static bool failed;

void criterion_internal_test_setup(void) {}
void criterion_internal_test_teardown(void) {}
void cri_asserts_passed_incr(void) {}

void criterion_internal_test_main(void (*test)(void)) {
    test();
}

void criterion_send_assert(struct criterion_assert_stats *found) {
    (void)printf("%s:%u: %s\n", found->file, found->line, found->message);
    failed = true;
}

void criterion_abort_test(void) {
    exit(1);
}

void cr_log(enum criterion_severity severity, const char *message, ...) {
    (void)severity;
    (void)message;
}

static bool passes(const struct criterion_test *test) {
    (void)fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        test->test();
        exit(failed);
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int main(void) {
    struct criterion_test_set *all = criterion_initialize();
    int count = 0;
    int failures = 0;
    FOREACH_SET(struct criterion_suite_set * suite, all->suites) {
        if (suite->tests == NULL) {
            continue;
        }
        FOREACH_SET(struct criterion_test * test, suite->tests) {
            count++;
            if (!passes(test)) {
                failures++;
                (void)printf("FAILED %s/%s\n", test->category, test->name);
            }
        }
    }
    (void)printf("%d of %d unit tests passed\n", count - failures, count);
    return count == 0 || failures > 0;
}
