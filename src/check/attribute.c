#include "check/attribute.h"

#include "number/memory.h"

/* So many rows are evidence enough, where each is only a hint. */
enum { TELLING_ROWS = 5 };

finding finding_copy(const finding *row) {
    finding copy = *row;
    copy.exact_at = row->exact_at != NULL ? string_copy(row->exact_at) : NULL;
    copy.true_digits = NULL;
    return copy;
}

void finding_clear(finding *row) {
    flint_free(row->exact_at);
    flint_free(row->true_digits);
    row->exact_at = row->true_digits = NULL;
}

static void keep_worse(finding *worst, slong count_so_far, const finding *row) {
    if (count_so_far == 0 || verdict_is_worse(&row->found, &worst->found)) {
        finding_clear(worst);
        *worst = finding_copy(row);
    }
}

void cause_tally_add(cause_tally *tally, cause_set causes, const finding *row) {
    slong i = 0;
    while (i < tally->count && tally->classes[i].causes != causes) {
        i++;
    }
    if (i == tally->count) {
        tally->classes =
            reserve(tally->classes, &tally->capacity, ++tally->count, sizeof(cause_class));
        tally->classes[i] = (cause_class){.causes = causes};
    }
    keep_worse(&tally->classes[i].worst, tally->classes[i].count++, row);
}

void cause_tally_clear(cause_tally *tally) {
    for (slong i = 0; i < tally->count; i++) {
        finding_clear(&tally->classes[i].worst);
    }
    flint_free(tally->classes);
    *tally = (cause_tally){0};
}

/* Short parameters beside long results are usually exact, as 2.5 is, and almost any small error
 * would fit their last place. So they are blamed only if they account for every row that nothing
 * else does, and either they are decimals that need be off by only a few ulps, in rows with no
 * other explanation; or, among many digits or many rows, many errors have the size that such
 * rounding makes, or a parameter is a knot as far as it is printed. */
static void blame_coarse_parameters(cause_tally *tally, const table_traits *traits) {
    slong rows = 0;
    slong needed = 0;
    slong nearly_exact = 0;
    bool short_knot = false;
    bool decimal = false;
    for (slong i = 0; i < tally->count; i++) {
        const cause_class *c = tally->classes + i;
        cause_set faults = c->causes & ANY_CAUSE;
        if (faults == 0 && (c->causes & COARSE_PARAMETER) == 0) {
            return;
        }
        if ((c->causes & COARSE_PARAMETER) == 0 ||
            (faults & ~LIKE_PRINTING & ~CAUSE_BIT(CAUSE_PRINTED_DIGITS)) != 0) {
            continue;
        }
        short_knot |= (faults & CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT)) != 0;
        if ((faults & CAUSE_BIT(CAUSE_PRINTED_DIGITS)) == 0) {
            rows += c->count;
            decimal |= (c->causes & DECIMAL_PARAMETER) != 0;
            needed += (c->causes & COARSE_PARAMETER_NEEDED) != 0 ? c->count : 0;
            nearly_exact += (c->causes & NEARLY_EXACT_PARAMETER) != 0 && faults == 0 ? c->count : 0;
        }
    }
    bool telling = rows >= TELLING_ROWS || traits->parameters.digits >= TELLING_DIGITS;
    bool blamed = (telling && short_knot) || (decimal && nearly_exact == rows) ||
                  (telling && rows > 0 && 3 * needed >= rows);
    for (slong i = 0; blamed && i < tally->count; i++) {
        cause_set *causes = &tally->classes[i].causes;
        if ((*causes & COARSE_PARAMETER) != 0 && (telling || (*causes & ANY_CAUSE) == 0)) {
            *causes |= CAUSE_BIT(CAUSE_PRINTED_DIGITS);
        }
    }
}

/* Some fault fits some of many wrong rows by chance. So among rows of one look (zeros, wrong ones,
 * or with `look` 0 any but zeros), those that are evidence of it must be enough, and at least as
 * many as those that nothing explains. Zeros come of too many faults to be evidence of any, unless
 * they come only where it puts them. */
