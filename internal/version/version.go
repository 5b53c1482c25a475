// Package version names the build that is running.
package version

import "runtime/debug"

// stamp is set by the release script with -ldflags -X.
var stamp string

// String returns the release's version, or else the one that the Go toolchain
// recorded, or else "devel".
func String() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
