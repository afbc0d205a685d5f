/* Bajaj and Xu, "Converting a Rational Function to a Standard NURBS Representation". */
#include "positive/bernstein.h"

#include "number/num.h"

/* De Casteljau's triangle at c, of which one side stays. The left one is the paper's
 * q_j(c) = sum over i <= j of w_i B(i, j)(c). */
static void subdivide(num *w, slong degree, slong width, const num *c, bool keep_left,
                      const arith *ar) {
    num *scratch = nums_new(3, ar);
    num *rest = scratch + 2;
    num_set_si(rest, 1, ar);
    num_sub(rest, rest, c, ar);
    for (slong count = degree * width; count > 0; count -= width) {
        for (slong k = 0; k < count; k++) {
            num *low = keep_left ? w + degree * width - 1 - k : w + k;
            num_mul(scratch, rest, low, ar);
            num_mul(scratch + 1, c, low + width, ar);
            num_add(keep_left ? low + width : low, scratch, scratch + 1, ar);
        }
    }
    nums_free(scratch, 3);
}

void TYPED(bernstein_restrict)(void *rows, slong degree, slong width, const void *from,
                               const void *to, const arith *ar) {
    num *c = nums_new(1, ar);
    num_set_si(c, 1, ar);
    num_sub(c, c, to, ar);
    if (!num_is_zero(c)) {
        subdivide(rows, degree, width, to, true, ar);
    }
    if (!num_is_zero(from)) {
        num_div(c, from, to, ar);
        subdivide(rows, degree, width, c, false, ar);
    }
    nums_free(c, 1);
}
