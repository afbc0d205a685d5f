/* The fewest pieces. The greedy chain from, reach(from), reach(reach(from)) ... has them, but its
 * points are algebraic and their degrees multiply. So it is followed twice in rationals. Stepping a
 * little too far gives m bad intervals, which prove that m + 1 pieces are needed. Stepping a little
 * short gives a split. The precision doubles until the two agree, as they must in the end unless
 * the chain is tight, since the reach is continuous. */
#include "positive/breakpoints.h"

#include "number/memory.h"

enum {
    FIRST_BITS = 16,
    TIGHT_BITS = 128, /* from here on, a chain that looks tight is tested */
    SWEEPS = 3,
    SAMPLES = 8,
    ZOOMS = 2
};

/* What a simpler breakpoint may cost in log2 of the margin. */
static const double SIMPLICITY_PRICE = 0.25;

static fmpq *point(const root_list *chain, slong k) {
    return chain->at[k].lower;
}

static void append(root_list *chain, const fmpq_t x) {
    root_set_rational(root_list_add(chain), x);
}

/* Starts at `from`, and takes at most `steps` steps. True if the rest of the span is then good. */
static bool follow(root_list *chain, const denominator *d, bool overshoot, slong steps,
                   slong bits) {
    fmpq *next = rationals_new(2);
    root_list_clear(chain);
    append(chain, d->from);
    bool done = false;
    while (!done && chain->count <= steps) {
        done = reach(next, next + 1, d, point(chain, chain->count - 1), d->to, bits);
        if (!done) {
            append(chain, next + overshoot);
        }
    }
    rationals_free(next, 2);
    return done;
}

/* Whether the chain's last step missed the end by less than 2^(-bits/2) of its length. */
static bool looks_tight(const root_list *chain, const denominator *d, slong bits) {
    fmpq *length = rationals_new(2);
    fmpq_sub(length, d->to, point(chain, chain->count - 1));
    fmpq_mul_2exp(length, length, (ulong)bits / 2);
    fmpq_sub(length + 1, d->to, point(chain, chain->count - 2));
    bool near = fmpq_cmp(length, length + 1) < 0;
    rationals_free(length, 2);
    return near;
}

/* Stretches the last bad interval to the end, and then moves each end before it, within the room
 * that this leaves, to the simplest fraction. */
static void simplify_obstacles(root_list *ends, const denominator *d, slong bits) {
    fmpq *back = rationals_new(3);
    root_set_rational(ends->at + ends->count - 1, d->to);
    for (slong k = ends->count - 2; k > 0; k--) {
        if (!reach(back, back + 1, d, point(ends, k + 1), point(ends, k), bits)) {
            fmpq_simplest_between(back + 2, point(ends, k), back + 1);
            root_set_rational(ends->at + k, back + 2);
        }
    }
    rationals_free(back, 3);
}

/* The greedy chain leaves all its slack to the last piece. Shares it out, from the end. */
static void share_slack(root_list *chain, const denominator *d, slong bits) {
    fmpq *back = rationals_new(3);
    for (slong k = chain->count - 2; k > 0; k--) {
        if (!reach(back, back + 1, d, point(chain, k + 1), d->from, bits) &&
            fmpq_cmp(back, point(chain, k)) < 0) {
            rational_between(back + 1, back, point(chain, k), 5, 4 * (k + 1));
            rational_between(back, back, point(chain, k), 3, 4 * (k + 1));
            fmpq_simplest_between(back + 2, back, back + 1);
            root_set_rational(chain->at + k, back + 2);
        }
    }
    rationals_free(back, 3);
}

/* The search for the best place of one breakpoint, between its neighbours. */
typedef struct {
    const denominator *d;
    const fmpq *before, *after;
    fmpq *best;
    double margin;
} placement;

static double margin_at(const placement *p, const fmpq_t x) {
    if (fmpq_cmp(x, p->before) <= 0 || fmpq_cmp(x, p->after) >= 0) {
        return -HUGE_VAL;
    }
    return fmin(interval_margin(p->d, p->before, x), interval_margin(p->d, x, p->after));
}

/* Samples [low, high], and then the neighbourhood of the best point, which it leaves there. */
static void climb(placement *p, fmpq_t low, fmpq_t high) {
    fmpq *scratch = rationals_new(3);
    fmpq *x = scratch;
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        for (slong i = 1; i < SAMPLES; i++) {
            rational_between(scratch + 1, low, high, 8 * i - 1, 8L * SAMPLES);
            rational_between(scratch + 2, low, high, 8 * i + 1, 8L * SAMPLES);
            fmpq_simplest_between(x, scratch + 1, scratch + 2);
            double margin = margin_at(p, x);
            if (margin > p->margin) {
                p->margin = margin;
                fmpq_set(p->best, x);
            }
        }
        rational_between(x, low, high, 1, SAMPLES);
        fmpq_sub(x, x, low);
        fmpq_sub(low, p->best, x);
        fmpq_add(high, p->best, x);
    }
    rationals_free(scratch, 3);
}

