package certs_test

import (
	"crypto/tls"
	"net"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/internal/node/certs"
)

func issue(t *testing.T, nodes ...string) (folder string) {
	folder = t.TempDir()
	if _, err := certs.Issue(folder, nodes, time.Hour); err != nil {
		t.Fatal(err)
	}
	return folder
}

func load(t *testing.T, folder, name string) *certs.Identity {
	id, err := certs.Load(certs.Path(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return id
}

// shake reports whether both ends accept each other.
func shake(client, server *certs.Identity) bool {
	near, far := net.Pipe()
	accepted := make(chan bool)
	go func() {
		secured := tls.Server(far, server.TLS())
		_, err := secured.Write([]byte{1})
		far.Close()
		accepted <- err == nil
	}()
	_, err := tls.Client(near, client.TLS()).Read(make([]byte, 1))
	near.Close()
	return <-accepted && err == nil
}

func TestOnlyANodeAndItsOwnPlantAcceptEachOther(t *testing.T) {
	ours, theirs := issue(t, "acme", "bolt"), issue(t, "acme")
	acme, plant := load(t, ours, "acme"), load(t, ours, certs.Plant)
	for name, c := range map[string]struct {
		client, server *certs.Identity
		want           bool
	}{
		"a node and its plant":   {acme, plant, true},
		"a firm poses as plant":  {acme, load(t, ours, "bolt"), false},
		"another plant":          {acme, load(t, theirs, certs.Plant), false},
		"the plant's, as a node": {plant, plant, false},
	} {
		if got := shake(c.client, c.server); got != c.want {
			t.Errorf("%s: accepted is %v", name, got)
		}
	}
}

func TestIssuingAgainAddsNodesAndKeepsTheRest(t *testing.T) {
	folder := issue(t, "acme")
	plant := load(t, folder, certs.Plant)
	files, err := certs.Issue(folder, []string{"acme", "bolt"}, time.Hour)
	if err != nil || len(files) != 4 || !shake(load(t, folder, "bolt"), plant) {
		t.Fatalf("got %v and %v, and want a node that the old plant accepts", files, err)
	}
	for _, file := range files {
		info, _ := os.Stat(file.Path)
		if file.New != (file.Name == "bolt") || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("%+v has the mode %v", file, info.Mode())
		}
	}
}

func TestAFileSavedOnWindowsStillLoads(t *testing.T) {
	folder := issue(t, "acme")
	text, _ := os.ReadFile(certs.Path(folder, "acme"))
	if err := os.WriteFile(certs.Path(folder, "acme"), []byte("\ufeff"+strings.ReplaceAll(string(text), "\n", "\r\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	if id := load(t, folder, "acme"); id.Name != "acme" {
		t.Errorf("it names %q", id.Name)
	}
}

func TestWhatCannotWorkIsRefused(t *testing.T) {
	folder := issue(t, "acme")
	refused := func(want string, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for _, name := range []string{"", "../acme", "a b", "Plant", "authority", strings.Repeat("a", 64)} {
		_, err := certs.Issue(folder, []string{name}, time.Hour)
		refused("cannot name a node", err)
	}
	_, err := certs.Issue(folder, []string{"old"}, -time.Minute)
	refused("expired", err)
	_, err = certs.Load("certs.go")
	refused("certs.go: cannot be used as a certificate", err)
	_ = os.Rename(certs.Path(folder, "acme"), certs.Path(folder, "bolt"))
	_, err = certs.Issue(folder, []string{"bolt"}, time.Hour)
	refused("is not this authority's certificate", err)
	_ = os.Remove(certs.Path(folder, "authority"))
	_, err = certs.Issue(folder, []string{"cog"}, time.Hour)
	refused("authority.pem: is missing", err)
}
