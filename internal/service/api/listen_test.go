package api

import (
	"context"
	"crypto/x509"
	"encoding/pem"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
)

func written(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, content, 0o600))
	return path
}

func TestOnlyLoopbackGoesWithoutAToken(t *testing.T) {
	t.Setenv(TokenVariable, "")
	for _, c := range []struct {
		access Access
		say    string
	}{
		{Access{Listen: "127.0.0.1:0"}, ""},
		{Access{Listen: "[::1]:0"}, ""},
		{Access{Listen: ":0", TokenFile: written(t, []byte("\ufeff"+token+"\r\n"))}, ""},
		{Access{Listen: ":0"}, "needs a token"},
		{Access{Listen: "0.0.0.0:0"}, "needs a token"},
		{Access{Listen: "[::]:0"}, "needs a token"},
		{Access{Listen: ""}, "needs a token"},
		{Access{Listen: "9464"}, "HOST:PORT"},
		{Access{Listen: "127.0.0.1:0", TokenFile: written(t, nil)}, "at least 16"},
		{Access{Listen: "127.0.0.1:0", CertFile: "cert.pem"}, "go together"},
	} {
		if _, err := c.access.Check(); (err == nil) != (c.say == "") || err != nil && !strings.Contains(err.Error(), c.say) {
			t.Errorf("%+v: got %v, want %q", c.access, err, c.say)
		}
	}
}

func TestTLSAndACleanShutdown(t *testing.T) {
	// This server only lends its certificate, and a client that trusts it.
	lender := httptest.NewTLSServer(http.NotFoundHandler())
	defer lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	must(t, err)
	t.Setenv(TokenVariable, token)
	endpoint, err := Access{
		Listen:   "127.0.0.1:0",
		CertFile: written(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw})),
		KeyFile:  written(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
	}.Check()
	must(t, err)
	log := slog.New(slog.DiscardHandler)
	listener, url, err := endpoint.Listen(log)
	must(t, err)
	plant, err := service.Start(example(t), service.Options{Engine: actors.Options{Strategy: actors.Standing}})
	must(t, err)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	ended := make(chan error, 1)
	go func() {
		ended <- Serve(ctx, listener, plant, Options{Token: endpoint.Token, Hosts: endpoint.Hosts, Log: log})
	}()

	lender.URL = url
	s := &site{lender, t, plant}
	equal(t, "scheme", url[:6], "https:")
	s.want(401, "GET /api/v1/plan", "")
	s.want(200, "POST /api/v1/changes", outage, "Authorization: Bearer "+token, "Host: "+lender.Certificate().DNSNames[0])
	stop()
	must(t, <-ended)
	if _, _, err := s.send("GET /-/healthy", ""); err == nil {
		t.Error("the server still answers")
	}
}
