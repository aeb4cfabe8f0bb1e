// Package shortcut starts a script that `rillc run` has cached, before the rest of rillc is set up.
//
// The initialisers of the compiler, the tools and their dependencies take longer than a small script
// runs. Go initialises packages in the order of their paths, each as soon as its imports are, so this
// one comes before most of them for as long as it imports only package cache. Where it finds nothing,
// main does all as if it were not here.
package shortcut
