/* SINTEF's SISL: cc sisl.c -lsisl -lm */
#include <sisl.h>

#include "request.h"

enum { POLYNOMIAL = 1, RATIONAL = 2, COPY = 1, UNSUPPORTED = 1000 };

static request r;
static double points[2 * MOST_NUMBERS], derivatives[MOST_NUMBERS], values[MOST_NUMBERS];

/* These return SISL's status, which is negative for an error. */
static int change(SISLCurve **result, SISLCurve *curve) {
    int status = 0;
    if (r.knots[0] != r.knots[r.degree] || r.knots[r.point_count] != r.knots[r.knot_count - 1]) {
        return UNSUPPORTED; /* some of these take only clamped knots */
    }
    if (asks_for(&r, "insert") && argument(&r, "times", 0) == 1) {
        s1017(curve, result, argument(&r, "knot", 0), &status);
    } else if (asks_for(&r, "elevate")) {
        s1750(curve, curve->ik + (int)argument(&r, "by", 0), result, &status);
    } else if (asks_for(&r, "reverse")) {
        s1706(*result = copyCurve(curve));
    } else if (asks_for(&r, "restrict")) {
        s1712(curve, argument(&r, "interval", 0), argument(&r, "interval", 1), result, &status);
    } else if (asks_for(&r, "bezier")) {
        s1730(curve, result, &status);
    } else if (asks_for(&r, "derive")) {
        s1720(curve, r.derivative, result, &status);
    } else {
        return UNSUPPORTED;
    }
    return status;
}

static int evaluate(SISLCurve *curve) {
    int status = 0;
    int span = 0;
    for (int i = 0; status >= 0 && i < r.count * r.dimension; i++) {
        s1221(curve, r.derivative, r.at[i / r.dimension], &span, derivatives, &status);
        values[i] = derivatives[r.derivative * r.dimension + i % r.dimension];
    }
    return status;
}

static void print(const SISLCurve *s) {
    for (int i = 0; s->rcoef != NULL && i < s->in; i++) {
        values[i] = s->rcoef[i * (s->idim + 1) + s->idim];
    }
    print_curve(s->ik - 1, s->in, s->et, s->ecoef, s->idim, s->rcoef != NULL ? values : NULL);
}

int main(void) {
    while (read_request(&r)) {
        int width = r.dimension + (r.weight_count > 0);
        for (int i = 0; i < r.point_count * width; i++) {
            double weight = r.weight_count > 0 ? r.weights[i / width] : 1;
            int c = i % width;
            points[i] = c < r.dimension ? weight * r.points[i / width * r.dimension + c] : weight;
        }
        SISLCurve *curve = newCurve(r.point_count, r.degree + 1, r.knots, points,
                                    r.weight_count > 0 ? RATIONAL : POLYNOMIAL, r.dimension, COPY);
        SISLCurve *result = NULL;
        int status = curve == NULL              ? UNSUPPORTED
                     : asks_for(&r, "evaluate") ? evaluate(curve)
                                                : change(&result, curve);
        if (status < 0 || status == UNSUPPORTED) {
            printf("%s %d", status < 0 ? "error status" : "skip", status);
        } else if (result != NULL) {
            print(result);
            freeCurve(result);
        } else {
            print_list(values, r.count * r.dimension);
        }
        puts("");
        if (curve != NULL) {
            freeCurve(curve);
        }
    }
    return 0;
}
