/* Isolation. The sign changes among the Bernstein coefficients on an interval exceed the number of
 * roots inside it by an even number, and for a square-free polynomial they fall to 0 or 1 on every
 * interval that is short enough (Vincent's theorem). */
#include "positive/roots.h"

#include <flint/fmpz_poly_factor.h>

#include "number/memory.h"
#include "positive/integer_form.h"

real_root *root_list_add(root_list *roots) {
    roots->at = reserve(roots->at, &roots->capacity, roots->count + 1, sizeof(real_root));
    root_init(roots->at + roots->count);
    return roots->at + roots->count++;
}

void root_list_clear(root_list *roots) {
    for (slong i = 0; i < roots->count; i++) {
        root_clear(roots->at + i);
    }
    flint_free(roots->at);
    *roots = (root_list){0};
}

/* By insertion, since comparing changes the intervals; the lists come nearly sorted. A root has
 * been compared with both of its neighbours by the time that it rests. */
void root_list_sort(root_list *roots) {
    slong kept = 0;
    for (slong i = 0; i < roots->count; i++) {
        real_root next = roots->at[i];
        slong place = kept;
        int order = 1;
        while (place > 0 && (order = root_compare(&next, roots->at + place - 1)) < 0) {
            place--;
        }
        real_root *slot = roots->at + place;
        if (order == 0) {
            slot[-1].multiplicity = FLINT_MAX(slot[-1].multiplicity, next.multiplicity);
            root_clear(&next);
        } else {
            memmove(slot + 1, slot, (size_t)(kept++ - place) * sizeof(real_root));
            *slot = next;
        }
    }
    roots->count = kept;
}

static void choose_factor(real_root *root, const fmpz_poly_factor_t factors) {
    const fmpz_poly_struct *factor = factors->p;
    while (factor < factors->p + factors->num - 1 &&
           polynomial_sign_at(factor, root->lower) == polynomial_sign_at(factor, root->upper)) {
        factor++;
    }
    fmpz_poly_primitive_part(root->polynomial, factor);
    root->minimal = true;
    if (fmpz_poly_degree(factor) == 1) {
        fmpq_set_fmpz_frac(root->lower, factor->coeffs, factor->coeffs + 1);
        fmpq_neg(root->lower, root->lower);
        fmpq_set(root->upper, root->lower);
    }
}

void root_list_minimise(root_list *roots) {
    fmpz_poly_t shared;
    fmpz_poly_init(shared);
    for (slong i = 0; i < roots->count; i++) {
        if (roots->at[i].minimal) {
            continue;
        }
        fmpz_poly_factor_t factors;
        fmpz_poly_factor_init(factors);
        fmpz_poly_set(shared, roots->at[i].polynomial);
        fmpz_poly_factor(factors, shared);
        for (real_root *root = roots->at + i; root < roots->at + roots->count; root++) {
            if (!root->minimal && fmpz_poly_equal(root->polynomial, shared)) {
                choose_factor(root, factors);
            }
        }
        fmpz_poly_factor_clear(factors);
    }
    fmpz_poly_clear(shared);
}

static slong sign_changes(const fmpz *coefficients, slong count) {
    slong changes = 0;
    int last = 0;
    for (slong i = 0; i < count; i++) {
        int sign = fmpz_sgn(coefficients + i);
        changes += sign * last < 0;
        last = sign != 0 ? sign : last;
    }
    return changes;
}

/* An interval that is still to be examined. */
typedef struct {
    fmpq_t from, to;
    fmpz *coefficients;
} cell;

static cell cell_new(const fmpq_t from, const fmpq_t to, slong count) {
    cell made = {.coefficients = _fmpz_vec_init(count)};
    fmpq_init(made.from);
    fmpq_init(made.to);
    fmpq_set(made.from, from);
    fmpq_set(made.to, to);
    return made;
}

static void cell_clear(cell *c, slong count) {
    fmpq_clear(c->from);
    fmpq_clear(c->to);
    _fmpz_vec_clear(c->coefficients, count);
}

