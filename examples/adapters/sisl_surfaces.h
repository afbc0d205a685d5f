/* The part of sisl.c for surfaces. */

/* Puts the knot to insert in `values`, and returns how often. */
static int repeat_knot(void) {
    int times = (int)argument(&r, "times", 0);
    for (int i = 0; i < times; i++) {
        values[i] = argument(&r, "knot", 0);
    }
    return times;
}

static int evaluate_surface(SISLSurf *s) {
    int k = r.derivative, l = (int)argument(&r, "derivative", 1);
    int spans[2] = {0, 0};
    int status = 0;
    for (int i = 0; status >= 0 && i < r.count * r.dimension; i++) {
        s1424(s, k, l, r.at + i / r.dimension * 2, spans, spans + 1, derivatives, &status);
        values[i] = derivatives[(l * (k + 1) + k) * r.dimension + i % r.dimension];
    }
    return print_numbers(status, values, r.count * r.dimension);
}

static void print_sisl_surface(const SISLSurf *s) {
    for (int n = 0; n < s->in1 * s->in2; n++) {
        int own = n % s->in2 * s->in1 + n / s->in2;
        memcpy(points + n * s->idim, s->ecoef + own * s->idim, s->idim * sizeof(double));
        values[n] = s->rcoef != NULL ? s->rcoef[own * (s->idim + 1) + s->idim] : 1;
    }
    print_surface((int[]){s->ik1 - 1, s->ik2 - 1}, (int[]){s->in1, s->in2}, s->et1, s->et2, points,
                  s->idim, s->rcoef != NULL ? values : NULL);
}

static int on_surface(SISLSurf *s) {
    SISLSurf *result = NULL;
    int v = r.along_v, u = !v;
    int status = 0;
    if (!is_clamped(r.knots, r.degree, r.point_count) ||
        !is_clamped(r.v.knots, r.v.degree, r.v.point_count)) {
        return UNSUPPORTED;
    }
    if (asks_for(&r, "evaluate")) {
        return evaluate_surface(s);
    }
    if (asks_for(&r, "slice")) {
        SISLCurve *curve = NULL;
        s1439(s, argument(&r, "value", 0), 1 + v, &curve, &status);
        return print(status, curve);
    }
    if (asks_for(&r, "insert")) {
        int times = repeat_knot();
        s1025(s, values, u * times, values, v * times, &result, &status);
    } else if (asks_for(&r, "elevate")) {
        int by = (int)argument(&r, "by", 0);
        s1387(s, s->ik1 + u * by, s->ik2 + v * by, &result, &status);
    } else if (asks_for(&r, "restrict")) {
        double from[] = {s->et1[0], s->et2[0]}, to[] = {s->et1[s->in1], s->et2[s->in2]};
        from[v] = argument(&r, "interval", 0);
        to[v] = argument(&r, "interval", 1);
        s1001(s, from[0], from[1], to[0], to[1], &result, &status);
    } else if (asks_for(&r, "bezier")) {
        s1731(s, &result, &status);
    } else if (asks_for(&r, "derive")) {
        s1386(s, u * r.derivative, v * r.derivative, &result, &status);
    } else {
        return UNSUPPORTED;
    }
    if (status >= 0) {
        print_sisl_surface(result);
        freeSurf(result);
    }
    return status;
}
