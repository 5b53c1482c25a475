// Package certs makes and reads the certificates with which a plant and its
// nodes know one another. Each party has one PEM file, which holds its key, its
// certificate and that of the plant's authority.
package certs

import (
	"bytes"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"log/slog"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// Plant is the name in the plant's certificate. No node can have it.
const Plant = "plant"

const (
	authority    = "authority"
	maxFileBytes = 1 << 20
)

var nodeName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$`)

// CheckName returns an error unless a node may have this name.
func CheckName(name string) error {
	if !nodeName.MatchString(name) {
		return fmt.Errorf("%.70q cannot name a node: use up to 63 of A-Z, a-z, 0-9, dot, dash and underscore, and begin with a letter or digit", name)
	}
	if strings.EqualFold(name, Plant) || strings.EqualFold(name, authority) {
		return fmt.Errorf("%q cannot name a node: it is reserved", name)
	}
	return nil
}

// An Identity is a party's certificate and key, and the authority that it trusts.
type Identity struct {
	Name    string
	Expires time.Time

	pair      tls.Certificate
	authority *x509.Certificate
}

// Load reads a file that [Issue] wrote. It refuses one that is out of date.
func Load(path string) (*Identity, error) {
	id, err := read(path)
	if err == nil {
		_, err = id.pair.Leaf.Verify(x509.VerifyOptions{Roots: id.roots(), KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageAny}})
	}
	if err != nil {
		return nil, source.Errorf(source.Place{File: path}, "cannot be used as a certificate from spillover certs: %v", err)
	}
	return id, nil
}

// LoadOptional returns nil for no path, and warns of a certificate that runs out soon.
func LoadOptional(path string, log *slog.Logger) (*Identity, error) {
	const notice = 30 * 24 * time.Hour
	if path == "" {
		return nil, nil
	}
	id, err := Load(path)
	if err == nil && time.Until(id.Expires) < notice {
		log.Warn("The certificate runs out soon; remove it from its folder, and spillover certs makes a new one", "file", path, "expires", id.Expires)
	}
	return id, err
}

func read(path string) (*Identity, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileBytes))
	if err != nil {
		return nil, err
	}
	// An editor may have put a byte-order mark before the key.
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	pair, err := tls.X509KeyPair(data, data)
	if err != nil {
		return nil, err
	}
	root, err := x509.ParseCertificate(pair.Certificate[len(pair.Certificate)-1])
	if err != nil {
		return nil, err
	}
	if !root.IsCA {
		return nil, fmt.Errorf("it lacks the certificate of its %s", authority)
	}
	pair.Certificate = pair.Certificate[:1]
	return &Identity{Name: pair.Leaf.Subject.CommonName, Expires: pair.Leaf.NotAfter, pair: pair, authority: root}, nil
}

func (id *Identity) roots() *x509.CertPool {
	pool := x509.NewCertPool()
	pool.AddCert(id.authority)
	return pool
}

// TLS returns the settings for either end of a connection. A node accepts only
// the plant's certificate, at whatever address, and the plant only a node's.
func (id *Identity) TLS() *tls.Config {
	return &tls.Config{
		Certificates: []tls.Certificate{id.pair},
		RootCAs:      id.roots(),
		ServerName:   Plant,
		ClientCAs:    id.roots(),
		ClientAuth:   tls.RequireAndVerifyClientCert,
		MinVersion:   tls.VersionTLS13,
		NextProtos:   []string{"h2"},
	}
}

// Secret returns bytes that only the holder of the key can work out. A nil
// identity has none.
func (id *Identity) Secret() []byte {
	if id == nil {
		return nil
	}
	// Whatever key was parsed can be marshalled.
	key, _ := x509.MarshalPKCS8PrivateKey(id.pair.PrivateKey)
	sum := sha256.Sum256(append([]byte("spillover seal"), key...))
	return sum[:]
}