/* Takes the simplest fraction in ever smaller neighbourhoods, until one is nearly as good. */
static void simplify(placement *p, fmpq_t low, fmpq_t high) {
    fmpq *x = rationals_new(1);
    for (int tries = 0; tries < 2 * SAMPLES; tries++) {
        fmpq_simplest_between(x, low, high);
        if (margin_at(p, x) >= p->margin - SIMPLICITY_PRICE) {
            fmpq_set(p->best, x);
            break;
        }
        fmpq *end = fmpq_cmp(x, p->best) < 0 ? low : high;
        rational_between(end, x, p->best, 1, 4);
    }
    rationals_free(x, 1);
}

/* Moves breakpoint k to where the lesser margin of its two pieces is about largest. */
static void improve(root_list *chain, slong k, const denominator *d, slong bits, bool last) {
    fmpq *scratch = rationals_new(5);
    fmpq *low = scratch;
    fmpq *high = scratch + 1;
    placement p = {d, point(chain, k - 1), point(chain, k + 1), scratch + 4, 0};
    fmpq_set(p.best, point(chain, k));
    p.margin = margin_at(&p, p.best);
    if (!reach(scratch + 2, low, d, p.after, p.before, bits) &&
        !reach(scratch + 2, high, d, p.before, p.after, bits)) {
        fmpq_set(scratch + 2, low);
        fmpq_set(scratch + 3, high);
        climb(&p, scratch + 2, scratch + 3);
        if (last) {
            simplify(&p, low, high);
        }
        root_set_rational(chain->at + k, p.best);
    }
    rationals_free(scratch, 5);
}

static void place(root_list *breakpoints, root_list *chain, const denominator *d, slong bits) {
    append(chain, d->to);
    share_slack(chain, d, bits);
    for (int sweep = chain->count > 3 ? SWEEPS : 1; sweep > 0; sweep--) {
        for (slong k = 1; k < chain->count - 1; k++) {
            improve(chain, k, d, bits, sweep == 1);
        }
    }
    for (slong k = 1; k < chain->count - 1; k++) {
        append(breakpoints, point(chain, k));
    }
}

static kn_status fail_undecided(const denominator *d, slong pieces, kn_error *error) {
    return FAIL(error, KN_UNDECIDED,
                "cannot decide whether [%s, %s] needs %ld pieces or more; raise --limit work=N and "
                "--limit precision=N, or use --method paper",
                excerpt_of_rational(d->from).text, excerpt_of_rational(d->to).text, pieces);
}

kn_status fewest_breakpoints(root_list *breakpoints, root_list *obstacles, const denominator *d,
                             const limits *bounds, kn_error *error) {
    root_list chain = {0};
    chain_verdict verdict = CHAIN_UNKNOWN;
    slong needed = 0; /* pieces */
    slong bits = FIRST_BITS;
    bool found = false;
    for (; !found; bits *= 2) {
        if (verdict != CHAIN_TIGHT) {
            follow(obstacles, d, true, WORD_MAX, bits);
            verdict = obstacles->count == needed ? verdict : CHAIN_UNKNOWN;
            needed = obstacles->count;
        }
        found = follow(&chain, d, false, needed, bits);
        if (!found && verdict == CHAIN_UNKNOWN && bits >= TIGHT_BITS && needed > 1 &&
            looks_tight(&chain, d, bits)) {
            root_list exact = {0};
            verdict = chain_is_tight(&exact, d, needed, bits);
            if (verdict == CHAIN_TIGHT) {
                root_list_clear(obstacles);
                *obstacles = exact;
                needed++;
            }
        }
        bool stuck = meter_is_exhausted(d->meter) && bits > TIGHT_BITS;
        if (stuck || (!found && 2 * bits > limit_of(bounds, LIMIT_PRECISION))) {
            root_list_clear(&chain);
            return fail_undecided(d, needed, error);
        }
    }
    bits = bits / 2 + FIRST_BITS;
    if (needed == 1) {
        root_list_clear(obstacles);
    } else if (!meter_is_exhausted(d->meter)) {
        if (verdict != CHAIN_TIGHT) {
            simplify_obstacles(obstacles, d, bits);
        }
        place(breakpoints, &chain, d, bits);
    }
    root_list_clear(&chain);
    return KN_OK;
}
