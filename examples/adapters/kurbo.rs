// The crate kurbo: lines, and quadratic and cubic Bezier curves, on [0, 1] and in the plane.
use kurbo::*;

/// Every number from the key up to the next key, however they are nested.
fn numbers(line: &str, key: &str) -> Vec<f64> {
    let rest = line.split(&format!("\"{key}\":")).nth(1).unwrap_or("");
    let words = rest.split('"').next().unwrap().split(['[', ']', ',', ' ', '}']);
    words.filter_map(|word| word.parse().ok()).collect()
}

fn answer(line: &str) -> Option<String> {
    let (knots, flat) = (numbers(line, "knots"), numbers(line, "points"));
    let order = numbers(line, "degree")[0] as usize + 1;
    let is_bezier = knots == [vec![0.0; order], vec![1.0; order]].concat();
    let dimension = flat.len() / order;
    if !is_bezier || !(1..=2).contains(&dimension) || line.contains("weights") {
        return None;
    }
    let point = |v: &[f64]| Point::new(v[0], *v.get(1).unwrap_or(&0.0));
    let list = |p: Point| [p.x, p.y][..dimension].to_vec();
    let s = match flat.chunks(dimension).map(point).collect::<Vec<_>>()[..] {
        [a, b] => PathSeg::Line(Line::new(a, b)),
        [a, b, c] => PathSeg::Quad(QuadBez::new(a, b, c)),
        [a, b, c, d] => PathSeg::Cubic(CubicBez::new(a, b, c, d)),
        _ => return None,
    };
    let reply = |s: PathSeg| {
        let points = match s {
            PathSeg::Line(s) => vec![s.p0, s.p1],
            PathSeg::Quad(s) => vec![s.p0, s.p1, s.p2],
            PathSeg::Cubic(s) => vec![s.p0, s.p1, s.p2, s.p3],
        };
        let (n, points) = (points.len(), points.into_iter().map(list).collect::<Vec<_>>());
        let knots = [vec![0; n], vec![1; n]].concat();
        format!(r#"{{"degree": {}, "knots": {knots:?}, "points": {points:?}}}"#, n - 1)
    };
    let part = || s.subsegment(numbers(line, "interval")[0]..numbers(line, "interval")[1]);
    let operation = line.strip_prefix(r#"{"operation": ""#).and_then(|rest| rest.split('"').next());
    let values = match (operation, s, &numbers(line, "derivative")[..], &numbers(line, "by")[..]) {
        (None, _, [0.0], _) => numbers(line, "at").iter().flat_map(|&t| list(s.eval(t))).collect(),
        (Some("derive"), PathSeg::Quad(s), [1.0], _) => return Some(reply(s.deriv().into())),
        (Some("derive"), PathSeg::Cubic(s), [1.0], _) => return Some(reply(s.deriv().into())),
        (Some("elevate"), PathSeg::Quad(s), _, [1.0]) => return Some(reply(s.raise().into())),
        (Some("reverse"), ..) => return Some(reply(s.reverse())),
        (Some("restrict"), ..) => return Some(reply(part())),
        (Some("length"), ..) => vec![part().arclen(1e-10)],
        (Some("extent"), ..) => {
            let r = ParamCurveExtrema::bounding_box(&s);
            [r.x0, r.x1, r.y0, r.y1][..2 * dimension].to_vec()
        }
        (Some("nearest"), ..) => {
            let found = s.nearest(point(&numbers(line, "point")), 1e-10);
            vec![found.t, found.distance_sq.sqrt()]
        }
        _ => return None,
    };
    Some(format!("{values:?}"))
}

fn main() {
    for line in std::io::stdin().lines() {
        println!("{}", answer(&line.unwrap()).unwrap_or("skip".into()));
    }
}
