#include "number/grade.h"

const char *const grade_names[GRADE_KINDS] = {"rounded", "componentwise", "normwise", "inaccurate",
                                              "wrong"};

grade grade_of_error(long double error, error_scales scales, slong roundings, double u) {
    double gamma = gamma_bound(roundings, u);
    if (error <= gamma * scales.componentwise) {
        return GRADE_COMPONENTWISE;
    }
    if (error <= gamma * scales.normwise) {
        return GRADE_NORMWISE;
    }
    return error <= sqrt(u) * scales.normwise ? GRADE_INACCURATE : GRADE_WRONG;
}
