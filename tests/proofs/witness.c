/* Writes, as Coq goals, what the C code does for the values of curves: the constants of
 * src/scheme/bounds.c, and the bits that each scheme gives on seeded inputs. `make proofs` has Coq
 * check them against the theorems and the model; proofs/Replay.v defines the words used here. */
#include "models.h"
#include "scheme/bounds.h"
#include "support/span_case.h"

enum { SEED = 1, THEOREM_DEGREE = 100 };

static void write_constant(const scheme *method, bool basis, bool rational) {
    proved_bound bound =
        proved_bound_of(method->name, &(bound_case){1, {THEOREM_DEGREE}, {0}, basis, rational});
    const char *model = model_of(method).curve;
    printf("Goal forall i : nat, proved %s %s %s = ", model, boolean(rational),
           basis ? "(Basis i)" : "Curve");
    if (bound.scale == BOUND_NONE) {
        printf("None. reflexivity. Qed.\n");
        return;
    }
    printf("Some (Bound %s %ld %ld). reflexivity. Qed.\n",
           bound.scale == BOUND_NORMWISE ? "Normwise" : "Componentwise", bound.slope, bound.offset);
    printf("Goal False -> %ld%%nat = %ld%%nat. stated_by %s. Qed.\n", bound.roundings,
           bound.roundings, bound.theorem);
}

static void write_run(const span_case *input, const scheme *method, bool rational,
                      number_format format) {
    slong order = input->degree + 1;
    arith ar = {.kind = format == FORMAT_F32 ? ARITH_F32 : ARITH_F64};
    void *values = span_case_run(input, method, rational, &ar);
    double outputs[SPAN_CASE_MAX_DEGREE + 2];
    for (slong i = 0; i <= order; i++) {
        outputs[i] = format == FORMAT_F32 ? (double)((float *)values)[i] : ((double *)values)[i];
    }
    values_free(values, order + 1, &ar);
    printf("Goal same_bits_%s (Run %s %s %ld ", number_format_names[format], model_of(method).curve,
           boolean(rational), input->degree);
    write_number(input->x);
    write_list(input->knots, 2 * order);
    write_list(input->weights, order);
    write_list(input->points, order);
    write_list(outputs, order + 1);
    printf("). replay. Qed.\n");
}

/* Degrees go round from 0 to `most_degree`, and one case in five underflows. */
static void write_runs(const scheme *method, number_format format, slong count, slong most_degree) {
    for (slong i = 0; i < count; i++) {
        for (int rational = 0; rational < 2; rational++) {
            uint64_t index = (uint64_t)((i * scheme_count + (method - schemes)) * 2 + rational);
            generator source = random_stream(SEED, index);
            span_case input = span_case_draw(&source, i % (most_degree + 1), format, i % 5 == 4);
            write_run(&input, method, rational, format);
        }
    }
}

int main(void) {
    printf("From Knotary Require Import Replay.\nOpen Scope float_scope.\n");
    for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
        if (model_of(method).curve != NULL) {
            for (int kind = 0; kind < 4; kind++) {
                write_constant(method, kind % 2 == 1, kind / 2 == 1);
            }
            write_runs(method, FORMAT_F64, 39, 12);
            write_runs(method, FORMAT_F32, 8, 3);
        }
    }
    flint_cleanup();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
