/* What `eval` and `basis` share. */
#ifndef EVALUATE_SAMPLING_H
#define EVALUATE_SAMPLING_H

#include "evaluate/parameters.h"

/* clang-format off */
#define SAMPLING_OPTIONS \
    PARAMETER_OPTIONS, {"tableau", NULL, "print the scheme's whole triangle too", false}
/* clang-format on */
#define SAMPLING_SETTINGS \
    "arith round inputs scheme derivative side outside id homogeneous decimal threads format"

kn_status call_sample(invocation *call, bool basis, kn_error *error);

#endif
