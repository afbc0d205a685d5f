/* The Coq models of the schemes, and numbers as Coq's primitive floats. */
#ifndef TESTS_PROOFS_MODELS_H
#define TESTS_PROOFS_MODELS_H

#include "number/memory.h"
#include "scheme/scheme.h"

/* Either is NULL if there is none. */
typedef struct {
    const char *curve;  /* a scheme of proofs/Model.v */
    const char *kernel; /* a kernel of proofs/TensorModel.v */
} coq_model;

static inline coq_model model_of(const scheme *method) {
    static const struct {
        const char *name;
        coq_model model;
    } models[] = {
        {"cox-de-boor", {"CoxDeBoor", "Cox"}},
        {"cox-de-boor-rho", {"CoxDeBoorRho", "CoxRho"}},
        {"bsplvb", {NULL, "Bsplvb"}},
        {"de-boor", {"DeBoor", "Boor"}},
        {"de-boor-tau", {"DeBoorTau", "BoorTau"}},
        {"de-boor-fma", {NULL, "BoorFma"}},
        {"casciola-4", {"Casciola4", NULL}},
        {"casciola-5", {"Casciola5", NULL}},
        {"casciola-6", {"Casciola6", NULL}},
    };
    for (slong i = 0; i < LENGTH_OF(models); i++) {
        if (strcmp(models[i].name, method->name) == 0) {
            return models[i].model;
        }
    }
    return (coq_model){NULL, NULL};
}

static inline const char *boolean(bool value) {
    return value ? "true" : "false";
}

static inline void write_number(double x) {
    printf(signbit(x) ? " (PrimFloat.opp %a)" : " %a", fabs(x));
}

static inline void write_list(const double *numbers, slong count) {
    printf(" [");
    for (slong i = 0; i < count; i++) {
        printf(i == 0 ? "" : ";");
        write_number(numbers[i]);
    }
    printf("]");
}

#endif