/* De Casteljau at 1/2, times 2^degree. Returns the left half and leaves the right one. */
static cell halve(cell *whole, slong degree) {
    cell left = cell_new(whole->from, whole->to, degree + 1);
    fmpq_add(left.to, whole->from, whole->to);
    fmpq_div_2exp(left.to, left.to, 1);
    fmpq_set(whole->from, left.to);
    fmpz *b = whole->coefficients;
    for (slong level = 0; level <= degree; level++) {
        fmpz_mul_2exp(left.coefficients + level, b, (ulong)(degree - level));
        for (slong i = 0; i < degree - level; i++) {
            fmpz_add(b + i, b + i, b + i + 1);
        }
    }
    for (slong i = 1; i <= degree; i++) {
        fmpz_mul_2exp(b + i, b + i, (ulong)i);
    }
    return left;
}

/* Lists a root that is the end of a cell, and divides it out, so that `rest` is 0 at no end. */
static void add_exact(root_list *roots, fmpz_poly_t rest, const fmpq_t x) {
    real_root *root = root_list_add(roots);
    root_set_rational(root, x);
    fmpz_poly_div(rest, rest, root->polynomial);
}

/* Takes over the cell, which holds the coefficients of a square-free polynomial. */
static void isolate(root_list *roots, const fmpz_poly_t polynomial, slong multiplicity, cell whole,
                    arith_meter *meter) {
    slong degree = fmpz_poly_degree(polynomial);
    slong first = roots->count;
    fmpz_poly_t rest;
    fmpz_poly_init(rest);
    fmpz_poly_primitive_part(rest, polynomial);
    if (fmpz_is_zero(whole.coefficients)) {
        add_exact(roots, rest, whole.from);
    }
    if (fmpz_is_zero(whole.coefficients + degree)) {
        add_exact(roots, rest, whole.to);
    }
    slong capacity = 0;
    cell *stack = reserve(NULL, &capacity, 1, sizeof(cell));
    stack[0] = whole;
    for (slong depth = 1; depth > 0;) {
        stack = reserve(stack, &capacity, depth + 1, sizeof(cell));
        cell *top = stack + depth - 1;
        slong changes = meter_is_exhausted(meter) ? 0 : sign_changes(top->coefficients, degree + 1);
        if (changes > 1) {
            charge_triangle(meter, top->coefficients, degree + 1);
            top[1] = halve(top, degree);
            if (fmpz_is_zero(top->coefficients)) {
                add_exact(roots, rest, top->from);
            }
            if (sign_changes(top->coefficients, degree + 1) > 0) {
                depth++;
            } else { /* at once, lest a deep cluster pile up empty halves */
                cell_clear(top, degree + 1);
                *top = top[1];
            }
            continue;
        }
        if (changes == 1) {
            real_root *root = root_list_add(roots);
            fmpq_set(root->lower, top->from);
            fmpq_set(root->upper, top->to);
        }
        cell_clear(top, degree + 1);
        depth--;
    }
    for (slong i = first; i < roots->count; i++) {
        real_root *root = roots->at + i;
        root->multiplicity = multiplicity;
        if (!root_is_exact(root)) {
            fmpz_poly_set(root->polynomial, rest);
            root->minimal = false;
        }
    }
    flint_free(stack);
    fmpz_poly_clear(rest);
}

static cell cell_of(const fmpz_poly_t polynomial, const fmpq_t from, const fmpq_t to,
                    arith_meter *meter) {
    cell made = cell_new(from, to, polynomial->length);
    integer_bernstein(made.coefficients, polynomial->length - 1, polynomial, from, to, meter);
    return made;
}

bool real_roots(root_list *roots, const fmpz_poly_t polynomial, const fmpq_t from, const fmpq_t to,
                arith_meter *meter) {
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor_squarefree(factors, polynomial);
    for (slong i = 0; i < factors->num && !meter_is_exhausted(meter); i++) {
        const fmpz_poly_struct *factor = factors->p + i;
        if (!fmpq_equal(from, to)) {
            isolate(roots, factor, factors->exp[i], cell_of(factor, from, to, meter), meter);
        } else if (polynomial_sign_at(factor, from) == 0) {
            real_root *root = root_list_add(roots);
            root_set_rational(root, from);
            root->multiplicity = factors->exp[i];
        }
    }
    fmpz_poly_factor_clear(factors);
    if (meter_is_exhausted(meter)) {
        return false;
    }
    root_list_sort(roots);
    return true;
}

bool real_roots_rational(root_list *roots, const fmpq_poly_t polynomial, const fmpq_t from,
                         const fmpq_t to, arith_meter *meter) {
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    fmpq_poly_get_numerator(numerator, polynomial);
    bool complete = real_roots(roots, numerator, from, to, meter);
    fmpz_poly_clear(numerator);
    return complete;
}
