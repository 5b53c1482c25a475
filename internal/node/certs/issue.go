package certs

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/lotsize/source"
)

const (
	authorityYears = 30
	// clockSlack lets a new certificate work on a machine whose clock is behind.
	clockSlack = time.Hour
)

// A File is a certificate that [Issue] made or found.
type File struct {
	Name    string    `json:"name"`
	Path    string    `json:"path"`
	Expires time.Time `json:"expires"`
	New     bool      `json:"new"`
}

// Path returns where a party's file is in a folder of certificates.
func Path(folder, name string) string { return filepath.Join(folder, name+".pem") }

// Issue sees that a folder has a file for the authority, the plant and each of
// the nodes. It replaces none.
func Issue(folder string, nodes []string, life time.Duration) ([]File, error) {
	for _, name := range nodes {
		if err := CheckName(name); err != nil {
			return nil, source.Errorf(source.Place{}, "%v", err)
		}
	}
	if missing(Path(folder, authority)) && !missing(Path(folder, Plant)) {
		return nil, source.Errorf(source.Place{File: Path(folder, authority)}, "is missing, and the plant would not trust a new one: put it back, or start a new folder")
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	var signer *Identity
	var files []File
	for _, name := range slices.Concat([]string{authority, Plant}, nodes) {
		file := File{Name: name, Path: Path(folder, name)}
		if file.New = missing(file.Path); file.New {
			if err := create(file.Path, template(name, life), signer); err != nil {
				return files, err
			}
		}
		id, err := Load(file.Path)
		if err != nil {
			return files, err
		}
		if signer == nil {
			signer = id
		}
		if id.Name != name || !id.authority.Equal(signer.authority) {
			return files, source.Errorf(source.Place{File: file.Path}, "is not this authority's certificate for %q: remove it to have one made", name)
		}
		file.Expires = id.Expires
		files = append(files, file)
	}
	return files, nil
}

func missing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func template(name string, life time.Duration) *x509.Certificate {
	now := time.Now()
	c := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotBefore: now.Add(-clockSlack), NotAfter: now.Add(life),
		KeyUsage: x509.KeyUsageDigitalSignature, BasicConstraintsValid: true,
	}
	switch name {
	case authority:
		c.IsCA, c.MaxPathLenZero, c.KeyUsage, c.NotAfter = true, true, x509.KeyUsageCertSign, now.AddDate(authorityYears, 0, 0)
	case Plant:
		c.DNSNames, c.ExtKeyUsage = []string{Plant}, []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth}
	default:
		c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth}
	}
	return c
}

// create makes a key and its certificate, which signs itself if there is no signer.
func create(path string, template *x509.Certificate, signer *Identity) error {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return err
	}
	parent, parentKey := template, any(key)
	var chain []byte
	if signer != nil {
		parent, parentKey = signer.pair.Leaf, signer.pair.PrivateKey
		chain = block("CERTIFICATE", parent.Raw)
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), parentKey)
	if err != nil {
		return err
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return err
	}
	return writePrivate(path, slices.Concat(block("PRIVATE KEY", private), block("CERTIFICATE", certificate), chain))
}

func block(kind string, der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})
}

// writePrivate writes a file whole, which at no time another user can read.
func writePrivate(path string, data []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".pem-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
