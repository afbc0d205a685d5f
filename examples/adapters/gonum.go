// Gonum's cubic interpolation, of ascending sites. It gives only values and slopes, so the reply is
// made of the Bezier segments that have those at the sites.
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"gonum.org/v1/gonum/interp"
)

type request struct {
	Operation    string
	Degree, Ends any
	Knots        []any
	Sites        []float64
	Values       [][]float64
}

func answer(c request) (reply string) {
	s := map[string]interface {
		interp.Fitter
		interp.DerivativePredictor
	}{"natural": &interp.NaturalCubic{}, "clamped": &interp.ClampedCubic{},
		"not-a-knot": &interp.NotAKnotCubic{}}[fmt.Sprint(c.Ends)]
	if s == nil || c.Degree != 3.0 || c.Knots != nil || !slices.IsSorted(c.Sites) {
		return "skip"
	}
	x, last := c.Sites, len(c.Sites)-1
	knots, points := []float64{x[0], x[last]}, make([][]float64, 3*last+1)
	for k := range c.Values[0] {
		var y []float64
		for _, value := range c.Values {
			y = append(y, value[k])
		}
		if err := s.Fit(x, y); err != nil {
			return fmt.Sprint("error ", err)
		}
		for n := range points {
			i, side := (n+1)/3, (n+1)%3-1
			third := (x[i+side] - x[i]) / 3
			points[n] = append(points[n], s.Predict(x[i])+third*s.PredictDerivative(x[i]))
		}
	}
	knots = slices.Sorted(slices.Values(slices.Concat(knots, x, x, x)))
	line, err := json.Marshal(map[string]any{"degree": 3, "knots": knots, "points": points})
	if err != nil {
		return fmt.Sprint("error ", err)
	}
	return string(line)
}

func main() {
	for input := json.NewDecoder(os.Stdin); input.More(); {
		var c request
		if input.Decode(&c) != nil {
			os.Exit(1)
		}
		fmt.Println(answer(c))
	}
}
