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

// A Door is an Access that was found sound.
type Door struct {
	Token string
	// Hosts adds the name to listen on, and those of the certificate.
	Hosts []string

	address *net.TCPAddr
	tls     *tls.Config
}

// Check reads the files, and refuses to face a network without a token.
func (a Access) Check() (d *Door, err error) {
	d = &Door{Token: strings.TrimSpace(os.Getenv(TokenVariable))}
	if d.address, err = net.ResolveTCPAddr("tcp", a.Listen); err != nil {
		return nil, fmt.Errorf("--listen %s: give HOST:PORT, such as 127.0.0.1:9464: %w", a.Listen, err)
	}
	if a.TokenFile != "" {
		text, err := os.ReadFile(a.TokenFile)
		if err != nil {
			return nil, fmt.Errorf("--token-file: %w", err)
		}
		d.Token = strings.TrimSpace(strings.TrimPrefix(string(text), "\ufeff"))
	}
	unfit := func(r rune) bool { return r <= ' ' || r > '~' }
	switch {
	case (d.Token != "" || a.TokenFile != "") && (len(d.Token) < leastToken || strings.ContainsFunc(d.Token, unfit)):
		return nil, fmt.Errorf("the token must be one word of at least %d ASCII characters; `openssl rand -hex 16` makes one", leastToken)
	case d.Token == "" && !d.address.IP.IsLoopback():
		return nil, fmt.Errorf("--listen %s is open to other machines, so it needs a token: give --token-file, or set %s", a.Listen, TokenVariable)
	case (a.CertFile == "") != (a.KeyFile == ""):
		return nil, errors.New("--tls-cert and --tls-key go together")
	}
	for _, host := range append([]string{a.Listen}, a.Hosts...) {
		if name, _, err := net.SplitHostPort(host); err == nil {
			host = name
		}
		d.Hosts = append(d.Hosts, host)
	}
	if a.CertFile != "" {
		pair, err := tls.LoadX509KeyPair(a.CertFile, a.KeyFile)
		if err != nil {
			return nil, fmt.Errorf("--tls-cert %s and --tls-key %s: %w", a.CertFile, a.KeyFile, err)
		}
		d.tls = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
		d.Hosts = append(d.Hosts, pair.Leaf.DNSNames...)
	}
	return d, nil
}

// Listen opens the port, and returns the address for a browser.
func (d *Door) Listen(log *slog.Logger) (listener net.Listener, url string, err error) {
	port, err := net.ListenTCP("tcp", d.address)
	if err != nil {
		return nil, "", fmt.Errorf("%w; --listen chooses another address", err)
	}
	address := *port.Addr().(*net.TCPAddr)
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	if d.tls != nil {
		return tls.NewListener(port, d.tls), "https://" + address.String(), nil
	}
	if !d.address.IP.IsLoopback() {
		log.Warn("The token and the plans cross the network in the clear; --tls-cert and --tls-key turn on TLS")
	}
	return port, "http://" + address.String(), nil
}

// Running is a planner that may stop by itself.
type Running interface {
	Planner
	Done() <-chan struct{}
	Close() error
}

// Serve answers requests until the context ends or the plant cannot go on. It
// then lets the requests under way finish, and closes the plant.
func Serve(ctx context.Context, listener net.Listener, plant Running, opts Options) error {
	web := &http.Server{
		Handler: New(plant, opts), ErrorLog: slog.NewLogLogger(opts.Log.Handler(), slog.LevelWarn), MaxHeaderBytes: maxHeaderBytes,
		ReadHeaderTimeout: headerLimit, ReadTimeout: transferLimit, WriteTimeout: transferLimit, IdleTimeout: idleLimit,
	}
	defer web.Close()
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	case <-plant.Done():
	}
	drain := func() {
		patience, cancel := context.WithTimeout(context.Background(), drainLimit)
		defer cancel()
		_ = web.Shutdown(patience) // Whoever is left is cut off.
	}
	drain()
	defer drain()
	return errors.Join(err, plant.Close())
}
