/* Lists the Criterion tests, or runs one. Criterion's own runner executes the program anew for
 * each test, which under qemu-user needs the kernel's help; these definitions take its place. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* With no argument, lists the tests; with one such as "suite/name", runs that test. */
int main(int argc, char **argv) {
    struct criterion_test_set *all = criterion_initialize();
    FOREACH_SET(struct criterion_suite_set * suite, all->suites) {
        if (suite->tests == NULL) {
            continue;
        }
        FOREACH_SET(struct criterion_test * test, suite->tests) {
            char name[256];
            (void)snprintf(name, sizeof name, "%s/%s", test->category, test->name);
            if (argc < 2) {
                (void)puts(name);
            } else if (strcmp(argv[1], name) == 0) {
                test->test();
                return failed;
            }
        }
    }
    return argc >= 2;
}
