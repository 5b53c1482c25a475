package api

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/internal/service"
)

const (
	headerLimit = 10 * time.Second
	// transferLimit is for a request's body, and for an answer.
	transferLimit = time.Minute
	queueLimit    = 5 * time.Minute
	idleLimit     = 2 * time.Minute
	// drainLimit is how long a shutdown waits for requests, before it halts the plant and after.
	drainLimit = 4 * time.Second

	maxHeaderBytes = 64 << 10
	leastToken     = 16
)

// TokenVariable is the environment variable that may hold the token.
const TokenVariable = "SPILLOVER_TOKEN"

// Access says where a server listens, and whom it lets in.
type Access struct {
	Listen, TokenFile, CertFile, KeyFile string
	Hosts                                []string
}

// An Endpoint is an Access that was found sound.
type Endpoint struct {
	Token string
	// Hosts adds the name to listen on, and those of the certificate.
	Hosts []string

	address *net.TCPAddr
	tls     *tls.Config
}

// Check reads the files, and refuses to face a network without a token.
func (a Access) Check() (e *Endpoint, err error) {
	e = &Endpoint{Token: strings.TrimSpace(os.Getenv(TokenVariable))}
	if e.address, err = net.ResolveTCPAddr("tcp", a.Listen); err != nil {
		return nil, fmt.Errorf("--listen %s: give HOST:PORT, such as 127.0.0.1:9464: %w", a.Listen, err)
	}
	if a.TokenFile != "" {
		text, err := os.ReadFile(a.TokenFile)
		if err != nil {
			return nil, fmt.Errorf("--token-file: %w", err)
		}
		e.Token = strings.TrimSpace(strings.TrimPrefix(string(text), "\ufeff"))
	}
	unfit := func(r rune) bool { return r <= ' ' || r > '~' }
	switch {
	case (e.Token != "" || a.TokenFile != "") && (len(e.Token) < leastToken || strings.ContainsFunc(e.Token, unfit)):
		return nil, fmt.Errorf("the token must be one word of at least %d ASCII characters; `openssl rand -hex 16` makes one", leastToken)
	case e.Token == "" && !e.address.IP.IsLoopback():
		return nil, fmt.Errorf("--listen %s is open to other machines, so it needs a token: give --token-file, or set %s", a.Listen, TokenVariable)
	case (a.CertFile == "") != (a.KeyFile == ""):
		return nil, errors.New("--tls-cert and --tls-key go together")
	}
	for _, host := range append([]string{a.Listen}, a.Hosts...) {
		if name, _, err := net.SplitHostPort(host); err == nil {
			host = name
		}
		e.Hosts = append(e.Hosts, host)
	}
	if a.CertFile != "" {
		pair, err := tls.LoadX509KeyPair(a.CertFile, a.KeyFile)
		if err != nil {
			return nil, fmt.Errorf("--tls-cert %s and --tls-key %s: %w", a.CertFile, a.KeyFile, err)
		}
		e.tls = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
		e.Hosts = append(e.Hosts, pair.Leaf.DNSNames...)
	}
	return e, nil
}

// Listen opens the port, and returns the address for a browser.
func (e *Endpoint) Listen(log *slog.Logger) (listener net.Listener, url string, err error) {
	port, err := net.ListenTCP("tcp", e.address)
	if err != nil {
		return nil, "", fmt.Errorf("%w; --listen chooses another address", err)
	}
	address := *port.Addr().(*net.TCPAddr)
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	if e.tls != nil {
		return tls.NewListener(port, e.tls), "https://" + address.String(), nil
	}
	if !e.address.IP.IsLoopback() {
		log.Warn("The token and the plans cross the network in the clear; --tls-cert and --tls-key turn on TLS")
	}
	return port, "http://" + address.String(), nil
}

func (o Options) httpServer(writeLimit time.Duration, handler http.Handler) *http.Server {
	return &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(o.Log.Handler(), slog.LevelWarn), MaxHeaderBytes: maxHeaderBytes,
		ReadHeaderTimeout: headerLimit, ReadTimeout: transferLimit, WriteTimeout: writeLimit, IdleTimeout: idleLimit,
	}
}

func drain(web *http.Server) {
	patience, cancel := context.WithTimeout(context.Background(), drainLimit)
	defer cancel()
	_ = web.Shutdown(patience) // Whoever is left is cut off.
}

// Serve answers requests until the context ends or the plant cannot go on. It
// then lets the requests under way finish, and closes the plant.
func Serve(ctx context.Context, listener net.Listener, plant *service.Plant, opts Options) error {
	web := opts.httpServer(transferLimit, newHandler(plant, opts))
	defer web.Close()
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	case <-plant.Done():
	}
	drain(web)
	defer drain(web)
	return errors.Join(err, plant.Close())
}
