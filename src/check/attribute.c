#include "check/attribute.h"

#include "number/memory.h"

/* Evidence enough that parameters were rounded in print: so many digits, or so many rows. */
enum { TELLING_DIGITS = 5, TELLING_ROWS = 5 };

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

/* Short parameters beside long results are usually exact, as 0.25 is, and almost any small error
 * would fit their last place. So they are blamed only if they account for every row that nothing
 * else does, and one of these holds too: many errors have the size that such rounding makes; a
 * parameter is a knot as far as it is printed; or none need be off by more than a few ulps. */
static void blame_coarse_parameters(cause_tally *tally, const table_traits *traits) {
    slong rows = 0;
    slong needed = 0;
    slong nearly_exact = 0;
    bool short_knot = false;
    for (slong i = 0; i < tally->count; i++) {
        const cause_class *c = tally->classes + i;
        if (c->causes == 0) {
            return;
        }
        if ((c->causes & COARSE_PARAMETER) == 0) {
            continue;
        }
        short_knot |= (c->causes & (CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT) | EITHER_LIMIT)) ==
                      CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT);
        if ((c->causes & ANY_CAUSE & ~LIKE_PRINTING) == 0) {
            rows += c->count;
            needed += (c->causes & COARSE_PARAMETER_NEEDED) != 0 ? c->count : 0;
            nearly_exact += (c->causes & NEARLY_EXACT_PARAMETER) != 0 ? c->count : 0;
        }
    }
    bool telling = rows >= TELLING_ROWS || traits->parameters.digits >= TELLING_DIGITS;
    bool blamed =
        short_knot || (rows > 0 && (nearly_exact == rows || (telling && 3 * needed >= rows)));
    for (slong i = 0; blamed && i < tally->count; i++) {
        if ((tally->classes[i].causes & COARSE_PARAMETER) != 0) {
            tally->classes[i].causes |= CAUSE_BIT(CAUSE_PRINTED_DIGITS);
        }
    }
}

static bool is_explained_by(const cause_class *rows, cause fault) {
    return rows->count > 0 &&
           (fault == CAUSE_UNEXPLAINED || (rows->causes & CAUSE_BIT(fault)) != 0);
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
        slong points = score(tally, fault);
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
                rows->count = 0;
                finding_clear(&rows->worst);
            }
        }
        if (group.count > 0) {
            groups[count++] = group;
        }
        more = group.fault != CAUSE_UNEXPLAINED;
    }
    qsort(groups, (size_t)count, sizeof *groups, larger_first);
    flint_free(tally->classes);
    *tally = (cause_tally){0};
    return count;
}
