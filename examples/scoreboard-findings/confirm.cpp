// Shows each finding in OpenCASCADE and SISL by calling them directly; see confirm.py.
#include <Extrema_ExtPC.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <cstdio>
#include <sisl.h>
#include <vector>

static void show(const char *library, const char *audited, const char *fault, const char *example,
                 double got, const char *truth) {
    printf("%s\t%s\t%s\t%s\t%.16g\t%s\n", library, audited, fault, example, got, truth);
}

// The points that are not given are 0.
static Handle(Geom_BSplineCurve)
    curve(int degree, std::vector<double> knots, std::vector<int> copies, std::vector<double> x) {
    int count = -degree - 1;
    for (int n : copies) {
        count += n;
    }
    TColgp_Array1OfPnt poles(1, count);
    for (size_t i = 0; i < x.size(); i++) {
        poles(i + 1).SetX(x[i]);
    }
    return new Geom_BSplineCurve(poles, TColStd_Array1OfReal(knots[0], 1, knots.size()),
                                 TColStd_Array1OfInteger(copies[0], 1, copies.size()), degree);
}

static double slope(const Handle(Geom_BSplineCurve) & s, double x) {
    gp_Pnt point;
    gp_Vec first;
    s->D1(x, point, first);
    return first.X();
}

// Of all the extrema that it finds, and of the ends.
static double least_distance() {
    auto s = curve(3, {0, 1.3, 2.5, 3}, {4, 1, 2, 4}, {});
    const double y[] = {2, 9, 8, -5, 6, 0, 0}, weights[] = {1, 1, 2, 1, 3, 1, 1};
    for (int i = 0; i < 7; i++) {
        s->SetPole(i + 1, gp_Pnt(i == 1, y[i], 0), weights[i]);
    }
    gp_Pnt point(1, 2, 0);
    GeomAdaptor_Curve adaptor(s);
    Extrema_ExtPC extrema(point, adaptor);
    double least = fmin(point.Distance(s->StartPoint()), point.Distance(s->EndPoint()));
    for (int i = 1; i <= extrema.NbExt(); i++) {
        least = fmin(least, sqrt(extrema.SquareDistance(i)));
    }
    return least;
}

int main() {
    auto raised = curve(2, {-2, -1, 0, 1, 3, 4}, {1, 1, 1, 1, 1, 1}, {1});
    raised->IncreaseDegree(3);
    show("OCCT", "elevate", "`IncreaseDegree` gives another curve, or raises, on unclamped knots",
         "degree 2, knots −2 −1 0 1 3 4, points 1 0 0, raised by 1, at 0", raised->Value(0).X(),
         "0.5");
    show("OCCT", "nearest", "`Extrema_ExtPC` misses the nearest point",
         "degree 3, clamped knots 0 1.3 2.5 2.5 3, x 0 1 0 0 0 0 0, y 2 9 8 −5 6 0 0, weights 1 1 "
         "2 1 3 1 1: the distance from (1, 2)",
         least_distance(), "0.9735452569166159");
    show("OCCT", "thorough", "`DN` takes the next span's piece an ulp below a knot, as surfaces do",
         "degree 4, clamped knots 1 2 3, points 1 0 0 0 0 0, order 4, at 2 − 2⁻⁵²",
         curve(4, {1, 2, 3}, {5, 1, 5}, {1})->DN(1.9999999999999998, 4).X(), "24");
    show("OCCT", "thorough", "`D1` loses digits at high degrees",
         "degree 9, Bézier, points 0 0 0 0 0.08 −0.9 −0.4 −0.1 0 0, at 0.999999995",
         slope(curve(9, {0, 1}, {10, 10}, {0, 0, 0, 0, 0.08, -0.9, -0.4, -0.1}), 0.999999995),
         "3.6000000411211035e-08");
    show("OCCT", "thorough",
         "`D1` overflows or underflows with the domain's length to the power of the degree",
         "degree 4, Bézier on [0, 1e-86], points 1 0 0 0 0, at 0",
         slope(curve(4, {0, 1e-86}, {5, 5}, {1}), 0), "-4e+86");
    show("OCCT cached", "evaluate thorough",
         "`Value` loses digits, since it keeps each span as a polynomial",
         "degree 7, Bézier, points 0 −1000000 1000000.7 0 0 0 0 1, at 0.99999999998",
         GeomAdaptor_Curve(curve(7, {0, 1}, {8, 8}, {0, -1000000, 1000000.7, 0, 0, 0, 0, 1}))
             .Value(0.99999999998)
             .X(),
         "0.99999999986");
    show("OCCT cached", "thorough", "`Value` takes the next span's piece an ulp below a knot",
         "degree 1, clamped knots 10¹² + (0 2 3), points 0 1 0, at 10¹² + 2 − 2⁻¹³",
         GeomAdaptor_Curve(curve(1, {1e12, 1e12 + 2, 1e12 + 3}, {2, 1, 2}, {0, 1}))
             .Value(1000000000001.9999)
             .X(),
         "0.99993896484375");
    show("OCCT cached", "thorough", "`Value` overflows or underflows as `D1` does",
         "degree 4, Bézier on [0, 1e-97], points 1 0 0 0 0, at 5e-98",
         GeomAdaptor_Curve(curve(4, {0, 1e-97}, {5, 5}, {1})).Value(5e-98).X(), "0.0625");

    double knots[] = {0, 0, 1, 1};
    double homogeneous[] = {0, 1e-23, 3e-23, 3e-23};
    double value = 0;
    int span = 0;
    int status = 0;
    s1221(newCurve(2, 2, knots, homogeneous, 2, 1, 1), 0, 1, &span, &value, &status);
    show("SISL", "thorough", "`s1221` replaces a tiny denominator by 1",
         "degree 1, Bézier, points 0 1, weights 1e-23 3e-23, at 1", value, "1");

    double net[] = {0, 1, 0, 1, 0, 1, 0, 1};
    SISLSurf *slopes = NULL;
    s1386(newSurf(2, 2, 2, 2, knots, knots, net, 2, 1, 1), 1, 0, &slopes, &status);
    show("SISL", "derive", "`s1386` takes every rational surface to lie in space",
         "bilinear, points 0 of one coordinate, weights 1, along u: the result's dimension",
         slopes->idim, "1");
}
