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

enum { FORECAST_ORDER = 16 };

/* How many of these rows hold a derivative of W that is not 0. Each is a term of Leibniz's sum. */
static double terms_in(const num *rows, slong count, slong width) {
    slong terms = 0;
    for (slong r = 0; r < count; r++) {
        terms += !num_is_zero(rows + r * (width + 1) + width);
    }
    return (double)terms;
}

/* Exact numbers grow with the order, linearly at least, and n words cost n^1.5. So the work of one
 * term in the orders k/2 and k bounds that of all up to `last` from below. This exhausts the meter
 * at once if that is well past its limit. */
static void forecast(arith_meter *meter, const num *table, slong width, slong slab, double earlier,
                     double latest, slong k, slong last) {
    double terms = terms_in(table, (k + 1) * slab, width);
    earlier /= terms_in(table, (k / 2 + 1) * slab, width);
    latest /= terms;
    double size = cbrt(latest * latest);
    double growth = 2 * (size - cbrt(earlier * earlier)) / (double)k;
    double work = 0;
    for (slong order = k + 1; growth > 0 && order <= last; order++) {
        size += growth;
        terms += terms_in(table + order * slab * (width + 1), slab, width);
        work += terms * size * sqrt(size);
    }
    if (meter->work_limit > 0 && work > 1.25 * (double)meter->work_limit) {
        meter->work = FLINT_MAX(meter->work, meter->work_limit + 1);
    }
}

kn_status TYPED(quotient_rule)(void *table, slong width, const slong order[MAX_AXES], void *scratch,
                               const arith *ar) {
    num *row = table;
    const num *denominator = row + width;
    TRY(check_divisor(denominator, ar));
    slong rows = quotient_rows(order);
    slong last = order[0] > 0 ? order[0] : order[1] > 0 ? order[1] : order[2];
    slong slab = rows / (last + 1); /* the rows of one order along the first axis that has any */
    double earlier = 0;
    for (slong k = 0; k <= last; k++) {
        slong before = ar->meter != NULL ? ar->meter->work : 0;
        for (slong r = k * slab; r < (k + 1) * slab && !meter_is_exhausted(ar->meter); r++) {
            subtract_lower_orders(table, r, width, order, scratch, ar);
            for (slong c = 0; c < width; c++, row++) {
                num_div(row, row, denominator, ar);
            }
            row++;
        }
        if (ar->meter != NULL && (k & (k - 1)) == 0) {
            double latest = (double)(ar->meter->work - before);
            if (k >= FORECAST_ORDER) {
                forecast(ar->meter, table, width, slab, earlier, latest, k, last);
            }
            earlier = latest;
        }
    }
    return KN_OK;
}
