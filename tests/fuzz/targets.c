#include "fuzz/targets.h"

#include <ctype.h>

void require(bool holds, const char *what) {
    if (!holds) {
        (void)fprintf(stderr, "fuzz: it is not true that %s\n", what);
        abort();
    }
}

const limits low_limits = {.most = {[LIMIT_DEGREE] = 30,
                                    [LIMIT_COUNT] = 20000,
                                    [LIMIT_DIGITS] = 500,
                                    [LIMIT_EXPONENT] = 400,
                                    [LIMIT_PRECISION] = 1000,
                                    [LIMIT_NESTING] = 30,
                                    [LIMIT_FILE_SIZE] = 1 << 20,
                                    [LIMIT_WORK] = 100000}};

bool succeeded(kn_status status, const kn_error *error) {
    REQUIRE(status == KN_OK || error->message[0] != '\0');
    for (const char *at = error->message; status != KN_OK && *at != '\0'; at++) {
        REQUIRE(!iscntrl((unsigned char)*at));
    }
    return status == KN_OK;
}

bool fuzz_run(const char *name, const void *bytes, size_t length) {
    static const fuzz_target *const groups[] = {text_targets,  files_targets, operation_targets,
                                                check_targets, audit_targets, stability_targets,
                                                NULL};
    for (const fuzz_target *const *group = groups; *group != NULL; group++) {
        for (const fuzz_target *target = *group; target->name != NULL; target++) {
            if (strcmp(name, target->name) == 0) {
                char *copy = allocate((slong)length + 1, 1);
                target->run(length > 0 ? memcpy(copy, bytes, length) : copy, length);
                flint_free(copy);
                return true;
            }
        }
    }
    return false;
}
