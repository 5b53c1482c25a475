package metrics

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Handler answers scrapes with the plant's metrics, and the usual ones of the
// Go runtime and the process.
func (c *Collector) Handler() http.Handler {
	process := prometheus.NewRegistry()
	process.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(prometheus.Gatherers{c.registry, process}, promhttp.HandlerOpts{})
}

// WriteFile replaces a file, atomically, with the plant's metrics in the text
// format. It leaves out those of the process, which would clash with
// node_exporter's own when its textfile collector reads the file.
func (c *Collector) WriteFile(path string) error {
	if err := prometheus.WriteToTextfile(path, c.registry); err != nil {
		return fmt.Errorf("write metrics to %s: %w", path, err)
	}
	return nil
}

// A Server answers scrapes at /metrics, with no authentication.
type Server struct {
	http *http.Server
	url  string
	done chan struct{}
}

// Serve starts a server on an address. A port alone, as in "9464" or ":9464",
// is on loopback, and port 0 is any free one.
func (c *Collector) Serve(addr string) (*Server, error) {
	listener, err := listen(addr)
	if err != nil {
		return nil, fmt.Errorf("serve metrics on %q: %w", addr, err)
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", c.Handler())
	mux.Handle("GET /{$}", http.RedirectHandler("/metrics", http.StatusFound))
	s := &Server{
		http: &http.Server{Handler: mux, ReadTimeout: 10 * time.Second, WriteTimeout: time.Minute, IdleTimeout: 2 * time.Minute},
		url:  "http://" + listener.Addr().String() + "/metrics",
		done: make(chan struct{}),
	}
	go func() {
		defer close(s.done)
		_ = s.http.Serve(listener) // It retries what can be retried, and otherwise ends with Close.
	}()
	return s, nil
}

func listen(addr string) (net.Listener, error) {
	if addr != "" && strings.Trim(addr, "0123456789") == "" {
		addr = ":" + addr
	}
	host, port, err := net.SplitHostPort(addr)
	if err != nil {
		return nil, err
	}
	return net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
}

// URL returns where the metrics are served.
func (s *Server) URL() string { return s.url }

// Close gives scrapes under way a second to finish, and stops the server.
func (s *Server) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	err := s.http.Shutdown(ctx)
	if err != nil {
		err = s.http.Close()
	}
	<-s.done
	return err
}
