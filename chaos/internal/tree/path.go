package tree

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var firstStep = regexp.MustCompile(`^(?:\.([a-z_]+)|\[(\d{1,9})\])`)

// With returns the value with another put at a path, such as faults[0].rate. It
// adds fields that are missing, and leaves the original as it was.
func With(root any, path string, value any) (any, error) { return with(root, "."+path, value) }

func with(at any, path string, value any) (_ any, err error) {
	if path == "" {
		return value, nil
	}
	step := firstStep.FindStringSubmatch(path)
	if step == nil {
		return nil, fmt.Errorf("cannot read the path from %q on: write it as in faults[0].rate", strings.TrimPrefix(path, "."))
	}
	name, rest := step[1], path[len(step[0]):]
	if name == "" {
		list, _ := at.([]any)
		i, _ := strconv.Atoi(step[2])
		if i >= len(list) {
			return nil, fmt.Errorf("there is no entry %s: the list has %d, counted from 0", step[0], len(list))
		}
		list = slices.Clone(list)
		list[i], err = with(list[i], rest, value)
		return list, err
	}
	object, ok := at.(Object)
	if !ok && at != nil {
		return nil, fmt.Errorf("%q would be a field of something that has none", name)
	}
	object = slices.Clone(object)
	i := slices.IndexFunc(object, func(f Field) bool { return f.Name == name })
	if i < 0 {
		i, object = len(object), append(object, Field{Name: name})
	}
	object[i].Value, err = with(object[i].Value, rest, value)
	return object, err
}
