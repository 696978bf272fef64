package relation

const (
	segmentBits = 12
	segmentRows = 1 << segmentBits
)

// Segments is a growing array of rows of equal width. Past its first segment,
// growing copies nothing and leaves no garbage: fresh memory is the dearest
// thing a grounder uses. A copy of it is a snapshot that later rows never disturb.
type Segments[T ~uint32] struct {
	segments [][]T
}

// From returns words that start with a row.
func (s *Segments[T]) From(row Row, width int) []T {
	return s.segments[row>>segmentBits][int(row%segmentRows)*width:]
}

// Get returns a row of width one.
func (s *Segments[T]) Get(row Row) T { return s.segments[row>>segmentBits][row%segmentRows] }

// Set changes a row of width one.
func (s *Segments[T]) Set(row Row, value T) { s.segments[row>>segmentBits][row%segmentRows] = value }

// IsEmpty reports whether no row has ever had room.
func (s *Segments[T]) IsEmpty() bool { return s.segments == nil }

// Extend makes room for a row and all before it, and returns its words.
func (s *Segments[T]) Extend(row Row, width int) []T {
	number := int(row >> segmentBits)
	if number >= len(s.segments) || len(s.segments[number]) < int(row%segmentRows+1)*width {
		s.grow(row, width)
	}
	return s.From(row, width)[:width]
}

func (s *Segments[T]) grow(row Row, width int) {
	if rows := min(segmentRows, 4*int(row+1)); len(s.segments) == 0 || len(s.segments[0]) < rows*width {
		first := make([]T, rows*width)
		if len(s.segments) > 0 {
			copy(first, s.segments[0])
		}
		s.segments = [][]T{first}
	}
	for len(s.segments) <= int(row>>segmentBits) {
		s.segments = append(s.segments, make([]T, segmentRows*width))
	}
}

// zero makes the first count rows of width one exist and be zero.
func (s *Segments[T]) zero(count int) {
	for _, segment := range s.segments[:min(len(s.segments), (count+segmentRows-1)/segmentRows)] {
		clear(segment[:min(len(segment), count)])
	}
	s.Extend(Row(count-1), 1)
}
