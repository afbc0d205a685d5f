// Eigen's Splines module: c++ -I/usr/include/eigen3 eigen.cpp
#include <unsupported/Eigen/Splines>

#include "request.h"

static request r;

// Its knots are means of the sites, on [0, 1]. They are those of not-a-knot ends if the sites are
// evenly spaced.
static void interpolate() {
    Eigen::Map<Eigen::Array<double, 1, Eigen::Dynamic>> sites(r.at, r.count);
    if (!asks_for(&r, "interpolate") || strstr(r.line, "not-a-knot") == NULL || r.knot_count > 0 ||
        r.count <= r.degree || sites(0) != 0 || sites(r.count - 1) != 1 ||
        (sites - sites.LinSpaced(r.count, 0, 1)).abs().maxCoeff() > 3e-16) {
        printf("skip");
        return;
    }
    Eigen::ArrayXXd values = Eigen::ArrayXXd::Zero(3, r.count);
    values.topRows(r.dimension) = Eigen::Map<Eigen::ArrayXXd>(r.points, r.dimension, r.count);
    auto fit = Eigen::SplineFitting<Eigen::Spline3d>::Interpolate(values, r.degree, sites);
    Eigen::ArrayXXd points = fit.ctrls().topRows(r.dimension);
    print_curve(r.degree, r.count, fit.knots().data(), points.data(), r.dimension, NULL);
}

int main() {
    while (read_request_taking(&r, FITS)) {
        if (strstr(r.line, "\"sites\"") != NULL) {
            interpolate();
            puts("");
            continue;
        }
        // It has no weights, and returns no derivative above the degree.
        if (r.count == 0 || r.weight_count > 0 || r.derivative > r.degree) {
            puts("skip");
            continue;
        }
        Eigen::Map<Eigen::ArrayXXd> points(r.points, r.dimension, r.point_count);
        Eigen::Map<Eigen::Array<double, 1, Eigen::Dynamic>> knots(r.knots, r.knot_count);
        for (int n = 0; n < r.count && asks_for(&r, "basis"); n++) {
            Eigen::Spline<double, 1> curve(knots, points.row(0));
            Eigen::ArrayXd row = Eigen::ArrayXd::Zero(r.point_count);
            row.segment(curve.span(r.at[n]) - r.degree, r.degree + 1) =
                curve.basisFunctionDerivatives(r.at[n], r.derivative).row(r.derivative);
            for (int i = 0; i < r.point_count; i++) {
                printf("%.17g ", row(i));
            }
        }
        for (int n = 0; n < r.count && asks_for(&r, "evaluate"); n++) {
            for (int c = 0; c < r.dimension; c++) {
                Eigen::Spline<double, 1> curve(knots, points.row(c));
                printf("%.17g ", r.derivative == 0
                                     ? curve(r.at[n])(0)
                                     : curve.derivatives(r.at[n], r.derivative)(0, r.derivative));
            }
        }
        puts("");
    }
}