static bool is_evident(const cause_tally *tally, cause fault, cause_set look) {
    cause_set seen = CAUSE_BIT(CAUSE_PRINTED_DIGITS) | CAUSE_BIT(CAUSE_NOT_FINITE);
    slong fitting = 0;
    slong evidence = 0;
    slong rivals = 0;
    for (slong i = 0; i < tally->count; i++) {
        cause_set causes = tally->classes[i].causes;
        slong count = (causes & (ROW_OF_ZEROS | look)) == look ? tally->classes[i].count : 0;
        if ((causes & CAUSE_BIT(fault)) != 0) {
            fitting += count;
            evidence += count * ((causes & TELLING_FIT) != 0      ? TELLING_ROWS
                                 : (causes & SUGGESTIVE_FIT) != 0 ? 1
                                                                  : 0);
        } else if ((causes & (look == ROW_OF_ZEROS ? seen : ANY_CAUSE)) == 0) {
            rivals += count;
        }
    }
    return (CAUSE_BIT(fault) & seen) != 0 ||
           (evidence >= TELLING_ROWS && (look == ROW_OF_ZEROS ? rivals == 0 : fitting >= rivals));
}

static bool is_explained_by(const cause_class *rows, cause fault) {
    return !rows->named && (fault == CAUSE_UNEXPLAINED || (rows->causes & CAUSE_BIT(fault)) != 0);
}

/* Two points a row. Printed digits lose a tie if a fault fits each of their rows better. */
static slong score(const cause_tally *tally, cause fault) {
    slong points = 0;
    bool outdone = fault == CAUSE_PRINTED_DIGITS;
    for (slong i = 0; i < tally->count; i++) {
        if (is_explained_by(tally->classes + i, fault)) {
            points += 2 * tally->classes[i].count;
            outdone = outdone && (tally->classes[i].causes & FAULT_FITS_BETTER) != 0;
        }
    }
    return points - outdone;
}

static cause most_telling(const cause_tally *tally) {
    cause best = CAUSE_UNEXPLAINED;
    slong most = 0;
    for (cause fault = 0; fault < CAUSE_UNEXPLAINED; fault++) {
        bool evident =
            is_evident(tally, fault, 0) || is_evident(tally, fault, WRONG_ROW) ||
            ((CAUSE_BIT(fault) & AT_PLACES) != 0 && is_evident(tally, fault, ROW_OF_ZEROS));
        slong points = evident ? score(tally, fault) : 0;
        best = points > most ? fault : best;
        most = FLINT_MAX(most, points);
    }
    return best;
}

static int larger_first(const void *a, const void *b) {
    const failure_group *first = a;
    const failure_group *second = b;
    if (first->count != second->count) {
        return first->count > second->count ? -1 : 1;
    }
    return (int)first->fault - (int)second->fault;
}

int cause_tally_settle(failure_group groups[CAUSE_KINDS], cause_tally *tally,
                       const table_traits *traits) {
    blame_coarse_parameters(tally, traits);
    int count = 0;
    for (bool more = true; more;) {
        failure_group group = {.fault = most_telling(tally)};
        group.fits_short_parameters = group.fault == CAUSE_UNEXPLAINED;
        for (slong i = 0; i < tally->count; i++) {
            cause_class *rows = tally->classes + i;
            if (is_explained_by(rows, group.fault)) {
                keep_worse(&group.worst, group.count, &rows->worst);
                group.count += rows->count;
                group.fits_short_parameters &= (rows->causes & COARSE_PARAMETER) != 0;
                rows->named = true;
            }
        }
        if (group.count > 0) {
            groups[count++] = group;
        }
        more = group.fault != CAUSE_UNEXPLAINED;
    }
    qsort(groups, (size_t)count, sizeof *groups, larger_first);
    return count;
}
