#!/usr/bin/env bash
# Builds a release archive for each target, and their checksums.
#
#   scripts/release.sh v1.2.3 [FOLDER]
#   TARGETS="linux/amd64" scripts/release.sh v1.2.3
set -euo pipefail

if [[ $# -lt 1 || $# -gt 2 || ! $1 =~ ^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?$ ]]; then
  echo "usage: scripts/release.sh VERSION [FOLDER], with a version such as v1.2.3" >&2
  exit 2
fi
version=$1
targets=${TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${2:-$root/dist}"
dist=$(cd "${2:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"
export CGO_ENABLED=0

# The licences of the modules that are linked in must travel with the binary.
third_party_licences() {
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/spillover | sort -u |
    while read -r module folder; do
      find "$folder" -maxdepth 1 -type f \( -iname 'licen[sc]e*' -o -iname 'copying*' -o -iname 'notice*' \) | sort |
        while read -r file; do
          printf '\n===== %s: %s =====\n\n' "$module" "${file##*/}"
          cat "$file"
        done
    done
}

archives=()
for target in $targets; do
  export GOOS=${target%/*} GOARCH=${target#*/}
  name=spillover_${version}_${GOOS}_${GOARCH}
  mkdir "$stage/$name"
  go build -trimpath -o "$stage/$name/" \
    -ldflags "-s -w -X $(go list -m)/internal/version.stamp=$version" ./cmd/spillover
  cp -R LICENSE README.md docs examples "$stage/$name/"
  third_party_licences >"$stage/$name/THIRD_PARTY_LICENSES"
  tar -C "$stage" -czf "$stage/$name.tar.gz" "$name"
  archives+=("$name.tar.gz")
done

# Nothing reaches the folder until every target has built.
cd "$stage"
if command -v sha256sum >/dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
"${sum[@]}" "${archives[@]}" >SHA256SUMS
mv "${archives[@]}" SHA256SUMS "$dist/"
cat "$dist/SHA256SUMS"
