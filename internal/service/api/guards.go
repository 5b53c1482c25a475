package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guarded serves routes, and keeps out what another site's page could make a browser send.
func (s *front) guarded(routes []route) handler {
	origins := http.NewCrossOriginProtection()
	return func(w http.ResponseWriter, r *http.Request) error {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		if host := (&url.URL{Host: r.Host}).Hostname(); !s.knownHost(host, r) {
			return refuse(http.StatusForbidden, "foreign_host", "this server does not answer to %q unless it is started with --allow-host for that name", host)
		}
		if origins.Check(r) != nil {
			return refuse(http.StatusForbidden, "cross_origin", "a page from another origin may not change the plant")
		}
		return s.dispatch(routes, w, r)
	}
}

// knownHost defeats DNS rebinding, in which a foreign name comes to point here.
func (s *front) knownHost(host string, r *http.Request) bool {
	if ip := net.ParseIP(host); ip != nil {
		local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		if ip.IsLoopback() || local != nil && ip.Equal(local.IP) {
			return true
		}
	}
	same := func(name string) bool { return strings.EqualFold(name, strings.TrimSuffix(host, ".")) }
	return same("localhost") || slices.ContainsFunc(s.Hosts, same)
}

func (s *front) authorised(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	// Hashes have one length, so the time taken tells nothing of the token's.
	got, want := sha256.Sum256([]byte(strings.TrimSpace(token))), sha256.Sum256([]byte(s.Token))
	return s.Token == "" || strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// logged answers errors, and logs each request. Reads that succeed are many, so
// they show only at the level debug.
func (s *server) logged(next handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began, level, status := time.Now(), slog.LevelInfo, http.StatusOK
		if r.Method == http.MethodGet || r.Method == http.MethodHead {
			level = slog.LevelDebug
		}
		attrs := []any{"method", r.Method, "path", r.URL.Path, "client", r.RemoteAddr}
		if err := next(w, r); err != nil {
			refused := asRefusal(err)
			refused.write(w)
			status, attrs = refused.status, append(attrs, "code", refused.Code, "error", refused.Message)
			if refused != errNotReady {
				level = slog.LevelWarn
			}
		}
		took := time.Since(began)
		s.plant.Metrics().Request(r.Pattern, status, took)
		s.Log.Log(r.Context(), level, "request", append(attrs, "status", status, "seconds", took.Seconds())...)
	})
}
