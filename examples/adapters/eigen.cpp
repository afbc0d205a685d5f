// Eigen's Splines module: c++ -I/usr/include/eigen3 eigen.cpp
#include <unsupported/Eigen/Splines>

#include "request.h"

static request r;

int main() {
    while (read_request(&r)) {
        // It has no weights, and returns no derivative above the degree.
        if (r.weight_count > 0 || r.derivative > r.degree) {
            puts("skip");
            continue;
        }
        Eigen::Map<Eigen::ArrayXXd> points(r.points, r.dimension, r.point_count);
        Eigen::Map<Eigen::Array<double, 1, Eigen::Dynamic>> knots(r.knots, r.knot_count);
        for (int n = 0; n < r.count; n++) {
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
