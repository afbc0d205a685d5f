#include "number/grade.h"

const char *const grade_names[GRADE_KINDS] = {"rounded", "componentwise", "normwise", "inaccurate",
                                              "wrong"};
