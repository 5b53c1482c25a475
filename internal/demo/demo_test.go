package demo

import (
	"errors"
	"io"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestTheDemoNoticesABrokenPromise(t *testing.T) {
	problem := &lotsize.Problem{Capacity: []float64{5}, Items: []lotsize.Item{{Name: "a", Demand: []int64{9}}}}
	making := func(units int64) *lotsize.Plan {
		return &lotsize.Plan{Problem: problem, Items: []lotsize.ItemPlan{{Name: "a", Production: []int64{units}}}}
	}
	crashed := make(chan toll, 1)
	d := demo{io.Discard, problem}
	if err := d.compare(making(5), making(5), crashed); !errors.Is(err, ErrFailed) {
		t.Errorf("a run without crashes gave %v", err)
	}
	crashed <- toll{1, 5}
	if err := d.compare(making(5), making(4), crashed); !errors.Is(err, ErrFailed) {
		t.Errorf("different plans gave %v", err)
	}
	if err := sound(t.Context(), making(9), nil); !errors.Is(err, ErrFailed) {
		t.Errorf("an overfull plan gave %v", err)
	}
}
