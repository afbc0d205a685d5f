% Octave's nurbs package: octave --quiet --no-history octave_nurbs.m
pkg load nurbs

% jsondecode may be off by an ulp, and sscanf is not.
function values = numbers(line, key)
  found = regexp(line, ['"' key '":([^"}]*)'], "tokens", "once");
  values = sscanf(regexprep([found{:} " "], '[][,]', " "), "%f")';
end

function values = evaluate(line)
  assert(isscalar(numbers(line, "degree")));
  knots = numbers(line, "knots");
  order = numbers(line, "derivative");
  at = numbers(line, "at");
  points = reshape(numbers(line, "points"), [], numel(knots) - numbers(line, "degree") - 1);
  weights = [numbers(line, "weights"), ones(1, columns(points))](1:columns(points));
  curve = nrbmak([postpad(points, 3, 0, 1) .* weights; weights], knots);
  if order == 0
    values = nrbeval(curve, at);
  else
    derived = cell(1, order);
    [derived{:}] = nrbderiv(curve);
    [~, derived{:}] = nrbdeval(curve, derived{:}, at);
    values = derived{order};
  end
  values = values(1:rows(points), :);
end

while true
  try
    line = input("", "s"); % fgetl would wait for the first character of the next line
  catch
    break
  end
  try
    printf("%.17g ", evaluate(line));
  catch
    printf("skip");
  end
  printf("\n");
  fflush(stdout);
end
