package lp_test

import (
	"errors"
	"flag"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/internal/files/lp"
	"github.com/spillover-engine/spillover/lotsize"
)

var update = flag.Bool("update", false, "rewrite the models under testdata")

func TestModelsAreWrittenAsStored(t *testing.T) {
	for _, version := range []string{"v1", "v2"} {
		text, err := os.ReadFile("../../../lotsize/testdata/problem-" + version + ".json")
		if err != nil {
			t.Fatal(err)
		}
		names := strings.NewReplacer(`"latch"`, `"latch\nEnd"`, `"crew"`, `"crew\nEnd"`, `"turned"`, `"turned\r\nEnd"`)
		p, err := lotsize.ReadProblem(strings.NewReader(names.Replace(string(text))), "problem.json")
		if err != nil {
			t.Fatal(err)
		}
		for _, form := range []string{lp.Standard, lp.Facility} {
			var model strings.Builder
			path := "testdata/" + form + "-" + version + ".lp"
			if err = lp.Write(&model, p, form); *update {
				err = os.WriteFile(path, []byte(model.String()), 0o600)
			}
			stored, unread := os.ReadFile(path)
			if diff := cmp.Diff(strings.ReplaceAll(string(stored), "\r", ""), model.String()); diff != "" || errors.Join(err, unread) != nil {
				t.Errorf("%s: %v %v\n%s", path, err, unread, diff)
			}
			if strings.Count(model.String(), "\nEnd") != 1 {
				t.Errorf("%s: a name left its comment", path)
			}
		}
	}
}

func TestNoNameLooksLikeAnExponentAndAnOverfullPastBindsNothing(t *testing.T) {
	p := &lotsize.Problem{Capacity: []float64{50, 50}, Frozen: 1, Items: []lotsize.Item{
		{Name: "a", Demand: []int64{40, 30}, Pins: []lotsize.Pin{{Period: 1, Quantity: 54}}},
	}}
	for _, form := range []string{lp.Standard, lp.Facility} {
		var model strings.Builder
		if err := lp.Write(&model, p, form); err != nil {
			t.Fatal(err)
		}
		if name := regexp.MustCompile(`\b[eE][_\d]\w*`).FindString(model.String()); name != "" {
			t.Errorf("the %s form has the name %s", form, name)
		}
		if strings.Contains(model.String(), "capacity_1:") || !strings.Contains(model.String(), "capacity_2:") || !strings.Contains(model.String(), "x_1_1 = 54") {
			t.Errorf("the %s form must pin period 1, and limit only period 2:\n%s", form, &model)
		}
	}
}

func TestAFacilityFormPastTheLimitIsRefused(t *testing.T) {
	p, err := lotsize.Generate(lotsize.Generator{Items: 1, Periods: 5000})
	if err != nil {
		t.Fatal(err)
	}
	if _, refused := errors.AsType[*lotsize.InputError](lp.Write(io.Discard, p, lp.Facility)); !refused {
		t.Error("it was written")
	}
}
