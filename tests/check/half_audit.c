/* The audit in half precision: the sound forms pass, and faults do not. */
#include "support/unit.h"

#include "support/evaluators.h"

static void assert_audit(textbook how, int seed, bool passes) {
    char written[12];
    (void)snprintf(written, sizeof written, "%d", seed);
    kn_options *options = kn_options_new();
    kn_report *made = NULL;
    ASSERT_OK(kn_options_set(options, "inputs", how.half_bits == 11 ? "f16" : "bf16", &error));
    ASSERT_OK(kn_options_set(options, "seed", written, &error));
    ASSERT_OK(kn_options_set(options, "cases", "68", &error));
    ASSERT_OK(kn_audit(&made, textbook_evaluate, &how, KN_AUDIT_SURFACES | KN_AUDIT_STRICT, options,
                       &error));
    cr_expect_eq(kn_report_passed(made), passes, "form %d, fault %d, seed %d:\n%s", how.form,
                 how.fault, seed, kn_report_text(made));
    kn_report_free(made);
    kn_options_free(options);
}

Test(half_audit, sound_forms_pass) {
    for (int seed = 0; seed < (getenv("KNOTARY_THOROUGH") != NULL ? 280 : 14); seed++) {
        assert_audit((textbook){.form = (textbook_form)(seed % FORM_KINDS),
                                .always_rational = seed % 3 == 0,
                                .half_bits = seed % 2 == 0 ? 11 : 8},
                     seed, true);
    }
}

Test(half_audit, faults_are_found) {
    for (int bits = 8; bits <= 11; bits += 3) {
        assert_audit((textbook){.fault = FAULT_ZERO_AT_RIGHT_END, .half_bits = bits}, 1, false);
        assert_audit((textbook){.fault = FAULT_NORMALISE, .half_bits = bits}, 1, false);
    }
    assert_audit((textbook){.fault = FAULT_NO_WEIGHTS, .half_bits = 11}, 1, false);
}
