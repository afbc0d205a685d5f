/* How a method looks. That depends on the method alone, so it is the same in every picture. */
#ifndef STABILITY_STYLE_H
#define STABILITY_STYLE_H

#include "number/memory.h"
#include "stability/plan.h"
#include "text/picture/chart.h"

/* The first styles are the most distinct, and go to the methods that are most often drawn together.
 * Later schemes follow in the order of their table. */
static inline slong method_style(slong method) {
    static const char *const first[] = {
        "cox-de-boor",         "cox-de-boor-rho", "de-boor",          "adapter",
        "divided-differences", "de-boor-tau",     "bister-prautzsch", "casciola-4",
        "casciola-5",          "casciola-6",      "bajaj-xu"};
    for (slong style = 0; style < LENGTH_OF(first); style++) {
        if (strcmp(first[style], method_name(method)) == 0) {
            return style;
        }
    }
    return method + method_count() - scheme_count;
}

/* An adapter often has the very bits of a scheme, which it must not hide. */
static inline series_kind method_marks(slong method) {
    return method == adapter_method() ? SERIES_LINE_AND_RINGS : SERIES_LINE_AND_DOTS;
}

static inline const char *method_label(const study_plan *plan, slong method) {
    return method == adapter_method() && plan->adapter.label != NULL ? plan->adapter.label
                                                                     : method_name(method);
}

#endif
