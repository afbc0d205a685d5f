// Builds an OpenCASCADE curve in space and prints its points, or "refused" and the reason.
// Input: the degree; a count of knots, each with its multiplicity; a count of points, each with its
// weight; then parameters.
#include <iomanip>
#include <iostream>

#include <Geom_BSplineCurve.hxx>
#include <Standard_Failure.hxx>

int main() {
    int degree = 0;
    int count = 0;
    std::cin >> degree >> count;
    TColStd_Array1OfReal knots(1, count);
    TColStd_Array1OfInteger multiplicities(1, count);
    for (int i = 1; i <= count; i++) {
        std::cin >> knots(i) >> multiplicities(i);
    }
    std::cin >> count;
    TColgp_Array1OfPnt points(1, count);
    TColStd_Array1OfReal weights(1, count);
    for (int i = 1; i <= count; i++) {
        gp_XYZ &point = points(i).ChangeCoord();
        std::cin >> point.ChangeCoord(1) >> point.ChangeCoord(2) >> point.ChangeCoord(3) >>
            weights(i);
    }
    try {
        const Geom_BSplineCurve curve(points, weights, knots, multiplicities, degree);
        for (double x = 0; std::cin >> x;) {
            const gp_Pnt point = curve.Value(x);
            std::cout << std::setprecision(17) << point.X() << ' ' << point.Y() << ' ' << point.Z()
                      << '\n';
        }
    } catch (const Standard_Failure &failure) {
        std::cout << "refused " << failure.GetMessageString() << '\n';
    }
    return 0;
}
