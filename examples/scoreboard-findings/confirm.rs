// Shows each finding in kurbo by calling it directly; see confirm.py.
use kurbo::{ParamCurve, ParamCurveArclen, ParamCurveNearest, QuadBez};

fn main() {
    let on_axis = |a, b, c| QuadBez::new((a, 0.0), (b, 0.0), (c, 0.0));
    println!(
        "kurbo\tlength\t`arclen` of a quadratic whose points coincide is NaN\tpoints 1 1 1\t{}\t0",
        on_axis(1.0, 1.0, 1.0).arclen(1e-10)
    );
    let line = on_axis(0.35837189469, 0.26374375543, 0.16911561618);
    println!(
        "kurbo\tnearest\t`nearest` misses the accuracy of 1e-10 on a quadratic that is nearly a line\t\
         points 0.35837189469 0.26374375543 0.16911561618, nearest to 0.307\t{}\t0.307",
        line.eval(line.nearest((0.307, 0.0).into(), 1e-10).t).x
    );
}
