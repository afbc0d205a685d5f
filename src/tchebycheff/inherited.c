/* Point j of a spline is the blossom of its pieces at the knots j + 1 .. j + n. Corner cutting
 * reaches those arguments from the old points whose own arguments interlace with them, in ratios
 * that depend on these arguments and the space alone. */
#include "tchebycheff/inherited.h"

#include "number/memory.h"
#include "spline/locate.h"
#include "tchebycheff/system.h"

/* Whether knots[0 .. count - 1] are symmetric about half of `ends`. */
static bool is_symmetric(const fmpq *knots, slong count, const fmpq_t ends) {
    fmpq_t sum;
    fmpq_init(sum);
    bool symmetric = true;
    for (slong m = 0; symmetric && 2 * m < count; m++) {
        fmpq_add(sum, knots + m, knots + count - 1 - m);
        symmetric = fmpq_equal(sum, ends) != 0;
    }
    fmpq_clear(sum);
    return symmetric;
}

/* How many arguments, from one end, equal that end and can be old knots. */
static slong old_copies(const axis *old, const fmpq *end, slong step) {
    slong most = axis_knots_below(old, end, true) - axis_knots_below(old, end, false);
    slong copies = 0;
    while (copies < FLINT_MIN(most, old->degree) && fmpq_equal(end + copies * step, end)) {
        copies++;
    }
    return copies;
}

ancestry *ancestry_of(const insertion_plan *plan) {
    const axis *old = &plan->open;
    slong n = old->degree;
    slong count = axis_knot_count(old) + plan->added_count;
    slong *last_old = allocate(count, sizeof *last_old); /* up to each merged knot */
    for (slong p = 0, i = 0; p < count; p++) {
        i += i < axis_knot_count(old) && fmpq_equal(old->knots + i, plan->merged + p);
        last_old[p] = i - 1;
    }
    weight_system system;
    weight_system_init_trusted(&system, old);
    fmpq_t ends;
    fmpq_init(ends);
    ancestry *lines = allocate(plan->result.points, sizeof *lines);
    for (slong i = 0; i < plan->result.points; i++) {
        slong j = plan->kept[i];
        slong first = last_old[j + n] - n;
        slong last = last_old[j];
        const fmpq *low = plan->merged + j + 1;
        const fmpq *high = plan->merged + j + n;
        if (n > 0) {
            first = FLINT_MAX(first, axis_knots_below(old, high, false) +
                                         old_copies(old, high, -1) - 1 - n);
            last = FLINT_MIN(last, axis_knots_below(old, low, true) - old_copies(old, low, 1) - 1);
        }
        fmpq_add(ends, low, high);
        bool inside = first >= 0 && last < old->functions;
        lines[i] = (ancestry){first, inside ? last : first - 1,
                              inside && system.mirror_invariant && is_symmetric(low, n, ends) &&
                                  is_symmetric(old->knots + first + 1, last - first + n, ends)};
    }
    fmpq_clear(ends);
    weight_system_clear(&system);
    flint_free(last_old);
    return lines;
}

/* Averaging the old points over the mirrors changes nothing; if they are then equal, that is it. */
bool inherited_value(fmpq_t value, const kn_spline *spline, const insertion_plan plans[MAX_AXES],
                     ancestry *const lines[MAX_AXES], slong point, slong c) {
    ancestry from[MAX_AXES] = {0};
    slong count = 1;
    for (int a = spline->axes - 1; a >= 0; a--) {
        from[a] = lines[a][point % plans[a].result.points];
        point /= plans[a].result.points;
        count *= FLINT_MAX(from[a].last - from[a].first + 1, 0);
    }
    fmpq_t mean;
    fmpq_init(mean);
    bool equal = count > 0;
    for (slong k = 0; equal && k < count; k++) {
        fmpq_zero(mean);
        for (int mirrors = 0; mirrors < 1 << spline->axes; mirrors++) {
            slong index = 0;
            for (slong a = 0, rest = k; a < spline->axes; a++) {
                slong length = from[a].last - from[a].first + 1;
                bool turned = from[a].mirrored && (mirrors >> a & 1) != 0;
                slong i = turned ? from[a].last - rest % length : from[a].first + rest % length;
                index += plans[a].source[i] * spline_stride(spline, (int)a);
                rest /= length;
            }
            fmpq_add(mean, mean, spline->points + index * spline->dimension + c);
        }
        fmpq_div_2exp(mean, mean, (ulong)spline->axes);
        equal = k == 0 || fmpq_equal(mean, value);
        fmpq_swap(mean, value);
    }
    fmpq_clear(mean);
    return equal;
}
