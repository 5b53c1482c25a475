package supervision

// A queue is first in, first out. Its first element lives inline, so the usual
// mailbox, with one message at a time, never allocates.
type queue[T any] struct {
	first T
	rest  []T
	head  int32
	count int32
}

func (q *queue[T]) len() int { return int(q.count) }

func (q *queue[T]) push(v T) {
	if q.count++; q.count == 1 {
		q.first = v
		return
	}
	if len(q.rest) == cap(q.rest) && int(q.head) > len(q.rest)/2 {
		kept := copy(q.rest, q.rest[q.head:])
		clear(q.rest[kept:])
		q.rest, q.head = q.rest[:kept], 0
	}
	q.rest = append(q.rest, v)
}

func (q *queue[T]) pop() T {
	var zero T
	v := q.first
	if q.count--; q.count == 0 {
		q.first, q.rest, q.head = zero, q.rest[:0], 0
		return v
	}
	q.first, q.rest[q.head] = q.rest[q.head], zero
	q.head++
	return v
}
