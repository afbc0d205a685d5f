// OpenCASCADE's Geom_BSplineCurve; with the argument "cached", through GeomAdaptor_Curve.
// c++ -I/usr/include/opencascade opencascade.cpp -lTKG3d -lTKMath -lTKernel
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Standard_ConstructionError.hxx>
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

int main(int argc, char **argv) {
    bool cached = argc > 1 && strcmp(argv[1], "cached") == 0;
    while (read_request(&r)) {
        try {
            Handle(Geom_BSplineCurve) curve = make_curve();
            GeomAdaptor_Curve adaptor(curve);
            for (int n = 0; n < r.count; n++) {
                gp_XYZ value = cached ? evaluate(adaptor, r.at[n]) : evaluate(*curve, r.at[n]);
                for (int c = 1; c <= r.dimension; c++) {
                    printf("%.17g ", value.Coord(c));
                }
            }
            puts("");
        } catch (const Standard_ConstructionError &) {
            puts("skip");
        }
    }
}
