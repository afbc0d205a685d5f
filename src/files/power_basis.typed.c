#include "files/rational_function.h"
#include "number/num.h"

/* With x = from + (to - from) t the polynomial is the sum of c_i t^i, and then
 *
 *   b_j = sum over i <= j of C(j, i) c_i / C(n, i),
 *
 * where the sums with C(j, i) are formed by Pascal's rule. */
void TYPED(power_to_bernstein)(void *rows, slong degree, slong width, const void *from,
                               const void *to, const arith *ar) {
    num *c = rows;
    fmpq_t binomial;
    fmpq_init(binomial);
    num *scratch = nums_new(3, ar);
    num *term = scratch;
    num *length = scratch + 1;
    num *power = scratch + 2;
    for (slong pass = 0; !num_is_zero(from) && pass < degree; pass++) { /* Horner's shift */
        for (slong k = degree * width - 1; k >= pass * width; k--) {
            num_mul(term, from, c + k + width, ar);
            num_add(c + k, c + k, term, ar);
        }
    }
    num_sub(length, to, from, ar);
    num_set_si(power, 1, ar);
    for (slong i = 1; i <= degree; i++) {
        num_mul(power, power, length, ar);
        fmpz_bin_uiui(fmpq_numref(binomial), (ulong)degree, (ulong)i);
        num_set_rational(term, binomial, ar);
        for (slong k = i * width; k < (i + 1) * width; k++) {
            num_mul(c + k, c + k, power, ar);
            num_div(c + k, c + k, term, ar);
        }
    }
    for (slong pass = 1; pass <= degree; pass++) {
        for (slong k = (degree + 1) * width - 1; k >= pass * width; k--) {
            num_add(c + k, c + k, c + k - width, ar);
        }
    }
    fmpq_clear(binomial);
    nums_free(scratch, 3);
}
