package job

import (
	"sync"
	"time"
)

// A Stopwatch adds up stretches of time that do not overlap. Any goroutine may read it.
type Stopwatch struct {
	mu    sync.Mutex
	total time.Duration
	// since is zero unless a stretch has begun.
	since time.Time
}

// Start begins a stretch, and returns the function that ends it.
func (s *Stopwatch) Start() (stop func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.since = time.Now()
	return s.stop
}

func (s *Stopwatch) stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.total += time.Since(s.since)
	s.since = time.Time{}
}

// Read returns the time so far.
func (s *Stopwatch) Read() (total time.Duration, isRunning bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.since.IsZero() {
		return s.total, false
	}
	return s.total + time.Since(s.since), true
}
