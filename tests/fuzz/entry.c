/* libFuzzer's entry point. KNOTARY_FUZZ names the target. */
#include "fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    const char *target = getenv("KNOTARY_FUZZ");
    if (target == NULL || !fuzz_run(target, bytes, length)) {
        (void)fputs("set KNOTARY_FUZZ to a target of tests/fuzz\n", stderr);
        exit(2);
    }
    return 0;
}
