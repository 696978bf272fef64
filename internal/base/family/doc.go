// Package family runs a process so that it ends when we do, however that is, and with all that it has started.
package family
