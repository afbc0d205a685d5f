% Octave's nurbs package: octave --quiet --no-history octave_nurbs.m
% nrbmak documents clamped knots from 0 to 1.
pkg load nurbs

% jsondecode may be off by an ulp, and sscanf is not.
function values = numbers(line, key)
  found = regexp(line, ['"' key '":([^"}]*)'], "tokens", "once");
  values = sscanf(regexprep([found{:} " "], '[][,]', " "), "%f")';
end

% A JSON array, nested as deep as the sizes say. The first index runs fastest.
function text = list(values, sizes = [])
  format = "%.17g";
  for count = sizes
    format = ["[" repmat([format ","], 1, count)(1:end - 1) "]"];
  end
  text = ["[" sprintf([format ","], values)(1:end - 1) "]"];
end

function text = reply(s, dimension)
  axes = numel(s.order);
  net = permute(s.coefs, [1, axes + 1:-1:2]);
  inner = flip(s.number(2:end));
  if axes > 1
    degree = list(s.order - 1);
    knots = ["[" strjoin(cellfun(@list, s.knots, "UniformOutput", 0), ",") "]"];
  else
    [degree, knots] = deal(num2str(s.order - 1), list(s.knots));
  end
  text = sprintf('{"degree": %s, "knots": %s, "points": %s, "weights": %s}', degree, knots,
                 list(net(1:dimension, :) ./ net(4, :), [dimension, inner]), list(net(4, :), inner));
end

function values = evaluate(s, orders, at)
  if !any(orders)
    values = nrbeval(s, at);
    return
  end
  derived = cell(1, sum(orders));
  [derived{:}] = nrbderiv(s);
  [~, derived{:}] = nrbdeval(s, derived{:}, at);
  values = derived{end};
  if iscell(values)
    values = values{num2cell(repelem(1:numel(orders), orders)){:}};
  end
end

% Its knots are means of the sites. For evenly spaced ones they are those of not-a-knot ends.
function text = interpolate(line, p, sites)
  text = "skip";
  if numel(sites) > p && !isempty(regexp(line, "not-a-knot")) && isempty(numbers(line, "knots")) ...
     && max(abs(sites - linspace(0, 1, numel(sites)))) < 3e-16
    values = reshape(numbers(line, "values"), [], numel(sites));
    text = reply(bspinterpcrv(postpad(values, 3, 0, 1), p, "equally_spaced"), rows(values));
  end
end

function text = answer(line)
  given = @(key) numbers(line, key);
  [p, order, x] = deal(given("degree"), given("derivative"), given("knot"));
  if isempty(given("points"))
    text = interpolate(line, p, given("sites"));
    return
  end
  text = "skip";
  knots = strsplit(regexp(line, '"knots":([^"}]*)', "tokens", "once"){1}, "]")(1:numel(p));
  knots = cellfun(@(part) numbers(['"t":' part], "t"), knots, "UniformOutput", 0);
  if !all(cellfun(@(t, p) isequal(t([1, p + 1, end - p, end]), [0, 0, 1, 1]), knots, num2cell(p)))
    return
  end
  counts = cellfun(@numel, knots) - p - 1;
  points = reshape(given("points"), [], prod(counts));
  weights = [given("weights"), ones(1, columns(points))](1:columns(points));
  net = reshape([postpad(points, 3, 0, 1) .* weights; weights], [4, flip(counts)]);
  curve = isscalar(p);
  s = nrbmak(permute(net, [1, numel(p) + 1:-1:2]), merge(curve, knots{1}, knots));
  along = 1 + !isempty(strfind(line, '"along": "v"')) + 2 * !isempty(strfind(line, '"along": "w"'));
  at = reshape(given("at"), numel(p), []);
  switch [regexp(line, '"operation": "([^"]*)', "tokens", "once"), {"evaluate"}]{1}
    case "evaluate"
      if sum(order) <= [4, 4, 2](numel(p))
        text = list(evaluate(s, order, at)(1:rows(points), :));
      end
    case "basis"
      if order <= 1
        [values, places] = merge(order == 0, @nrbbasisfun, @nrbbasisfunder)(at, s);
        text = list(full(sparse(places, repmat((1:numel(at))', 1, p + 1), values, s.number, numel(at))));
      end
    case "insert"
      new = cell(size(p));
      new{along} = repmat(x, 1, given("times"));
      text = reply(nrbkntins(s, merge(curve, new{1}, new)), rows(points));
    case "remove"
      if curve
        t = s.knots;
        tolerance = 1e-9 * (1 + max(abs(points(:))))^2; % it divides this by the size once
        s = crvkntremove(s, x, find(t == x, 1, "last"), sum(t == x), given("times"), tolerance);
        text = reply(s, rows(points));
      end
    case "elevate"
      text = reply(nrbdegelev(s, given("by") * ((1:numel(p)) == along)), rows(points));
    case "reverse"
      text = reply(nrbreverse(s, along), rows(points));
    case "derive"
      if curve && order == 1 && all(weights == 1)
        [slopes, knots] = bspderiv(p, points, s.knots);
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
