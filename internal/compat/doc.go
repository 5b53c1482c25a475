// Package compat has no code of its own. Its tests hold the module to its
// promises: a released API stays, imports run one way, and links in the docs hold.
package compat
