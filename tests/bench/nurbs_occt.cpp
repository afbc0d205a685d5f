// The work of nurbs.c, by OpenCASCADE: the quicker of its plain and its caching evaluators.
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <vector>

#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>

#include "bench/clock.h"

using Doubles = std::vector<double>;

static Doubles read_doubles(const char *path) {
    std::ifstream file(path, std::ios::binary);
    Doubles numbers;
    for (double x = 0; file.read(reinterpret_cast<char *>(&x), sizeof x);) {
        numbers.push_back(x);
    }
    return numbers;
}

template <class Value> static double nanoseconds(size_t count, Value value) {
    std::vector<gp_Pnt> values(count);
    double least = 1e9;
    for (int repeat = 0; repeat < 3; repeat++) {
        double start = processor_seconds();
        for (size_t i = 0; i < count; i++) {
            values[i] = value(i);
        }
        least = std::min(least, processor_seconds() - start);
    }
    return 1e9 * least / static_cast<double>(count);
}

int main(int argc, char **argv) {
    if (argc != 6) {
        return 2;
    }
    Doubles t = read_doubles(argv[2]), c = read_doubles(argv[3]), w = read_doubles(argv[4]),
            at = read_doubles(argv[5]);
    int n = static_cast<int>(t.size()) - 4;
    TColStd_Array1OfReal knots(t[3], 1, n - 2);
    TColStd_Array1OfInteger repeats(1, n - 2);
    repeats.Init(1);
    repeats(1) = repeats(n - 2) = 4;
    std::vector<gp_Pnt> points;
    for (size_t i = 0; i < w.size(); i++) {
        points.emplace_back(c[3 * i], c[3 * i + 1], c[3 * i + 2]);
    }
    double plain = 0, cached = 0;
    if (argv[1][0] == '1') {
        Handle(Geom_BSplineCurve) curve =
            new Geom_BSplineCurve(TColgp_Array1OfPnt(points[0], 1, n),
                                  TColStd_Array1OfReal(w[0], 1, n), knots, repeats, 3);
        GeomAdaptor_Curve adaptor(curve);
        plain = nanoseconds(at.size(), [&](size_t i) { return curve->Value(at[i]); });
        cached = nanoseconds(at.size(), [&](size_t i) { return adaptor.Value(at[i]); });
    } else {
        Handle(Geom_BSplineSurface) surface = new Geom_BSplineSurface(
            TColgp_Array2OfPnt(points[0], 1, n, 1, n), TColStd_Array2OfReal(w[0], 1, n, 1, n),
            knots, knots, repeats, repeats, 3, 3);
        GeomAdaptor_Surface adaptor(surface);
        size_t count = at.size() / 2;
        plain =
            nanoseconds(count, [&](size_t i) { return surface->Value(at[2 * i], at[2 * i + 1]); });
        cached =
            nanoseconds(count, [&](size_t i) { return adaptor.Value(at[2 * i], at[2 * i + 1]); });
    }
    std::printf("OpenCASCADE %g\n", std::min(plain, cached));
}
