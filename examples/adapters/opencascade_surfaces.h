// The part of opencascade.cpp for Geom_BSplineSurface.
#include <Geom_BSplineSurface.hxx>

static Handle(Geom_BSplineSurface) make_surface() {
    Axis u(r.knots, r.knot_count), v(r.v.knots, r.v.point_count + r.v.degree + 1);
    TColgp_Array2OfPnt poles(1, r.point_count, 1, r.v.point_count);
    TColStd_Array2OfReal weights(1, r.point_count, 1, r.v.point_count);
    for (int n = 0; n < poles.Size(); n++) {
        poles(n / r.v.point_count + 1, n % r.v.point_count + 1) = point_at(r.points, n);
        weights(n / r.v.point_count + 1, n % r.v.point_count + 1) =
            r.weight_count > 0 ? r.weights[n] : 1;
    }
    return new Geom_BSplineSurface(poles, weights, u.knots, v.knots, u.copies, v.copies, r.degree,
                                   r.v.degree);
}

static void print(const Geom_BSplineSurface &s) {
    int degrees[] = {s.UDegree(), s.VDegree()}, counts[] = {s.NbUPoles(), s.NbVPoles()};
    std::vector<double> points, weights;
    for (int n = 0; n < counts[0] * counts[1]; n++) {
        weights.push_back(s.Weight(n / counts[1] + 1, n % counts[1] + 1));
        append(points, s.Pole(n / counts[1] + 1, n % counts[1] + 1).XYZ());
    }
    print_surface(degrees, counts, &s.UKnotSequence().First(), &s.VKnotSequence().First(),
                  points.data(), r.dimension, r.weight_count > 0 ? weights.data() : NULL);
}

// False if the operation is none of these.
static bool change(Geom_BSplineSurface &s) {
    bool v = r.along_v;
    double knot = argument(&r, "knot", 0), ends[2][2];
    int times = argument(&r, "times", 0), by = argument(&r, "by", 0);
    const TColStd_Array1OfReal &all = v ? s.VKnotSequence() : s.UKnotSequence();
    const TColStd_Array1OfReal &knots = v ? s.VKnots() : s.UKnots();
    int copies = std::count(all.begin(), all.end(), knot);
    s.Bounds(ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
    bool inside = ends[v][0] < knot && knot < ends[v][1];
    if (asks_for(&r, "insert") && inside && copies + times <= (v ? r.v.degree : r.degree)) {
        v ? s.InsertVKnot(knot, times, 0) : s.InsertUKnot(knot, times, 0);
    } else if (asks_for(&r, "remove") && inside) {
        int index = std::find(knots.begin(), knots.end(), knot) - knots.begin() + 1;
        v ? s.RemoveVKnot(index, copies - times, 1e-6) : s.RemoveUKnot(index, copies - times, 1e-6);
    } else if (asks_for(&r, "elevate")) {
        s.IncreaseDegree(r.degree + by * !v, r.v.degree + by * v);
    } else if (asks_for(&r, "reverse")) {
        v ? s.VReverse() : s.UReverse();
    } else if (asks_for(&r, "restrict")) {
        ends[v][0] = argument(&r, "interval", 0);
        ends[v][1] = argument(&r, "interval", 1);
        s.Segment(ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
    } else {
        return false;
    }
    return true;
}

static void answer(Geom_BSplineSurface &s) {
    if (asks_for(&r, "evaluate")) {
        int k = r.derivative, l = argument(&r, "derivative", 1);
        std::vector<double> values;
        for (const double *x = r.at; x < r.at + 2 * r.count; x += 2) {
            append(values, k + l > 0 ? s.DN(x[0], x[1], k, l).XYZ() : s.Value(x[0], x[1]).XYZ());
        }
        print_list(values.data(), values.size());
    } else if (asks_for(&r, "slice")) {
        double x = argument(&r, "value", 0);
        print(*Handle(Geom_BSplineCurve)::DownCast(r.along_v ? s.VIso(x) : s.UIso(x)));
    } else if (change(s)) {
        print(s);
    } else {
        printf("skip");
    }
}
