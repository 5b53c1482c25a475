//go:build !linux

package bench

import "os"

// peakBytes is measured on Linux alone.
func peakBytes(*os.ProcessState) int64 { return 0 }
