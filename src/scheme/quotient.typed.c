/* Leibniz's rule for A = r W, solved for the highest derivative of r:
 *
 *   r^(k) = (A^(k) - sum over 0 != i <= k of C(k,i) W^(i) r^(k-i)) / W
 *
 * where k and i hold an order for each axis, and C(k,i) is the product of their binomials. */
#include "scheme/quotient.h"

#include "scheme/binomial.h"
#include "scheme/span.h"

/* Row r less row s is the row of k - i. */
static void subtract_lower_orders(num *table, slong r, slong width, const slong order[MAX_AXES],
                                  num *scratch, const arith *ar) {
    slong stride = width + 1;
    num *factor = scratch;
    num *term = scratch + 1;
    num *row = table + r * stride;
    slong k[MAX_AXES];
    quotient_orders(k, r, order);
    for (slong s = 1; s <= r; s++) {
        slong i[MAX_AXES];
        quotient_orders(i, s, order);
        if (i[1] > k[1] || i[2] > k[2] || num_is_zero(table + s * stride + width)) {
            continue;
        }
        num_set_binomial(factor, k[0], i[0], ar);
        for (int a = 1; a < MAX_AXES; a++) {
            if (k[a] > 0) {
                num_set_binomial(term, k[a], i[a], ar);
                num_mul(factor, factor, term, ar);
            }
        }
        num_mul(factor, factor, table + s * stride + width, ar);
        for (slong c = 0; c < width; c++) {
            num_mul(term, factor, row - s * stride + c, ar);
            num_sub(row + c, row + c, term, ar);
        }
    }
}

kn_status TYPED(quotient_rule)(void *table, slong width, const slong order[MAX_AXES], void *scratch,
                               const arith *ar) {
    num *row = table;
    const num *denominator = row + width;
    TRY(check_divisor(denominator, ar));
    slong rows = quotient_rows(order);
    for (slong r = 0; r < rows && !meter_is_exhausted(ar->meter); r++, row += width + 1) {
        subtract_lower_orders(table, r, width, order, scratch, ar);
        for (slong c = 0; c < width; c++) {
            num_div(row + c, row + c, denominator, ar);
        }
    }
    return KN_OK;
}
