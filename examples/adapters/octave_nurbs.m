% Octave's nurbs package: octave --quiet --no-history octave_nurbs.m
% nrbmak documents clamped knots from 0 to 1.
pkg load nurbs

% jsondecode may be off by an ulp, and sscanf is not.
function values = numbers(line, key)
  found = regexp(line, ['"' key '":([^"}]*)'], "tokens", "once");
  values = sscanf(regexprep([found{:} " "], '[][,]', " "), "%f")';
end

function text = list(values)
  text = ["[" sprintf("%.17g,", values)(1:end - 1) "]"];
end

function text = reply(s, dimension)
  points = cellfun(@list, num2cell(s.coefs(1:dimension, :) ./ s.coefs(4, :), 1), "UniformOutput", 0);
  text = sprintf('{"degree": %d, "knots": %s, "points": [%s], "weights": %s}', s.order - 1,
                 list(s.knots), strjoin(points, ","), list(s.coefs(4, :)));
end

function text = answer(line)
  given = @(key) numbers(line, key);
  [p, knots, order, at, x] = deal(given("degree"), given("knots"), given("derivative"), given("at"), given("knot"));
  text = "skip";
  if !isscalar(p) || isempty(given("points")) || any(knots([1, p + 1, end - p, end]) != [0, 0, 1, 1])
    return
  end
  points = reshape(given("points"), [], numel(knots) - p - 1);
  weights = [given("weights"), ones(1, columns(points))](1:columns(points));
  s = nrbmak([postpad(points, 3, 0, 1) .* weights; weights], knots);
  switch [regexp(line, '"operation": "([^"]*)', "tokens", "once"), {"evaluate"}]{1}
    case "evaluate"
      if order == 0
        text = list(nrbeval(s, at)(1:rows(points), :));
      elseif order <= 4
        derived = cell(1, order);
        [derived{:}] = nrbderiv(s);
        [~, derived{:}] = nrbdeval(s, derived{:}, at);
        text = list(derived{order}(1:rows(points), :));
      end
    case "basis"
      if order == 0
        [values, places] = nrbbasisfun(at, s);
        text = list(full(sparse(places, repmat((1:numel(at))', 1, p + 1), values, s.number, numel(at))));
      end
    case "insert"
      text = reply(nrbkntins(s, repmat(x, 1, given("times"))), rows(points));
    case "remove"
      s = crvkntremove(s, x, find(knots == x, 1, "last"), sum(knots == x), given("times"), 1e-6);
      text = reply(s, rows(points));
    case "elevate"
      text = reply(nrbdegelev(s, given("by")), rows(points));
    case "reverse"
      text = reply(nrbreverse(s), rows(points));
    case "derive"
      if order == 1 && all(weights == 1)
        [slopes, knots] = bspderiv(p, points, knots);
        text = reply(nrbmak(slopes, knots), rows(points));
      end
    case "length"
      text = list(nrbmeasure(s, given("interval")(1), given("interval")(2), 1e-9));
  end
end

while true
  try
    line = input("", "s"); % fgetl would wait for the first character of the next line
  catch
    break
  end
  try
    evalc("text = answer(line);"); % some functions print remarks
  catch failure
    text = ["error " strtok(failure.message, "\n")];
  end
  printf("%s\n", text);
  fflush(stdout);
end
