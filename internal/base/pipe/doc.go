// Package pipe writes to a reader that is slower than the writer. Each time a solver
// takes a block from a full pipe, it must wake the writer, which costs it up to a tenth of its time.
package pipe
