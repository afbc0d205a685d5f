// OpenCASCADE's Geom_BSplineCurve; with the argument "cached", only its values, through
// GeomAdaptor_Curve. It documents multiplicities up to the degree, and degrees from 1 to 25.
// c++ -I/usr/include/opencascade opencascade.cpp -lTKGeomBase -lTKG3d -lTKMath -lTKernel
#include <BSplCLib.hxx>
#include <BndLib_Add3dCurve.hxx>
#include <Bnd_Box.hxx>
#include <Extrema_ExtPC.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_BSplineCurveToBezierCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>
#include <math_Matrix.hxx>
#include <set>
#include <vector>

#include "request.h"

static request r;

// Distinct knots, and their multiplicities.
struct Axis {
    TColStd_Array1OfReal knots;
    TColStd_Array1OfInteger copies;
    Axis(const double *all, int count)
        : knots(1, std::set<double>(all, all + count).size()), copies(1, knots.Size()) {
        for (int i = 1, first = 0; i <= knots.Size(); first += copies(i++)) {
            knots(i) = all[first];
            copies(i) = std::count(all, all + count, all[first]);
        }
    }
};

static gp_Pnt point_at(const double *points, int n) {
    gp_Pnt point;
    for (int c = 0; c < r.dimension; c++) {
        point.SetCoord(c + 1, points[n * r.dimension + c]);
    }
    return point;
}

static void append(std::vector<double> &numbers, const gp_XYZ &point) {
    numbers.insert(numbers.end(), point.GetData(), point.GetData() + r.dimension);
}

static Handle(Geom_BSplineCurve) make_curve() {
    Axis u(r.knots, r.knot_count);
    TColgp_Array1OfPnt poles(1, r.point_count);
    TColStd_Array1OfReal weights(1, r.point_count);
    for (int i = 0; i < r.point_count; i++) {
        poles(i + 1) = point_at(r.points, i);
        weights(i + 1) = r.weight_count > 0 ? r.weights[i] : 1;
    }
    return new Geom_BSplineCurve(poles, weights, u.knots, u.copies, r.degree);
}

static void print(const Geom_BSplineCurve &s) {
    std::vector<double> points, weights;
    for (int i = 1; i <= s.NbPoles(); i++) {
        weights.push_back(s.Weight(i));
        append(points, s.Pole(i).XYZ());
    }
    print_curve(s.Degree(), s.NbPoles(), &s.KnotSequence().First(), points.data(), r.dimension,
                s.IsRational() ? weights.data() : NULL);
}

#include "opencascade_surfaces.h"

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

// The least of all the extrema and of the two ends, as a parameter and a distance.
static std::vector<double> nearest(const GeomAdaptor_Curve &s) {
    gp_Pnt point(argument(&r, "point", 0), argument(&r, "point", 1), argument(&r, "point", 2));
    Extrema_ExtPC extrema(point, s);
    std::vector<double> best = {0, HUGE_VAL};
    for (int i = -1; i <= (extrema.IsDone() ? extrema.NbExt() : 0); i++) {
        double x = i > 0   ? extrema.Point(i).Parameter()
                   : i < 0 ? s.FirstParameter()
                           : s.LastParameter();
        if (point.Distance(s.Value(x)) < best[1]) {
            best = {x, point.Distance(s.Value(x))};
        }
    }
    return best;
}

static void add_basis(std::vector<double> &numbers, const Geom_BSplineCurve &s, double x) {
    math_Matrix rows(1, r.derivative + 1, 1, r.degree + 1, 0);
    int first = 0;
    BSplCLib::EvalBsplineBasis(r.derivative, r.degree + 1, s.KnotSequence(), x, first, rows);
    for (int i = 2 - first; i <= r.point_count + 1 - first; i++) {
        numbers.push_back(i >= 1 && i <= r.degree + 1 ? rows(r.derivative + 1, i) : 0);
    }
}

// Empty if the operation gives no numbers.
static std::vector<double> measure(const Handle(Geom_BSplineCurve) & curve, bool cached) {
    GeomAdaptor_Curve s(curve);
    std::vector<double> numbers;
    for (int n = 0; asks_for(&r, "evaluate") && n < r.count; n++) {
        append(numbers, cached ? evaluate(s, r.at[n]) : evaluate(*curve, r.at[n]));
    }
    for (int n = 0; asks_for(&r, "basis") && r.weight_count == 0 && n < r.count; n++) {
        add_basis(numbers, *curve, r.at[n]);
    }
    if (asks_for(&r, "length")) {
        numbers = {GCPnts_AbscissaPoint::Length(s, argument(&r, "interval", 0),
                                                argument(&r, "interval", 1), 1e-10)};
    } else if (asks_for(&r, "extent")) {
        Bnd_Box box;
        BndLib_Add3dCurve::Add(s, 0, box);
        for (int c = 1; c <= r.dimension; c++) {
            numbers.insert(numbers.end(), {box.CornerMin().Coord(c), box.CornerMax().Coord(c)});
        }
    }
    return asks_for(&r, "nearest") ? nearest(s) : numbers;
}

// On given knots. It does not pivot, so the sites must ascend.
static void interpolate(Geom_BSplineCurve &s) {
    TColgp_Array1OfPnt poles(s.Poles());
    TColStd_Array1OfInteger orders(1, r.count);
    orders.Init(0);
    int faulty_pivot = 0;
    BSplCLib::Interpolate(r.degree, s.KnotSequence(), TColStd_Array1OfReal(r.at[0], 1, r.count),
                          orders, poles, faulty_pivot);
    for (int i = 1; i <= r.count; i++) {
        s.SetPole(i, poles(i));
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
    } else if (asks_for(&r, "interpolate") && std::is_sorted(r.at, r.at + r.count)) {
        interpolate(s);
    } else {
        return false;
    }
    return true;
}

static void answer(const Handle(Geom_BSplineCurve) & curve, bool cached) {
    std::vector<double> numbers = measure(curve, cached);
    if (!numbers.empty()) {
        print_list(numbers.data(), numbers.size());
    } else if (asks_for(&r, "bezier")) {
        GeomConvert_BSplineCurveToBezierCurve arcs(curve);
        for (int i = 1; i <= arcs.NbArcs(); i++) {
            printf(i > 1 ? ", " : "[");
            print(*GeomConvert::CurveToBSplineCurve(arcs.Arc(i)));
        }
        printf("]");
    } else if (change(*curve)) {
        print(*curve);
    } else {
        printf("skip");
    }
}

int main(int argc, char **argv) {
    bool cached = argc > 1 && strcmp(argv[1], "cached") == 0;
    while (read_request_taking(&r, cached ? 0 : SURFACES | FITS)) {
        Handle(Geom_BSplineCurve) curve;
        Handle(Geom_BSplineSurface) surface;
        try {
            if (r.knot_count == 0 || (cached && !asks_for(&r, "evaluate"))) {
                printf("skip");
            } else if (r.is_surface) {
                answer(*(surface = make_surface()));
            } else {
                answer(curve = make_curve(), cached);
            }
            puts("");
        } catch (const Standard_Failure &failure) {
            printf("%s %s\n", curve.IsNull() && surface.IsNull() ? "skip" : "error",
                   failure.GetMessageString());
        }
    }
}
