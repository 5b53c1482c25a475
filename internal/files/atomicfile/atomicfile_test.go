package atomicfile

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writes(text string) func(string) error {
	return func(path string) error { return os.WriteFile(path, []byte(text), 0o666) }
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestClash(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, errors.Join(writes("")("plant.json"), writes("")("plan.json"), os.Symlink("plant.json", "link.json"), os.Mkdir("tables", 0o777)))
	inputs := []File{{Kind: "problem", Path: "plant.json"}, {Kind: "problem", Path: "tables"}, {Kind: "plan", Path: "plan.json"}}
	for _, c := range []struct{ plan, report, want string }{
		{"plan.json", "plan.html", ""},
		{"tables/plan.json", "", ""},
		{"/dev/null", "/dev/null", ""},
		{"./plant.json", "", "would overwrite the problem"},
		{"link.json", "", "would overwrite the problem"},
		{"", "plan.json", "would overwrite the plan"},
		{"tables/demand.csv", "", "among the tables"},
		{"new", "tables/../new", "cannot hold both"},
		{"-", "/dev/stdout", "cannot hold both"},
	} {
		err := Clash(inputs, []File{{Kind: "plan", Path: c.plan}, {Kind: "report", Path: c.report}})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("plan %q and report %q: got %v, want %q", c.plan, c.report, err, c.want)
		}
	}
}

func TestSaveReplacesAllOrNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, errors.Join(writes("old")("a"), os.Chmod("a", 0o600), writes("old")("b"), os.Symlink("b", "link")))

	full := func(path string) error { return errors.Join(writes("half")(path), errors.New(path+": disk full")) }
	err := Save([]File{{Path: "a", Save: writes("new")}, {Path: "link", Save: full}})
	if err == nil || err.Error() != "link: disk full" {
		t.Errorf("got %v, want the failure under the user's name for the file", err)
	}
	holds(t, "a", "old")
	holds(t, "b", "old")

	must(t, Save([]File{{Path: "a", Save: writes("new a")}, {Path: "link", Save: writes("new b")}}))
	holds(t, "a", "new a")
	holds(t, "b", "new b")
	if info, _ := os.Stat("a"); info.Mode().Perm() != 0o600 {
		t.Errorf("a private file became %v", info.Mode())
	}
	if entries, _ := os.ReadDir("."); len(entries) != 3 {
		t.Errorf("files were left behind: %v", entries)
	}
}

func TestARefusedRenameTakesBackTheOthers(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, errors.Join(writes("old")("a"), writes("old")("b"), os.Mkdir("tables", 0o777), writes("old")("tables/c")))
	// A file that was never staged cannot be renamed, as one that is open in Excel cannot be replaced.
	refused := File{Path: "b", Save: func(string) error { return nil }}
	folder := File{Path: "tables", Save: func(string) error { return writes("new")("tables/c") }}
	failing := File{Path: "tables", Save: func(string) error { return errors.New("cannot write tables") }}
	for want, rest := range map[string][]File{"cannot write b": {folder, refused}, "cannot write tables": {failing}} {
		err := Save(append([]File{{Path: "a", Save: writes("new")}, {Path: "fresh", Save: writes("new")}}, rest...))
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		for _, path := range []string{"a", "b", "tables/c"} {
			holds(t, path, "old")
		}
		if entries, _ := os.ReadDir("."); len(entries) != 3 {
			t.Errorf("files were left behind: %v", entries)
		}
	}
}
