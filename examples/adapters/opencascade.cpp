// OpenCASCADE's Geom_BSplineCurve; with the argument "cached", only its values, through
// GeomAdaptor_Curve. It documents multiplicities up to the degree, and degrees from 1 to 25.
// c++ -I/usr/include/opencascade opencascade.cpp -lTKGeomBase -lTKG3d -lTKMath -lTKernel
#include <BndLib_Add3dCurve.hxx>
#include <Bnd_Box.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>
#include <vector>

#include "request.h"

static request r;

static Handle(Geom_BSplineCurve) make_curve() {
    std::vector<double> knots(r.knots, r.knots + r.knot_count);
    knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
    int count = static_cast<int>(knots.size());
    TColStd_Array1OfInteger multiplicities(1, count);
    for (int i = 0; i < count; i++) {
        multiplicities(i + 1) = std::count(r.knots, r.knots + r.knot_count, knots[i]);
    }
    TColgp_Array1OfPnt poles(1, r.point_count);
    TColStd_Array1OfReal weights(1, r.point_count);
    for (int i = 0; i < r.point_count * r.dimension; i++) {
        poles(i / r.dimension + 1).SetCoord(i % r.dimension + 1, r.points[i]);
        weights(i / r.dimension + 1) = r.weight_count > 0 ? r.weights[i / r.dimension] : 1;
    }
    return new Geom_BSplineCurve(poles, weights, TColStd_Array1OfReal(knots[0], 1, count),
                                 multiplicities, r.degree);
}

template <class Curve> static gp_XYZ evaluate(const Curve &curve, double x) {
    gp_Pnt point;
    gp_Vec d[3];
    switch (r.derivative) {
    case 0:
        return curve.Value(x).XYZ();
    case 1:
        curve.D1(x, point, d[0]);
        break;
    case 2:
        curve.D2(x, point, d[0], d[1]);
        break;
    case 3:
        curve.D3(x, point, d[0], d[1], d[2]);
        break;
    default:
        return curve.DN(x, r.derivative).XYZ();
    }
    return d[r.derivative - 1].XYZ();
}

static void print(const Geom_BSplineCurve &s) {
    std::vector<double> points, weights;
    for (int i = 1; i <= s.NbPoles(); i++) {
        weights.push_back(s.Weight(i));
        points.insert(points.end(), s.Pole(i).XYZ().GetData(),
                      s.Pole(i).XYZ().GetData() + r.dimension);
    }
    print_curve(s.Degree(), s.NbPoles(), &s.KnotSequence().First(), points.data(), r.dimension,
                s.IsRational() ? weights.data() : NULL);
}

static void measure(const GeomAdaptor_Curve &s) {
    if (asks_for(&r, "length")) {
        printf("%.17g", GCPnts_AbscissaPoint::Length(s, argument(&r, "interval", 0),
                                                     argument(&r, "interval", 1), 1e-10));
    } else if (asks_for(&r, "extent")) {
        Bnd_Box box;
        BndLib_Add3dCurve::Add(s, 0, box);
        for (int c = 1; c <= r.dimension; c++) {
            printf("%.17g %.17g ", box.CornerMin().Coord(c), box.CornerMax().Coord(c));
        }
    } else {
        printf("skip");
    }
}

// False if the operation is none of these.
static bool change(Geom_BSplineCurve &s) {
    double knot = argument(&r, "knot", 0);
    int times = argument(&r, "times", 0);
    int copies = std::count(r.knots, r.knots + r.knot_count, knot);
    bool inside = s.FirstParameter() < knot && knot < s.LastParameter();
    if (asks_for(&r, "insert") && inside && copies + times <= r.degree) {
        s.InsertKnot(knot, times);
    } else if (asks_for(&r, "remove") && inside) {
        int index = std::find(s.Knots().begin(), s.Knots().end(), knot) - s.Knots().begin();
        s.RemoveKnot(index + 1, copies - times, 1e-6);
    } else if (asks_for(&r, "elevate")) {
        s.IncreaseDegree(r.degree + argument(&r, "by", 0));
    } else if (asks_for(&r, "reverse")) {
        s.Reverse();
    } else if (asks_for(&r, "restrict")) {
        s.Segment(argument(&r, "interval", 0), argument(&r, "interval", 1));
    } else {
        return false;
    }
    return true;
}

int main(int argc, char **argv) {
    bool cached = argc > 1 && strcmp(argv[1], "cached") == 0;
    while (read_request(&r)) {
        Handle(Geom_BSplineCurve) curve;
        try {
            curve = make_curve();
            GeomAdaptor_Curve adaptor(curve);
            if (asks_for(&r, "evaluate")) {
                for (int n = 0; n < r.count; n++) {
                    gp_XYZ value = cached ? evaluate(adaptor, r.at[n]) : evaluate(*curve, r.at[n]);
                    for (int c = 1; c <= r.dimension; c++) {
                        printf("%.17g ", value.Coord(c));
                    }
                }
            } else if (cached) {
                printf("skip");
            } else {
                change(*curve) ? print(*curve) : measure(adaptor);
            }
            puts("");
        } catch (const Standard_Failure &failure) {
            printf("%s %s\n", curve.IsNull() ? "skip" : "error", failure.GetMessageString());
        }
    }
}
