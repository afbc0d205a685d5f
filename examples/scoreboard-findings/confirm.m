% Shows each finding in Octave's nurbs by calling it directly; see confirm.py.
pkg load nurbs

s = nrbmak([1 0 0 0; zeros(2, 4); 1 2 1 1], [0 0 0 0 1 1 1 1]);
[first, second, third] = nrbderiv(s);
[~, ~, ~, got] = nrbdeval(s, first, second, third, 0.3);
printf("%s\t", "Octave nurbs", "evaluate thorough", "`nrbdeval`'s third derivative is wrong with weights",
       "degree 3, Bézier, points 1 0 0 0, weights 1 2 1 1, at 0.3");
printf("%.16g\t-23.516012912905733\n", got(1));

s = nrbdegelev(nrbmak([0 0 1 0 0 0; zeros(1, 6)], [0 0 0 0 0 0.25 1 1 1 1 1]), 1);
printf("%s\t", "Octave nurbs", "elevate", "`nrbdegelev` gives another curve from degree 4, on uneven knots",
       "degree 4, clamped knots 0 ¼ 1, points 0 0 1 0 0 0, raised by 1, at ¼");
printf("%.16g\t0.421875\n", nrbeval(s, 0.25)(1));
