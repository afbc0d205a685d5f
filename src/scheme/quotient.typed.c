/* Leibniz's rule for A = r W, solved for the highest derivative of r:
 *
 *   r^(a,b) = (A^(a,b) - sum over (i,j) != (0,0) of C(a,i) C(b,j) W^(i,j) r^(a-i,b-j)) / W */
#include "scheme/quotient.h"

#include "scheme/binomial.h"
#include "scheme/span.h"

static void subtract_lower_orders(num *table, slong a, slong b, slong width, slong columns,
                                  num *scratch, const arith *ar) {
    slong stride = width + 1;
    num *factor = scratch;
    num *term = scratch + 1;
    num *row = table + (a * columns + b) * stride;
    for (slong i = 0; i <= a; i++) {
        for (slong j = i == 0 ? 1 : 0; j <= b; j++) {
            slong offset = (i * columns + j) * stride;
            if (num_is_zero(table + offset + width)) {
                continue;
            }
            num_set_binomial(factor, a, i, ar);
            if (b > 0) {
                num_set_binomial(term, b, j, ar);
                num_mul(factor, factor, term, ar);
            }
            num_mul(factor, factor, table + offset + width, ar);
            for (slong c = 0; c < width; c++) {
                num_mul(term, factor, row - offset + c, ar);
                num_sub(row + c, row + c, term, ar);
            }
        }
    }
}

kn_status TYPED(quotient_rule)(void *table, slong width, const slong order[MAX_AXES], void *scratch,
                               const arith *ar) {
    num *row = table;
    const num *denominator = row + width;
    kn_status status = check_divisor(denominator, ar);
    for (slong a = 0; status == KN_OK && a <= order[0]; a++) {
        for (slong b = 0; b <= order[1] && !meter_is_exhausted(ar->meter); b++, row += width + 1) {
            subtract_lower_orders(table, a, b, width, order[1] + 1, scratch, ar);
            for (slong c = 0; c < width; c++) {
                num_div(row + c, row + c, denominator, ar);
            }
        }
    }
    return status;
}
