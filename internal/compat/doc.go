// Package compat has no code of its own. Its tests hold the module to its
// promises: a released API stays, and imports run one way.
package compat
