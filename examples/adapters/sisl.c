/* SINTEF's SISL: cc sisl.c -lsisl -lm. Its manual asks for clamped knots, though evaluation works
 * on any. */
#include <math.h>
#include <sisl.h>

#include "request.h"

enum { POLYNOMIAL = 1, RATIONAL = 2, COPY = 1, OPEN = 1, UNSUPPORTED = 1000 };

#define RESOLUTION 1e-9

static request r;
static double points[2 * MOST_NUMBERS], derivatives[MOST_NUMBERS], values[MOST_NUMBERS];

/* The functions below return SISL's status, and print a reply unless that is negative. */
static int print_numbers(int status, const double *numbers, int count) {
    if (status >= 0) {
        print_list(numbers, count);
    }
    return status;
}

static int print(int status, SISLCurve *s) {
    if (status >= 0 && s != NULL) {
        for (int i = 0; s->rcoef != NULL && i < s->in; i++) {
            values[i] = s->rcoef[i * (s->idim + 1) + s->idim];
        }
        print_curve(s->ik - 1, s->in, s->et, s->ecoef, s->idim, s->rcoef != NULL ? values : NULL);
        freeCurve(s);
    }
    return status;
}

static int is_clamped(const double *knots, int degree, int count) {
    return knots[0] == knots[degree] && knots[count] == knots[count + degree];
}

#include "sisl_surfaces.h"

static int evaluate(SISLCurve *curve) {
    int status = 0;
    int span = 0;
    for (int i = 0; status >= 0 && i < r.count * r.dimension; i++) {
        s1221(curve, r.derivative, r.at[i / r.dimension], &span, derivatives, &status);
        values[i] = derivatives[r.derivative * r.dimension + i % r.dimension];
    }
    return print_numbers(status, values, r.count * r.dimension);
}

/* Roots, or the nearest point. A stretch of the curve may come in place of a point. */
static int search(SISLCurve *curve) {
    double point[3] = {argument(&r, "level", 0) + argument(&r, "point", 0),
                       argument(&r, "point", 1), argument(&r, "point", 2)};
    double *found = NULL;
    SISLIntcurve **stretches = NULL;
    int count = 0, stretch_count = 0, span = 0, status = 0;
    if (asks_for(&r, "roots")) {
        s1871(curve, point, 1, RESOLUTION, &count, &found, &stretch_count, &stretches, &status);
    } else {
        s1953(curve, point, r.dimension, 0, RESOLUTION, &count, &found, &stretch_count, &stretches,
              &status);
    }
    for (int i = 0; status >= 0 && i < count + stretch_count; i++) {
        values[i] = i < count ? found[i] : stretches[i - count]->epar1[0];
    }
    free(found);
    freeIntcrvlist(stretches, stretch_count);
    if (asks_for(&r, "roots") || status < 0 || count + stretch_count == 0) {
        return print_numbers(status, values, count + stretch_count);
    }
    s1221(curve, 0, values[0], &span, derivatives, &status);
    values[1] = 0;
    for (int c = 0; c < r.dimension; c++) {
        values[1] = hypot(values[1], derivatives[c] - point[c]);
    }
    return print_numbers(status, values, 2);
}

static int on_curve(SISLCurve *curve) {
    SISLCurve *result = NULL;
    double from = argument(&r, "interval", 0), to = argument(&r, "interval", 1);
    int status = 0;
    if (asks_for(&r, "evaluate")) {
        return evaluate(curve);
    }
    if (!is_clamped(r.knots, r.degree, r.point_count)) {
        return UNSUPPORTED;
    }
    /* It refuses, by design, roots with weights and nearest points in one dimension. */
    if (asks_for(&r, "roots") ? r.weight_count == 0 : asks_for(&r, "nearest") && r.dimension > 1) {
        return search(curve);
    }
    if (asks_for(&r, "length") && from < to) {
        s1712(curve, from, to, &result, &status);
        if (status >= 0) {
            s1240(result, RESOLUTION, values, &status);
            freeCurve(result);
        }
        return print_numbers(status, values, 1);
    }
    if (asks_for(&r, "extent")) {
        double *least = NULL, *most = NULL;
        s1988(curve, &most, &least, &status);
        for (int i = 0; status >= 0 && i < 2 * r.dimension; i++) {
            values[i] = (i % 2 == 0 ? least : most)[i / 2];
        }
        free(least);
        free(most);
        return print_numbers(status, values, 2 * r.dimension);
    }
    if (asks_for(&r, "insert")) {
        s1018(curve, values, repeat_knot(), &result, &status);
    } else if (asks_for(&r, "elevate")) {
        s1750(curve, curve->ik + (int)argument(&r, "by", 0), &result, &status);
    } else if (asks_for(&r, "reverse")) {
        s1706(result = copyCurve(curve));
    } else if (asks_for(&r, "restrict")) {
        s1712(curve, from, to, &result, &status);
    } else if (asks_for(&r, "bezier")) {
        s1730(curve, &result, &status);
    } else if (asks_for(&r, "derive")) {
        s1720(curve, r.derivative, &result, &status);
    } else {
        return UNSUPPORTED;
    }
    return print(status, result);
}

/* Cubics with natural ends: for any others it chooses knots of its own. */
static int interpolate(void) {
    static int types[MOST_NUMBERS];
    int taken = r.degree == 3 && r.knot_count == 0 && strstr(r.line, "\"natural\"") != NULL;
    for (int i = 0; i < r.count; i++) {
        types[i] = 1;
        taken = taken && (i == 0 || r.at[i - 1] < r.at[i]);
    }
    SISLCurve *result = NULL;
    double end = 0, *sites = NULL;
    int count = 0, status = UNSUPPORTED;
    if (taken) {
        s1357(r.points, r.count, r.dimension, types, r.at, 1, 1, OPEN, 4, r.at[0], &end, &result,
              &sites, &count, &status);
    }
    free(sites);
    return print(status, result);
}

/* Its points are homogeneous, and u runs fastest. */
static int on_spline(void) {
    int width = r.dimension + (r.weight_count > 0);
    int kind = r.weight_count > 0 ? RATIONAL : POLYNOMIAL;
    for (int i = 0; i < r.point_count * r.v.point_count * width; i++) {
        int n = i / width % r.point_count * r.v.point_count + i / width / r.point_count;
        double weight = r.weight_count > 0 ? r.weights[n] : 1;
        points[i] =
            i % width < r.dimension ? weight * r.points[n * r.dimension + i % width] : weight;
    }
    if (r.is_surface) {
        SISLSurf *surface = newSurf(r.point_count, r.v.point_count, r.degree + 1, r.v.degree + 1,
                                    r.knots, r.v.knots, points, kind, r.dimension, COPY);
        int status = on_surface(surface);
        freeSurf(surface);
        return status;
    }
    SISLCurve *curve =
        newCurve(r.point_count, r.degree + 1, r.knots, points, kind, r.dimension, COPY);
    if (curve == NULL) {
        return UNSUPPORTED;
    }
    int status = on_curve(curve);
    freeCurve(curve);
    return status;
}

int main(void) {
    while (read_request_taking(&r, SURFACES | FITS)) {
        int status = strstr(r.line, "\"sites\"") != NULL ? interpolate() : on_spline();
        if (status < 0 || status == UNSUPPORTED) {
            printf("%s %d", status < 0 ? "error status" : "skip", status);
        }
        puts("");
    }
    return 0;
}
